import * as z from 'zod/mini';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { readCase, type Case } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { cellWarnings } from '../../input/case/cell-coefficients.js';
import { expecting, flag, keys, number, oneOf, validate, whole, errorAt } from '../../io/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { validationResult, type ValidationResult, type ValidationSettings } from '../../study/validation/result.js';
import { solveProblem } from '../../macro/solve.js';
import { AVERAGINGS } from '../../pore/averaging/windows.js';
import { Comparison } from '../../study/validation/comparison.js';
import { planComparison } from '../../study/validation/plan.js';
import { rankLaws } from '../../study/validation/validate.js';
import { modelOf } from '../model.js';
import { fileOf, RUN_OPTIONS, stated, type RunOptions } from '../options.js';
import { PORE_SETTINGS, resolvable } from '../pore/resolve.js';
import { referenceFor } from './reference.js';

export interface ValidateOptions extends ValidationSettings, RunOptions {
  /** A folder for `result.json` and the report. */
  out?: string;
}

const places = expecting('a list of 1 to 50 numbers');
export const validateOptions = keys({
  ...PORE_SETTINGS,
  averaging: z.optional(oneOf('averaging', AVERAGINGS)),
  members: z.optional(whole(2, 200)),
  sections: z.optional(z.array(number, places).check(z.minLength(1, places), z.maxLength(50, places))),
  calibrate: z.optional(flag),
  ...RUN_OPTIONS,
});

/** A given traction means one thing under each form of the stress, so then every law takes the reference's form. */
function withOneStress(given: Case): Case {
  const { flowCase } = given;
  if (flowCase.fluid.stress || flowCase.boundary.every(({ condition }) => condition.kind !== 'traction')) return given;
  return { ...given, flowCase: { ...flowCase, fluid: { ...flowCase.fluid, stress: 'gradient' } } };
}

/**
 * Each interface law against the flow through the pores themselves, the best first. `source` is the path of a case
 * file, or what such a file holds. Check `converged` in the result.
 */
export async function validateCase(
  source: string | CaseDescription,
  options: ValidateOptions = {},
): Promise<ValidationResult> {
  const { out, threads, onProgress, ...chosen } = validate(validateOptions, options, 'options');
  const settings: ValidationSettings = stated(chosen);
  const { averaging = 'cell', sections, calibrate = true } = settings;
  if (settings.members !== undefined && averaging !== 'ensemble')
    throw errorAt(
      'options',
      ['members'],
      `only an ensemble has them. Add ${option('averaging', 'ensemble')}, or leave it out`,
    );
  const given = resolvable(withOneStress(await readCase(source)));
  const plan = planComparison(given.flow, averaging, sections);
  if (out !== undefined) prepareFolder(out);

  const model = await modelOf(given, { threads, onProgress });
  const method = { ...given.description.method };
  delete method.estimate;
  const refining = (['adapt', 'tol'] as const).find((key) => method[key] !== undefined);
  if (refining)
    throw new InputError(`${given.flow.name}: method.${refining}: the laws are compared on one mesh. Leave it out.`);
  // An error in the case shows before the long run.
  solveProblem(model.problem({ law: 'generalized' }), { resolution: 4 });
  model.problem();

  const { result: reference, wasCached } = await referenceFor(given, plan, {
    ...settings,
    averaging,
    threads,
    onProgress,
  });
  const comparison = new Comparison(plan, reference);
  if (comparison.isAtRest)
    throw new InputError(`${given.flow.name}: boundary: nothing drives a flow, so no law can be judged.`);
  const ranking = rankLaws({
    comparison,
    problemOf: model.problem,
    choice: given.beds[0].choice,
    method,
    calibrate,
    onProgress,
  });

  const result = validationResult(comparison, ranking, {
    converged: reference.converged && model.cells.every((cell) => cell.result.converged),
    wasCached,
    warnings: [
      ...given.warnings,
      ...cellWarnings(model.cells),
      ...reference.warnings.map((text) => `The reference: ${text}`),
    ],
    input: { file: fileOf(source), case: given.description, options: settings },
  });
  if (out !== undefined) {
    await new OutputFolder(out, 'validation').save(result, async (draft) => {
      const { validationReport, writeReport } = await import('../../report/html/index.js');
      await writeReport(draft, validationReport(result));
    });
  }
  return result;
}
