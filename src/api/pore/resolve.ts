import * as z from 'zod/mini';
import { type Case, type CaseBed, readCase } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { count, expecting, keys, oneOf, text, validate } from '../../io/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { poreResult, type PoreResult } from '../../results/pore.js';
import type { PoreBed } from '../../pore/bed.js';
import { withDevelopedInflows } from '../../pore/developed-inflow.js';
import { poreCaseOf } from '../../pore/pore-case.js';
import { saveFlow } from '../flow-output.js';
import { fileOf, RUN_OPTIONS, stated } from '../options.js';
import { type MethodName, PORE_METHODS, resolveFlow } from './method.js';
import type { PoreOptions, ResolvableCase } from './job.js';

/** The macroscale model of a scan that repeats by reflection takes the coefficients of that same geometry. */
function withReflection(caseBed: CaseBed, bed: PoreBed | undefined): CaseBed {
  const { cell } = caseBed;
  if (!cell || 'stored' in cell || bed?.grains.kind !== 'image' || !bed.grains.isMirrored) return caseBed;
  return { ...caseBed, cell: { ...cell, settings: { ...cell.settings, boundary: 'mirror' }, isReflected: true } };
}

/** Refuses a case whose pores no method resolves. */
export function resolvable(given: Case): ResolvableCase {
  const { bed, beds = [bed] } = given.description;
  const settings = given.beds.map(({ choice }, k) => ({
    imageBoundary: beds[k]?.image?.boundary,
    offset: choice.offset,
  }));
  const flow = withDevelopedInflows(poreCaseOf(given.flowCase, settings));
  const resolvedOf = (k: number): PoreBed | undefined =>
    flow.beds.find(({ key }) => key === given.flowCase.beds[k].key);
  const modelled = given.beds.map((caseBed, k) => withReflection(caseBed, resolvedOf(k)));
  return { ...given, beds: modelled, flow, warnings: [...given.warnings, ...flow.warnings] };
}

const voxels = expecting('a whole number from 4 up');
/** The options that choose a reference. */
export const PORE_SETTINGS = {
  method: z.optional(oneOf('method', Object.keys(PORE_METHODS) as MethodName[])),
  tol: CELL_SETTINGS.tol,
  resolution: z.optional(z.int(voxels).check(z.gte(4, voxels))),
};
const poreOptions = keys({
  ...PORE_SETTINGS,
  maxIterations: z.optional(count),
  checkpoint: z.optional(text),
  ...RUN_OPTIONS,
});

/**
 * The flow of a case through its pores themselves, with no interface law. `source` is the path of a case file, or
 * what such a file holds. Check `converged` in the result.
 */
export async function resolveCase(source: string | CaseDescription, options: PoreOptions = {}): Promise<PoreResult> {
  const checked = validate(poreOptions, options, 'options');
  const { method, tol, resolution, maxIterations, out } = checked;
  const given = resolvable(await readCase(source));
  if (out !== undefined) prepareFolder(out);

  const solution = await resolveFlow(given, checked);
  const input = {
    file: fileOf(source),
    case: given.description,
    options: stated({ method, tol, resolution, maxIterations }),
  };
  const result = poreResult({ ...solution, warnings: [...given.warnings, ...solution.warnings] }, given.flow, input);
  if (out !== undefined) {
    const { flow } = solution;
    await saveFlow(new OutputFolder(out, 'flow'), result, {
      fields: () => flow.fields(),
      at: (point) => flow.at(point),
    });
  }
  return result;
}
