import { layerLength } from './boundary-layer.js';
import { type Quantities, type Quantity, ZERO, errorOf, extrapolate, lengthPower } from './quantity.js';

/** What one grid gives, in cell units. */
export interface GridResult {
  voxel: number;
  found: Quantities;
}

/** The limit of the last three grids, for a scheme of second order. */
export function limitOf(results: GridResult[]): Quantities {
  const [coarse, middle, fine] = results.slice(-3);
  const limits: Quantities = new Map();
  for (const [name, last] of fine.found) {
    const from = ({ voxel, found }: GridResult): Quantity =>
      extrapolate(found.get(name) ?? ZERO, last, (fine.voxel / voxel) ** 2);
    const [limit, other] = [from(coarse), from(middle)];
    limits.set(name, { ...limit, grid: Math.abs(limit.value - last.value) + Math.abs(limit.value - other.value) });
  }
  return limits;
}

/** The largest error, each against the size of its kind. */
export function worstError(found: Quantities): number {
  const length = layerLength(new Map([...found].filter(([name]) => !name.startsWith('K'))));
  const diagonal = (axis: string): number => found.get(`K${Number(axis)}${Number(axis)}`)?.value ?? 0;
  const shares = [...found].map(([name, quantity]) => {
    const size = name.startsWith('K')
      ? Math.sqrt(Math.abs(diagonal(name[1]) * diagonal(name[2])))
      : length ** lengthPower(name);
    return errorOf(quantity) / size || 0;
  });
  return Math.max(...shares);
}
