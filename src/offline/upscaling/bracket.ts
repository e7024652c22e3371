// Closes in on an effective K from both sides, on finer and finer divisions of the cells.
import type { Run } from '../../base/threads.js';
import { largest, total } from '../../linalg/vector.js';
import type { Bound, FlowProblem } from './bound.js';
import { dividedGrid, partCount, refinedDivision, undivided, type Division } from './division.js';
import { lowerBound } from './lower-bound.js';
import { meanBounds, type Interval } from './means.js';
import { upperBound } from './upper-bound.js';

/** The cells of a division that takes a few seconds. Finer ones are solved only if they may reach the tolerance. */
export const MODERATE_CELLS = 300_000;
/** From one division to the next, the number of cells grows by at most the first factor, and needs room for the second. */
const GROWTH = { most: 4, least: 1.3 };
/** The cells of all divisions together may be this many times those of the largest one allowed. */
const MOST_WORK = 3;
const MOST_DIVISIONS = 80;
/** The solver may leave this fraction of the error that is wanted, or that the last division had. */
const SOLVER_FRACTION = 0.02;
/** Indicators that sum to less than this fraction of the error do not explain it. */
const BLIND_FRACTION = 1e-3;

export interface BoundTask extends FlowProblem {
  side: 'lower' | 'upper';
  division: Division;
  tolerance: number;
}

/** Solves with the greatest K and the greatest length scaled to 1, which keeps the conductances in range. */
export function solveBound({ side, division, tolerance, ...problem }: BoundTask): Bound {
  const { widths, permeability } = dividedGrid(problem.grid, division);
  const [length, unit] = [Math.max(...widths.map(total)), Math.max(...permeability.map(largest))];
  for (const values of new Set(permeability)) for (let cell = 0; cell < values.length; cell++) values[cell] /= unit;
  const grid = { widths: widths.map((along) => along.map((width) => width / length)), permeability };
  const bound = (side === 'lower' ? lowerBound : upperBound)({ ...problem, grid }, tolerance);
  return { ...bound, tensor: bound.tensor.map((row) => row.map((entry) => entry * unit)) };
}

export interface Effort {
  /** The relative error wanted. */
  tolerance: number;
  /** The most cells in a division. The given cells are solved in any case. */
  mostCells: number;
  run: Run<BoundTask, Bound>;
  onDivision?: (cells: number, error: number) => void;
}

/** Each list and tensor is over the problem's axes. */
export interface Bracket {
  /** The closest bounds on the diagonal of K. */
  intervals: Interval[];
  /** Those that the undivided cells gave. */
  firstIntervals: Interval[];
  /** The bounds on the whole tensor from the last division. */
  lower: number[][];
  upper: number[][];
  /** The cells of that division. */
  cells: number;
  steps: number;
}

/** How far the geometric mean of two bounds can be from a value between them, relative to that mean. */
export const relativeError = ([lower, upper]: Interval): number => Math.sqrt(upper / lower) - 1;

/** Where to refine. Symmetry can make both solutions uniform and every indicator zero, and all slices then count alike. */
function indicatorsOf(lower: Bound, upper: Bound, error: number): Float64Array[] {
  const sums = lower.indicators.map((own, axis) => own.map((part, slice) => part + upper.indicators[axis][slice]));
  const isBlind = total(sums.map(total)) < BLIND_FRACTION * Math.min(1, error);
  return isBlind ? sums.map((own) => own.fill(1 / own.length)) : sums;
}

/** Some path must cross the grid along each of the problem's axes. */
export async function bracketOf(problem: FlowProblem, effort: Effort): Promise<Bracket> {
  const { grid, axes } = problem;
  const { tolerance, mostCells, run } = effort;
  let intervals = axes.map((axis) => meanBounds(grid, axis).cardwellParsons);
  const dimension = Math.max(1, grid.widths.filter(({ length }) => length > 1).length);
  let firstIntervals: Interval[] | undefined;
  let [division, error, work, steps] = [undivided(grid), 0.05, 0, 0];
  for (let count = 1; ; count++) {
    const task = { ...problem, division, tolerance: SOLVER_FRACTION * Math.min(0.05, Math.max(tolerance, error / 2)) };
    const [lower, upper] = await Promise.all([run({ ...task, side: 'lower' }), run({ ...task, side: 'upper' })]);
    const solved = axes.map((_, i): Interval => [lower.tensor[i][i], upper.tensor[i][i]]);
    intervals = intervals.map(([low, high], i) => [Math.max(low, solved[i][0]), Math.min(high, solved[i][1])]);
    firstIntervals ??= intervals;
    // The entries off the diagonal rest on the solved bounds alone.
    error = Math.max(...(axes.length > 1 ? solved : intervals).map(relativeError));
    const cells = partCount(division);
    work += cells;
    steps += lower.steps + upper.steps;
    effort.onDivision?.(cells, error);

    const room = Math.min(mostCells, MOST_WORK * mostCells - work);
    // The error falls at best as the square of the cells' size.
    const isOutOfReach = cells >= MODERATE_CELLS && error * (cells / mostCells) ** (2 / dimension) > tolerance;
    if (error > tolerance && !isOutOfReach && room >= GROWTH.least * cells && count < MOST_DIVISIONS)
      division = refinedDivision(division, indicatorsOf(lower, upper, error), Math.min(room, GROWTH.most * cells));
    if (partCount(division) === cells)
      return { intervals, firstIntervals, lower: lower.tensor, upper: upper.tensor, cells, steps };
  }
}
