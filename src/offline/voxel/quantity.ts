/** A number from a grid, with the two parts of its absolute error. */
export interface Quantity {
  value: number;
  /** What more steps would remove. */
  solver: number;
  /** What a finer grid would remove. */
  grid: number;
}

/**
 * Quantities by name and by the axes of the grid, whose z is normal to the interface. K is the permeability; N and Ns
 * are the constants at the crest of the bed; Q is ∫t below the crest, per unit area. What is missing is not defined.
 */
export type Quantities = Map<`${'K' | 'N' | 'Q'}${number}${number}` | `Ns${number}`, Quantity>;

export const ZERO: Quantity = { value: 0, solver: 0, grid: 0 };

export function errorOf({ solver, grid }: Quantity): number {
  return solver + grid;
}

export function times({ value, solver, grid }: Quantity, factor: number): Quantity {
  return { value: value * factor, solver: solver * Math.abs(factor), grid: grid * Math.abs(factor) };
}

export function plus(a: Quantity, b: Quantity): Quantity {
  return { value: a.value + b.value, solver: a.solver + b.solver, grid: a.grid + b.grid };
}

export function exact(value: number): Quantity {
  return { ...ZERO, value };
}

/** A sum whose terms have unrelated grid errors, which add as squares. */
export function unrelatedSum(a: Quantity, b: Quantity): Quantity {
  return { ...plus(a, b), grid: Math.hypot(a.grid, b.grid) };
}

export function product(a: Quantity, b: Quantity): Quantity {
  return unrelatedSum(times(a, b.value), { ...times(b, a.value), value: 0 });
}

/**
 * The mutual energy of two flows, given the energy of each. The Cauchy–Schwarz bound on the grid's error is reached
 * only where the two are one flow, as in a tilted slit; a third of it is ample where they are unrelated.
 */
export function mutual(value: number, a: Quantity, b: Quantity): Quantity {
  const likeness = Math.abs(value) / Math.sqrt(Math.abs(a.value * b.value)) || 0;
  const grid = (Math.sqrt(a.grid * b.grid) * (1 + 2 * Math.min(1, likeness))) / 3;
  return { value, solver: Math.sqrt(a.solver * b.solver), grid };
}

/** The power of length in a quantity. */
export function lengthPower(name: string): number {
  if (name.startsWith('Ns')) return 0;
  return name.startsWith('N') ? 1 : 2;
}

/** From voxels to cell units. */
export function inUnits(quantities: Quantities, voxel: number): Quantities {
  return new Map([...quantities].map(([name, quantity]) => [name, times(quantity, voxel ** lengthPower(name))]));
}

/** Richardson's rule, for an error that is `ratio` times as large on the fine grid as on the coarse one. */
export function extrapolate(coarse: Quantity, fine: Quantity, ratio: number): Quantity {
  return times(plus(fine, times(coarse, -ratio)), 1 / (1 - ratio));
}
