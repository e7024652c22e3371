import type { SolidCell } from '../../../geometry/solid-field.js';
import { total } from '../../../linalg/vector.js';
import { layerLength } from '../layer/depth.js';
import { type GridValues, diagonalOf, entriesOf, entryAt, lengthPower, mapEntries } from '../grid-tensors.js';
import { type GridValue, ZERO, errorOf, plus, times } from '../grid-value.js';

/** The grids in one extrapolation. Two would do, but walls fall differently on each grid, and that scatters them. */
export const FITTED_GRIDS = 4;
/** A grid misses no grain that is this many voxels across. */
export const SEEN_WIDTH = 1.5;

type Smoothness = Pick<SolidCell, 'hasEdges' | 'hasOnlyRoundGrains' | 'thinnestPlate'>;

/**
 * The error of the limit, in units of the truncation error on the finest grid. Flow round a sharp edge converges at
 * first order only, so extrapolation gains little there. A round grain meets the grid differently in every plane, so
 * the errors of its cut faces cancel more than those of a fibre. `npm run verify -- voxel-errors` tests these margins.
 */
function marginOf({ hasEdges, hasOnlyRoundGrains }: Smoothness): number {
  if (hasEdges) return 2;
  return hasOnlyRoundGrains ? 0.35 : 0.7;
}

/**
 * A grid thickens a tilted plate that falls between its points. Every grid errs the same way, so their differences
 * understate the error, by up to 3 times against the solver of 2D shapes. `voxel` is that of the coarsest grid in a fit.
 */
export const plateMargin = ({ thinnestPlate }: Smoothness, voxel: number): number =>
  thinnestPlate < SEEN_WIDTH * voxel ? 4 : 1;

/** What one grid gives, in cell units. */
export interface GridResult {
  voxel: number;
  values: GridValues;
}

/** The least-squares fit of limit + slope × x, where x is h² over that of the finest grid. Fine grids weigh most. */
export function fit(xs: number[], values: GridValue[], margin: number): GridValue {
  const weights = xs.map((x) => x ** -1.5);
  const moment = (power: number): number => total(xs.map((x, grid) => weights[grid] * x ** power));
  const [m0, m1, m2] = [0, 1, 2].map(moment);
  const combined = (coefficient: (x: number) => number): GridValue =>
    values
      .map((entry, grid) => times(entry, (weights[grid] * coefficient(xs[grid])) / (m0 * m2 - m1 ** 2)))
      .reduce(plus);
  const limit = combined((x) => m2 - m1 * x);
  const slope = combined((x) => m0 * x - m1).value;

  const truncation = Math.max(...values.map(({ grid }, index) => grid / xs[index]));
  const scatter = Math.max(
    ...values.map(({ value }, grid) => Math.abs(value - limit.value - slope * xs[grid]) / xs[grid]),
  );
  return { ...limit, grid: margin * truncation + scatter };
}

/** The values for a vanishing voxel, from three grids or more. What the finest grid finds blocked stays zero. */
export function limitOf(results: GridResult[], cell: Smoothness): GridValues {
  const fitted = results.slice(-FITTED_GRIDS);
  const finest = fitted[fitted.length - 1];
  const xs = fitted.map(({ voxel }) => (voxel / finest.voxel) ** 2);
  return mapEntries(finest.values, (last, place) => {
    const entries = fitted.map(({ values }) => entryAt(values, place) ?? ZERO);
    const isBlocked = last.value === 0 && errorOf(last) === 0;
    return isBlocked ? ZERO : fit(xs, entries, marginOf(cell) * plateMargin(cell, fitted[0].voxel));
  });
}

/** A result with the least errors that a limit can have on a finer grid: with no scatter, and falling as h². */
export function bestCase({ voxel, values }: GridResult, finerVoxel: number, cell: Smoothness): GridValues {
  const factor = marginOf(cell) * (finerVoxel / voxel) ** 2;
  return mapEntries(values, ({ value, grid }) => ({ value, solver: 0, grid: factor * grid }));
}

/** The largest relative error: of each effective tensor on its diagonal, and of N, Ns and Q against the bed's length. */
export function worstError(values: GridValues, leastLength = 0): number {
  const { N, Ns, Q, ...tensors } = values;
  const diagonals = Object.values(tensors).flatMap((tensor) => diagonalOf(tensor));
  const length = Math.max(leastLength, layerLength(values));
  return Math.max(
    ...diagonals.map((entry) => errorOf(entry) / Math.abs(entry.value) || 0),
    ...entriesOf({ N, Ns, Q }).map(([entry, place]) => errorOf(entry) / length ** lengthPower(place) || 0),
  );
}
