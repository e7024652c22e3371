import { total } from '../../../linalg/vector.js';
import { layerLength } from '../layer/depth.js';
import { type GridValues, type GridValue, ZERO, errorOf, lengthPower, plus, times } from '../grid-value.js';

/** The grids in one extrapolation. Two would do, but walls fall differently on each grid, and that scatters them. */
export const FITTED_GRIDS = 4;
/**
 * The error of the limit, in units of the truncation error on the finest grid. Fitted to cells with known answers.
 * Flow round a sharp edge converges at first order only, so extrapolation gains little there.
 */
const marginOf = (hasEdges: boolean): number => (hasEdges ? 2 : 0.7);

/** What one grid gives, in cell units. */
export interface GridResult {
  voxel: number;
  found: GridValues;
}

/** The least-squares fit of limit + slope × x, where x is h² over that of the finest grid. Fine grids weigh most. */
function fit(xs: number[], values: GridValue[], margin: number): GridValue {
  const weights = xs.map((x) => x ** -1.5);
  const moment = (power: number): number => total(xs.map((x, grid) => weights[grid] * x ** power));
  const [m0, m1, m2] = [0, 1, 2].map(moment);
  const combined = (share: (x: number) => number): GridValue =>
    values.map((entry, grid) => times(entry, (weights[grid] * share(xs[grid])) / (m0 * m2 - m1 ** 2))).reduce(plus);
  const limit = combined((x) => m2 - m1 * x);
  const slope = combined((x) => m0 * x - m1).value;

  const truncation = Math.max(...values.map(({ grid }, index) => grid / xs[index]));
  const scatter = Math.max(
    ...values.map(({ value }, grid) => Math.abs(value - limit.value - slope * xs[grid]) / xs[grid]),
  );
  return { ...limit, grid: margin * truncation + scatter };
}

/** The values for a vanishing voxel, from three grids or more. What the finest grid finds blocked stays zero. */
export function limitOf(results: GridResult[], hasEdges: boolean): GridValues {
  const fitted = results.slice(-FITTED_GRIDS);
  const finest = fitted[fitted.length - 1];
  const xs = fitted.map(({ voxel }) => (voxel / finest.voxel) ** 2);
  const limits: GridValues = new Map();
  for (const [name, last] of finest.found) {
    const values = fitted.map(({ found }) => found.get(name) ?? ZERO);
    const isBlocked = last.value === 0 && errorOf(last) === 0;
    limits.set(name, isBlocked ? ZERO : fit(xs, values, marginOf(hasEdges)));
  }
  return limits;
}

/** A result with the least errors that a limit can have on a finer grid: with no scatter, and falling as h². */
export function bestCase({ voxel, found }: GridResult, finerVoxel: number, hasEdges: boolean): GridValues {
  const factor = marginOf(hasEdges) * (finerVoxel / voxel) ** 2;
  return new Map([...found].map(([name, { value, grid }]) => [name, { value, solver: 0, grid: factor * grid }]));
}

/** The largest relative error: of K on its diagonal, and of the interface constants against the bed's own length. */
export function worstError(found: GridValues, leastLength = 0): number {
  const diagonal = [0, 1, 2].flatMap((axis) => found.get(`K${axis}${axis}`) ?? []);
  const layer = [...found].filter(([name]) => !name.startsWith('K'));
  const length = Math.max(leastLength, layerLength(found));
  return Math.max(
    ...diagonal.map((K) => errorOf(K) / Math.abs(K.value) || 0),
    ...layer.map(([name, constant]) => errorOf(constant) / length ** lengthPower(name) || 0),
  );
}
