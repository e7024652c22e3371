import * as z from 'zod/mini';
import { option } from '../../base/option-names.js';
import { readCase, type Case } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { cellWarnings } from '../../input/case/cell-coefficients.js';
import { expecting, flag, keys, number, oneOf, validate, whole, errorAt } from '../../io/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { validationResult, type ValidationResult, type ValidationSettings } from '../../study/validation/result.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import type { Problem } from '../../macro/problem.js';
import { AVERAGINGS } from '../../pore/averaging/windows.js';
import { LawSolver } from '../../study/validation/law-solver.js';
import { picturesOf } from '../../study/validation/pictures.js';
import { planComparison, type Plan } from '../../study/validation/plan.js';
import { validateLaws } from '../../study/validation/validate.js';
import { defaultTolerance } from '../../pore/pore-case.js';
import { modelOf, type Model } from '../model.js';
import { fileOf, RUN_OPTIONS, stated, type RunOptions } from '../options.js';
import { PORE_SETTINGS, resolvable } from '../pore/resolve.js';
import { finerReference, firstReference } from './reference.js';
import { missingWallsText } from '../../macro/physics/regime.js';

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

const isUnderLaw = ({ flowCase }: Case, { beds }: Plan, number: number): boolean =>
  beds.some(({ key }) => key === flowCase.beds[number].key);

/** The case's own `interface` for each bed whose law is tried. */
function choicesUnderLaw(given: Case, plan: Plan): InterfaceChoice[] {
  return given.beds.flatMap(({ choice }, number) => (isUnderLaw(given, plan, number) ? choice : []));
}

/** Returns a function that puts one law on all those beds. Each keeps its offset and balance, and other beds their law. */
function problemUnder(given: Case, plan: Plan, model: Model): (law: InterfaceChoice) => Problem {
  return (law) =>
    model.problem(
      given.beds.map(({ choice }, number) =>
        isUnderLaw(given, plan, number) ? { offset: choice.offset, balance: choice.balance, ...law } : choice,
      ),
    );
}

/** In a layer the reference has the drag of the walls, of which a cell's coefficients know nothing. */
function missingWallWarnings({ flowCase: { sweep }, beds }: Problem): string[] {
  return beds.flatMap((bed) => {
    const text = bed.cell && sweep?.depth && missingWallsText(bed, Math.max(...bed.cell.K.flat()), sweep.depth);
    return text
      ? `${text} The reference has their drag on the mean flow, so some of that is in every law's error.`
      : [];
  });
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
  // An error in the case's own interface shows before the long run.
  model.problem();
  const forReference = { ...settings, averaging, threads, onProgress };
  const choices = choicesUnderLaw(given, plan);
  const outcome = await validateLaws({
    plan,
    solver: new LawSolver(given.flowCase, problemUnder(given, plan, model), given.description.method ?? {}),
    choice: choices[0],
    firstReference: () => firstReference(given, plan, forReference),
    finerReference: (last) => finerReference(given, plan, forReference, last),
    tolerance: settings.tol ?? defaultTolerance(given.flow),
    calibrate,
    onProgress,
  });

  const { reference, comparison, laws } = outcome;
  const result = validationResult(outcome, {
    converged: reference.converged && model.cells.every((cell) => cell.result.converged),
    method: reference.method,
    wasCached: reference.wasCached,
    offsets: choices.map(({ offset = 0 }) => offset),
    warnings: [
      ...given.warnings,
      ...cellWarnings(model.cells),
      ...missingWallWarnings(laws[0].solution.problem),
      ...reference.warnings.map((text) => `The reference: ${text}`),
    ],
    input: { file: fileOf(source), case: given.description, options: settings },
  });
  if (out !== undefined) {
    await new OutputFolder(out, 'validation').save(result, async (draft) => {
      const { validationReport, writeReport } = await import('../../report/html/index.js');
      const pictures = picturesOf(comparison, reference.picture, laws[0].solution);
      await writeReport(draft, validationReport(result, pictures));
    });
  }
  return result;
}
