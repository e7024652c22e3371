// A solve, and all that is derived from it for its result.
import type { ProgressListener } from '../../base/progress.js';
import { regimeWarnings } from '../../macro/physics/regime.js';
import { regimeOf, type Regime } from '../../macro/physics/reynolds-numbers.js';
import { foldWarnings } from '../../results/basis.js';
import type { Case } from '../../input/case/read.js';
import { cellWarnings, countedError } from '../../input/case/cell-coefficients.js';
import type { OutputFolder } from '../../io/disk/output-folder.js';
import type { Snapshot, SolveResult } from '../../results/solve.js';
import { snapshotOf, solveResult } from '../../results/solve-values.js';
import { rheologyOf, rheologyWarnings } from '../../results/rheology.js';
import { seriesWriter } from '../../io/vtk/vtu.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import { Workspace } from '../../kernels/dense.js';
import { estimateError, type ErrorEstimate } from '../../macro/accuracy/estimate.js';
import {
  solveToTolerance,
  targetOf,
  checkTolerance,
  type Refinement,
  type Target,
} from '../../macro/accuracy/tolerance.js';
import type { SolvedFlow } from '../../macro/solve-flow.js';
import type { Problem } from '../../macro/problem.js';
import type { Method } from '../../macro/method.js';
import { inEitherRegion, solveProblem, type MacroSolution } from '../../macro/solve.js';
import type { Model } from '../model.js';
import { SolveProgress } from './progress.js';
import { transportOn } from './transport.js';

export interface SolveJob {
  given: Case;
  file: string | null;
  model: Model;
  problem: Problem;
  wantsEstimate: boolean;
  /** Takes the frames of a series in time. */
  output?: OutputFolder;
  onProgress?: ProgressListener;
}

/** The result, and the solution that it came from. */
export interface Outcome {
  result: SolveResult;
  solution: MacroSolution;
}

/** Adds a warning if there is no estimate. */
function tryEstimate(estimate: () => ErrorEstimate | undefined, warnings: string[]): ErrorEstimate | undefined {
  let obstacle = 'converge';
  try {
    const errors = estimate();
    if (errors) return errors;
  } catch (error) {
    if (!(error instanceof OutOfMemoryError)) throw error;
    obstacle = 'fit in memory';
  }
  warnings.push(`There is no error estimate, as the second solve that it takes does not ${obstacle}.`);
  return undefined;
}

/** Records the flow at each saved time. */
function saverOf({ problem, output }: SolveJob, series: Snapshot[]): (flow: SolvedFlow) => void {
  const writeFrame = output && seriesWriter(output, 'flow');
  return (flow) => {
    const snapshot = snapshotOf({ problem, ...inEitherRegion(flow) });
    series.push(snapshot);
    writeFrame?.(snapshot.time, flow.fields());
  };
}

/** Undefined if the case is solved on one mesh. */
function targetFor(
  { problem, given, model, wantsEstimate }: SolveJob,
  method: Partial<Method>,
  progress: SolveProgress,
): Target | undefined {
  const target = wantsEstimate ? targetOf(problem, method, given.transport !== undefined) : undefined;
  let meshes = 0;
  const onMesh = (_: number, error: number): void =>
    progress.begin(`after mesh ${++meshes}, whose error is ${error.toExponential(0)} (wanted: ${target?.tolerance})`);
  return target && { ...target, dataError: countedError(model.cells), onMesh };
}

/** Solves the flow, estimates its error, and carries the solute on it. */
export function solveAndEstimate(job: SolveJob, method: Partial<Method>, basis: SolveResult['basis']): Outcome {
  const { given, file, model, output, onProgress } = job;
  const progress = new SolveProgress(onProgress);
  const workspace = new Workspace();
  workspace.onStep = progress.onStep;
  const series: Snapshot[] = [];
  const regimes: Regime[] = [];
  const save = saverOf(job, series);
  const stepping = {
    onSave(flow: SolvedFlow): void {
      save(flow);
      regimes.push(regimeOf(workspace, job.problem, flow));
    },
  };
  const target = targetFor(job, method, progress);
  const refinement: Refinement = target
    ? solveToTolerance(job.problem, method, target, workspace, stepping)
    : { solution: solveProblem(job.problem, method, workspace, stepping) };
  const { solution, comparison, ofShape } = refinement;
  const isSolved = !solution.failure;
  if (isSolved && regimes.length === 0) regimes.push(regimeOf(workspace, solution.problem, solution));
  const ownWarnings = solution.failure ? [solution.failure] : solution.warnings;
  const warnings = [
    ...given.warnings,
    ...cellWarnings(model.cells),
    ...ownWarnings,
    ...(isSolved ? regimeWarnings(workspace, solution.problem, regimes) : []),
    ...(basis ? foldWarnings(basis) : []),
  ];

  const isEstimated = job.wantsEstimate && isSolved;
  if (isEstimated) progress.begin('estimating the error');
  const rheology = rheologyOf(solution, isEstimated);
  warnings.push(...rheologyWarnings(rheology));
  const dataError = rheology?.cells?.error ?? countedError(model.cells);
  const estimate = isEstimated
    ? tryEstimate(() => estimateError(solution, workspace, dataError, comparison, ofShape), warnings)
    : undefined;
  const verdict = target && checkTolerance(refinement, estimate, target);
  warnings.push(...(estimate?.warnings ?? []), ...(verdict?.warnings ?? []));
  if (solution.adaptation && verdict) solution.adaptation.converged = verdict.isMet;
  const isRequired = target?.isRequired ?? true;

  const transportJob = {
    workspace,
    porosity: model.bedCells[0]?.result.porosity,
    estimate,
    output,
    progress,
    warnings,
  };
  const transport = given.transport && isSolved && transportOn(solution, given.transport, transportJob);

  const cellsConverged = model.cells.every((cell) => cell.result.converged);
  const result = solveResult(solution, estimate, {
    converged: isSolved && (!isRequired || solution.adaptation?.converged !== false) && cellsConverged,
    series,
    rheology,
    basis,
    cellOrigins: model.bedCells.map((cell) => cell?.origin),
    warnings,
    input: { file, case: given.description },
  });
  return { result: transport ? { ...result, transport } : result, solution };
}
