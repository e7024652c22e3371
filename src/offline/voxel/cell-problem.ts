import { type GridTensor, emptyTensor } from './grid-tensors.js';
import { type GridValue, ZERO, times } from './grid-value.js';

/**
 * A cell problem of homogenisation, on one grid. Its operator is solved under a unit load along each axis, and the
 * mean response along each axis is an entry of the effective tensor.
 */
export interface CellProblem<Operator, Solution> {
  /** The voxels of the sample, solid ones included. */
  volume: number;
  /** A periodic sample has one operator for all axes, and gives the full tensor. Any other gives the diagonal. */
  isPeriodic: boolean;
  /** Whether anything crosses the sample along an axis. If not, its row and column are exactly zero. */
  conducts(axis: number): boolean;
  /** Builds the operator for loads along these axes. It lives in the workspace, as do its solutions. */
  assemble(axes: number[]): Operator;
  solve(operator: Operator, axis: number): Solution;
  /** The integral of the response to load `a` along the axis of load `b`, with its errors. It is symmetric. */
  integrate(operator: Operator, a: Solution, b: Solution): GridValue;
}

/** What a cell problem needs of the run that it is part of. */
interface ProblemContext {
  directions: number[];
  workspace: { scope<Result>(work: () => Result): Result };
}

/** Solves a cell problem along each of the run's directions, for its effective tensor in voxel units. */
export function solveCellProblem<Operator, Solution>(
  { directions, workspace }: ProblemContext,
  problem: CellProblem<Operator, Solution>,
): GridTensor {
  const tensor = emptyTensor();
  for (const i of directions) for (const j of problem.isPeriodic ? directions : [i]) tensor[i][j] = ZERO;

  function solveTogether(axes: number[]): void {
    const operator = problem.assemble(axes);
    const solutions = axes.map((axis) => problem.solve(operator, axis));
    for (let a = 0; a < axes.length; a++) {
      for (let b = 0; b <= a; b++) {
        const mean = times(problem.integrate(operator, solutions[a], solutions[b]), 1 / problem.volume);
        tensor[axes[a]][axes[b]] = tensor[axes[b]][axes[a]] = mean;
      }
    }
  }

  const open = directions.filter((axis) => problem.conducts(axis));
  const groups = problem.isPeriodic && open.length > 0 ? [open] : open.map((axis) => [axis]);
  for (const axes of groups) workspace.scope(() => solveTogether(axes));
  return tensor;
}
