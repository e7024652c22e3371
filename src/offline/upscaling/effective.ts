// The effective K of a grid, with its error, from the bounds on it.
import { ComputationError } from '../../base/errors.js';
import { meanOf } from '../../linalg/vector.js';
import type { Estimate, Tensor } from '../coefficients.js';
import { bracketOf, type Bracket, type Effort } from './bracket.js';
import { AXES, type PermeabilityGrid } from './grid.js';
import type { Interval } from './means.js';
import { crossedAxes } from './paths.js';
import { positionsInWindows, valueAtPosition, windowsCanHelp } from './windows.js';

/** The relative error that rounding leaves in a bound. */
const ROUNDING = 1e-11;

export interface EffectiveRequest extends Effort {
  /** The axes along which K is wanted. */
  axes: number[];
  isPeriodic: boolean;
  /** For a part of a grid: where K lay between the bounds of the whole, by axis. A part has no windows of its own. */
  positions?: (number | undefined)[];
}

/** K along one axis. */
export interface AxisPermeability extends Estimate {
  bounds: Interval;
  /** The cells of the finest division that was solved. */
  cells: number;
  /** Where windows put K between the bounds of the undivided cells, if the error rests on them. */
  position?: number;
}

export interface EffectivePermeability {
  /** 3 × 3 */
  tensor: Estimate<Tensor>;
  /** Undefined along an axis that was not asked for. */
  byAxis: (AxisPermeability | undefined)[];
  /** See `crossedAxes`. */
  crossed: Uint8Array;
  percolates: boolean[];
  steps: number;
}

/** By default the geometric mean, which is exact for a chequerboard, since its two bounds are dual (Keller, 1964). */
function estimateWithin([lower, upper]: Interval, guess = Math.sqrt(lower) * Math.sqrt(upper)): Estimate {
  const value = Math.min(Math.max(guess, lower), upper);
  return { value, error: Math.max(value - lower, upper - value) + ROUNDING * value };
}

async function diagonalEntry(
  grid: PermeabilityGrid,
  axis: number,
  [first, last, cells]: [first: Interval, last: Interval, cells: number],
  request: EffectiveRequest,
): Promise<AxisPermeability> {
  if (!(last[0] > 0 && last[0] <= last[1] * (1 + 1e-6))) {
    throw new ComputationError(
      `K along ${'xyz'[axis]} is lost in rounding, as the cells' K span too many decades. Give the tightest cells K = 0.`,
    );
  }
  const bounds: Interval = [Math.min(...last), Math.max(...last)];
  const known = request.positions?.[axis];
  const bounded = { ...estimateWithin(bounds, known && valueAtPosition(first, known)), bounds, cells };
  if (request.positions || bounded.error <= request.tolerance * bounded.value || !windowsCanHelp(grid, cells))
    return bounded;
  const positions = await positionsInWindows(grid, axis, first, request);
  if (!positions) return bounded;
  const [low, high] = positions.map((position) => valueAtPosition(first, position));
  const centre = valueAtPosition(first, meanOf(positions));
  const sampled = estimateWithin([Math.max(low, bounds[0]), Math.min(high, bounds[1])]);
  // An estimate is worth the loss of a bound only if it agrees with the bounds, and is much closer.
  const isBetter = centre > bounds[0] && centre < bounds[1] && sampled.error < 0.7 * bounded.error;
  return isBetter ? { ...bounded, ...sampled, position: meanOf(positions) } : bounded;
}

/**
 * With L ≤ K ≤ U as quadratic forms and G = U − L, Kᵢⱼ lies within √(Gᵢᵢ Gⱼⱼ)/2 of the mean of Lᵢⱼ and Uᵢⱼ. That mean is
 * scaled as the diagonal is, so that the tensor stays positive.
 */
function offDiagonalEntry({ lower, upper }: Bracket, diagonal: number[], i: number, j: number): Estimate {
  const middle = (row: number, column: number): number => (lower[row][column] + upper[row][column]) / 2;
  const [iGap, jGap] = [i, j].map((k) => Math.abs(upper[k][k] - lower[k][k]) + ROUNDING * upper[k][k]);
  const value = middle(i, j) * Math.sqrt((diagonal[i] / middle(i, i)) * (diagonal[j] / middle(j, j)));
  return { value, error: Math.sqrt(iGap * jGap) / 2 + Math.abs(value - middle(i, j)) };
}

export async function effectivePermeability(
  grid: PermeabilityGrid,
  request: EffectiveRequest,
): Promise<EffectivePermeability> {
  const { axes, isPeriodic } = request;
  const crossed = crossedAxes(grid, isPeriodic);
  const percolates = AXES.map((axis) => crossed.some((bits) => bits & (1 << axis)));
  const isComputed = (i: number, j: number): boolean => axes.includes(i) && axes.includes(j) && (isPeriodic || i === j);
  const [value, error] = [0, 1].map((): Tensor => AXES.map((i) => AXES.map((j) => (isComputed(i, j) ? 0 : null))));
  const byAxis = AXES.map((axis): AxisPermeability | undefined =>
    axes.includes(axis) ? { value: 0, error: 0, bounds: [0, 0], cells: 0 } : undefined,
  );
  let steps = 0;

  async function solveTogether(together: number[]): Promise<void> {
    const bracket = await bracketOf({ grid, axes: together, isPeriodic }, request);
    steps += bracket.steps;
    const entries = await Promise.all(
      together.map((axis, i) =>
        diagonalEntry(grid, axis, [bracket.firstIntervals[i], bracket.intervals[i], bracket.cells], request),
      ),
    );
    const diagonal = entries.map((entry) => entry.value);
    together.forEach((row, i) => {
      byAxis[row] = entries[i];
      together.forEach((column, j) => {
        const entry = i === j ? entries[i] : offDiagonalEntry(bracket, diagonal, Math.min(i, j), Math.max(i, j));
        [value[row][column], error[row][column]] = [entry.value, entry.error];
      });
    });
  }

  const open = axes.filter((axis) => percolates[axis]);
  const groups = isPeriodic && open.length > 0 ? [open] : open.map((axis) => [axis]);
  await Promise.all(groups.map(solveTogether));
  return { tensor: { value, error }, byAxis, crossed, percolates, steps };
}
