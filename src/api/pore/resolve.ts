import * as z from 'zod/mini';
import { option } from '../../base/option-names.js';
import { type Case, readCase } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { count, expecting, keys, oneOf, text, validate, errorAt } from '../../io/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { poreResult, type PoreResult, type PoreSettings } from '../../results/pore.js';
import { poreCaseOf, type PoreCase } from '../../pore/pore-case.js';
import type { ResolvedSolution } from '../../pore/resolved-flow.js';
import { saveFlow } from '../flow-output.js';
import { fileOf, RUN_OPTIONS, stated, type RunOptions } from '../options.js';

export interface PoreOptions extends PoreSettings, RunOptions {
  /** A file in which a lattice keeps its state as it goes, and from which it resumes. */
  checkpoint?: string;
  /** A folder for `result.json`, the report, the fields and the profiles. */
  out?: string;
}

export interface ResolvableCase extends Case {
  flow: PoreCase;
}

type Method = (given: ResolvableCase, options: PoreOptions) => Promise<ResolvedSolution>;
type MethodName = NonNullable<PoreSettings['method']>;

/** The ways to resolve the pores. Each loads its solver when it is called. */
export const PORE_METHODS: Record<MethodName, Method> = {
  lbm: async (given, options) => (await import('./lattice.js')).resolveOnLattice(given, options),
  async fem({ flow }, options) {
    const stray = (['resolution', 'maxIterations', 'checkpoint'] as const).find((key) => options[key] !== undefined);
    if (stray)
      throw errorAt('options', [stray], `only a lattice has it. Leave it out, or take ${option('method', 'lbm')}`);
    const { solveOnElements } = await import('../../pore/elements/solve.js');
    return solveOnElements(flow, { tolerance: options.tol, onProgress: options.onProgress });
  },
};

/** Refuses a case whose pores no method resolves. */
export function resolvable(given: Case): ResolvableCase {
  return { ...given, flow: poreCaseOf(given.flowCase, given.description.bed?.image?.boundary) };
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

  const solution = await PORE_METHODS[method ?? 'lbm'](given, checked);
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
      at: ([x, y]) => flow.at([x, y]),
    });
  }
  return result;
}
