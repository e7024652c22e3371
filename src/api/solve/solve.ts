import * as z from 'zod/mini';
import { foldWarnings } from '../../io/basis/result.js';
import { readCase } from '../../io/case/read.js';
import type { CaseDescription } from '../../io/case/schema.js';
import { keys, text, validate } from '../../io/schema.js';
import { prepareFolder } from '../../io/disk/files.js';
import { rheologyOf, rheologyWarnings } from '../../io/solve/rheology.js';
import { snapshotOf, solveResult, type Snapshot, type SolveResult } from '../../io/solve/result.js';
import { seriesWriter } from '../../io/vtk/pvd.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import { Workspace } from '../../kernels/dense.js';
import { estimateError, type ErrorEstimate } from '../../macro/estimate.js';
import { UnsettledError, type SolvedFlow } from '../../macro/physics/solve.js';
import { inEitherRegion, solveProblem, type MacroSolution } from '../../macro/solve.js';
import type { Estimate, Tensor } from '../../offline/coefficients.js';
import { writeFlow } from '../flow-output.js';
import { modelOf, type SolvedBedCell } from '../model.js';
import { fileOf, RUN_OPTIONS, type RunOptions } from '../options.js';
import { withPreparation } from './prepare.js';
import { transportOn } from './transport.js';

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

/** A relative error of the cell's coefficients up to this enters the error estimates. A larger one is told instead. */
const NOTABLE_CELL_ERROR = 1e-4;

/** The largest relative error of K's diagonal and of N. */
function cellError({ result }: SolvedBedCell): number {
  const { permeability, interface: constants } = result;
  const diagonal = (entry: number | Tensor): number[] =>
    typeof entry === 'number' ? [entry] : entry.map((row, k) => row[k] ?? 0);
  const sharesOf = ({ value, error }: Estimate<number | Tensor>, shift = 0): number[] =>
    diagonal(value).map((entry, k) => diagonal(error)[k] / Math.abs(entry + shift));
  return Math.max(...sharesOf(permeability), ...(constants ? sharesOf(constants.N, constants.offset) : []));
}

function cellWarnings(cell: SolvedBedCell): string[] {
  const { result, origin } = cell;
  const told = result.warnings.map((warning) => `The cell: ${warning}`);
  if (cellError(cell) > NOTABLE_CELL_ERROR) {
    const percent = Number((100 * cellError(cell)).toPrecision(2));
    told.push(`The cell's coefficients may be off by ${percent}%. The errors given here do not include that.`);
  }
  if (origin === 'stored' && !result.input.cell)
    told.push(
      'A stored result of an image does not say where its highest solid voxel lies. It is taken to be at bed.top.',
    );
  return told;
}

/** An iteration that fails still gives a result, which says so. */
function evenIfUnsettled(solve: () => MacroSolution): MacroSolution {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof UnsettledError)) throw error;
    return { ...(error.last as MacroSolution), warnings: [error.message] };
  }
}

function ifItFits(estimate: () => ErrorEstimate, warnings: string[]): ErrorEstimate | undefined {
  try {
    return estimate();
  } catch (error) {
    if (!(error instanceof OutOfMemoryError || error instanceof UnsettledError)) throw error;
    const obstacle = error instanceof UnsettledError ? 'converge' : 'fit in memory';
    warnings.push(`There is no error estimate, as the second solve that it takes does not ${obstacle}.`);
    return undefined;
  }
}

/** The result, and the solution that it came from. */
export async function solveWholeCase(
  source: string | CaseDescription,
  options: SolveOptions,
): Promise<{ result: SolveResult; solution: MacroSolution }> {
  const { out, basis: folder, threads, onProgress } = validate(solveOptions, options, 'options');
  const given = await readCase(source);
  if (out !== undefined) prepareFolder(out);
  const model = await modelOf(given, { threads, onProgress });

  const { estimate: wantsEstimate = true, ...method } = given.description.method ?? {};
  const workspace = new Workspace();
  onProgress?.({ stage: 'solving the coupled flow' });
  const problem = model.problem();
  const series: Snapshot[] = [];
  const writeFrame = out === undefined ? undefined : seriesWriter(out, 'flow');
  function onSave(flow: SolvedFlow): void {
    const snapshot = snapshotOf({ problem, ...inEitherRegion(flow) });
    series.push(snapshot);
    writeFrame?.(snapshot.time, flow.fields());
    onProgress?.({ stage: `at t = ${snapshot.time.toPrecision(3)}` });
  }
  const needs = { threads, onProgress, estimate: wantsEstimate, basis: folder ?? given.basisFolder };
  const { result, solution } = await withPreparation(problem, { ...method, threads }, needs, (prepared, basis) => {
    const solution = evenIfUnsettled(() => solveProblem(problem, prepared, workspace, { onSave }));
    const isSettled = !solution.failure;
    const warnings = [
      ...new Set(model.cells.flatMap(cellWarnings)),
      ...solution.warnings,
      ...(basis ? foldWarnings(basis) : []),
    ];
    onProgress?.({ stage: 'estimating the error' });
    const rheology = rheologyOf(solution, wantsEstimate && isSettled);
    const dataError =
      rheology?.cells?.error ?? Math.min(Math.max(0, ...model.cells.map(cellError)), NOTABLE_CELL_ERROR);
    warnings.push(...rheologyWarnings(rheology));
    const estimate =
      wantsEstimate && isSettled ? ifItFits(() => estimateError(solution, workspace, dataError), warnings) : undefined;
    const job = { workspace, porosity: model.cell?.result.porosity, estimate, out, onProgress, warnings };
    const transport = given.transport && isSettled && transportOn(solution, given.transport, job);

    const result = solveResult(solution, estimate, {
      converged:
        isSettled && solution.adaptation?.converged !== false && model.cells.every(({ result }) => result.converged),
      series,
      rheology,
      basis,
      cellOrigin: model.cell?.origin,
      warnings,
      input: { file: fileOf(source), case: given.description },
    });
    return { result: transport ? { ...result, transport } : result, solution };
  });
  if (out !== undefined) await writeFlow(out, result, solution.fields(), solution.at);
  return { result, solution };
}

/**
 * The macroscale Stokes–Darcy flow of a case. `source` is the path of a case file, or what such a file holds.
 * Check `converged` in the result.
 */
export async function solveCase(source: string | CaseDescription, options: SolveOptions = {}): Promise<SolveResult> {
  return (await solveWholeCase(source, options)).result;
}
