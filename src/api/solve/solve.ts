import * as z from 'zod/mini';
import { readCase } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { keys, text, validate } from '../../io/schema.js';
import { caseError } from '../../macro/case-error.js';
import type { SolveResult } from '../../results/solve.js';
import { saveFlow } from '../flow-output.js';
import { checkMethod, modelOf } from '../model.js';
import { fileOf, RUN_OPTIONS, type RunOptions } from '../options.js';
import { solveAndEstimate, type Outcome } from './outcome.js';
import { withPreparation } from './prepare.js';

export interface SolveOptions extends RunOptions {
  /** A folder for `result.json`, the fields, the profiles and `report.html`. */
  out?: string;
  /** The folder of a stored multiscale basis, in place of the case's `method.basis`. */
  basis?: string;
}

const solveOptions = keys({
  ...RUN_OPTIONS,
  basis: z.optional(text),
});

export async function solveWholeCase(source: string | CaseDescription, options: SolveOptions): Promise<Outcome> {
  const { out, basis: folder, threads, onProgress } = validate(solveOptions, options, 'options');
  const given = await readCase(source);
  if (out !== undefined) prepareFolder(out);
  const { estimate: wantsEstimate = true, ...method } = given.description.method ?? {};
  if (method.tol && !wantsEstimate)
    throw caseError(given.flowCase, 'method.estimate', 'method.tol needs it. Leave one out');
  checkMethod(given, method);
  const model = await modelOf(given, { threads, onProgress });

  onProgress?.({ stage: 'solving the coupled flow' });
  const problem = model.problem();
  const withSolute = given.transport?.usesCell
    ? await (await import('./bed-dispersion.js')).withCellDispersion(given, model, problem, { threads, onProgress })
    : given;
  const output = out === undefined ? undefined : new OutputFolder(out, 'flow');
  const job = { given: withSolute, file: fileOf(source), model, problem, wantsEstimate, output, onProgress };
  const needs = { threads, onProgress, estimate: wantsEstimate, basis: folder ?? given.basisFolder };
  try {
    const outcome = await withPreparation(problem, { ...method, threads }, needs, (prepared, basis) =>
      solveAndEstimate(job, prepared, basis),
    );
    if (output) onProgress?.({ stage: 'writing the fields and the report' });
    if (output) await saveFlow(output, outcome.result, outcome.solution, given.flowCase.hydraulics);
    return outcome;
  } finally {
    output?.close();
  }
}

/**
 * The macroscale Stokes–Darcy flow of a case. `source` is the path of a case file, or what such a file holds.
 * Check `converged` in the result.
 */
export async function solveCase(source: string | CaseDescription, options: SolveOptions = {}): Promise<SolveResult> {
  return (await solveWholeCase(source, options)).result;
}
