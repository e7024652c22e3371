// A grid that is too large to divide has wide bounds. Small windows of it can be divided, and show where between its
// bounds K lies. That gives an estimate, which is no bound.
import type { Range } from '../../geometry/pore-image.js';
import { meanOf } from '../../linalg/vector.js';
import { bracketOf, type Effort } from './bracket.js';
import { cellCount, indicesIn, pickCells, shapeOfGrid, type PermeabilityGrid } from './grid.js';
import type { Interval } from './means.js';
import { crossedAxes } from './paths.js';

const WINDOWS = { count: 6, fewest: 4, cells: 1000, dividedCells: 60_000 };
/** Windows stand for the grid only if the logarithmic widths of their bounds are, on average, within this factor of its own. */
const MOST_UNLIKENESS = 2;
/** The range of the windows' positions is widened by this, for what their sealed sides change. */
const MARGIN = 0.05;
/** The steps of a sequence that spreads points evenly over a cube: powers of the root of x⁴ = x + 1. */
const SPREAD = [1, 2, 3].map((power) => 1.2207440846 ** -power);

const logWidth = ([lower, upper]: Interval): number => Math.log(upper / lower);

/** The value at a position between two bounds, on a logarithmic scale from 0 to 1. */
export const valueAtPosition = ([lower, upper]: Interval, position: number): number =>
  lower * (upper / lower) ** position;

function windowBoxes(shape: number[]): Range[][] {
  const sidesUpTo = (side: number): number[] => shape.map((count) => Math.min(count, side));
  let side = 2;
  while (sidesUpTo(side).reduce((cells, count) => cells * count) < WINDOWS.cells) side++;
  return Array.from({ length: WINDOWS.count }, (_, window) =>
    sidesUpTo(side).map((count, axis): Range => {
      const start = Math.round(((0.5 + window * SPREAD[axis]) % 1) * (shape[axis] - count));
      return [start, start + count];
    }),
  );
}

/** Whether windows are small beside the grid, and can be divided more finely than it was. */
export function windowsCanHelp(grid: PermeabilityGrid, solvedCells: number): boolean {
  const cells = cellCount(grid);
  return cells >= WINDOWS.count * WINDOWS.cells && solvedCells / cells < WINDOWS.dividedCells / WINDOWS.cells / 2;
}

/**
 * The range of positions that K takes between the bounds of the undivided cells, in the windows. `bounds` are those of
 * the whole grid. Undefined if the windows are unlike it, as where a few cells decide its K.
 */
export async function positionsInWindows(
  grid: PermeabilityGrid,
  axis: number,
  bounds: Interval,
  { tolerance, run }: Effort,
): Promise<Interval | undefined> {
  const windows = windowBoxes(shapeOfGrid(grid))
    .map((box) => pickCells(grid, indicesIn(box)))
    .filter((window) => crossedAxes(window, false).some((axes) => axes & (1 << axis)));
  const effort = { tolerance: Math.min(tolerance, logWidth(bounds) / 20), mostCells: WINDOWS.dividedCells, run };
  const brackets = await Promise.all(
    windows.map((window) => bracketOf({ grid: window, axes: [axis], isPeriodic: false }, effort)),
  );
  const widths = brackets.map(({ firstIntervals }) => logWidth(firstIntervals[0]) / logWidth(bounds));
  const telling = brackets.filter((_, window) => widths[window] > 1 / MOST_UNLIKENESS ** 2);
  if (telling.length < WINDOWS.fewest || Math.abs(Math.log(meanOf(widths))) > Math.log(MOST_UNLIKENESS))
    return undefined;
  const positions = telling.flatMap(({ firstIntervals: [first], intervals: [last] }) =>
    last.map((bound) => Math.log(bound / first[0]) / logWidth(first)),
  );
  // What the windows lack of the grid's width may come from features that they miss, and K may lie anywhere in that part.
  const seen = Math.min(1, meanOf(widths));
  return [seen * Math.min(...positions) - MARGIN, 1 - seen * (1 - Math.max(...positions)) + MARGIN];
}
