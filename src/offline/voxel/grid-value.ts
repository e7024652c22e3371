/** A number from a grid, with the two parts of its absolute error. */
export interface GridValue {
  value: number;
  /** What more steps would remove. */
  solver: number;
  /** What a finer grid would remove. */
  grid: number;
}

export const ZERO: GridValue = { value: 0, solver: 0, grid: 0 };

export function errorOf({ solver, grid }: GridValue): number {
  return solver + grid;
}

export function times({ value, solver, grid }: GridValue, factor: number): GridValue {
  return { value: value * factor, solver: solver * Math.abs(factor), grid: grid * Math.abs(factor) };
}

export function plus(a: GridValue, b: GridValue): GridValue {
  return { value: a.value + b.value, solver: a.solver + b.solver, grid: a.grid + b.grid };
}

export function exact(value: number): GridValue {
  return { ...ZERO, value };
}

/** A sum whose terms have unrelated grid errors, which add as squares. */
export function unrelatedSum(a: GridValue, b: GridValue): GridValue {
  return { ...plus(a, b), grid: Math.hypot(a.grid, b.grid) };
}

export function product(a: GridValue, b: GridValue): GridValue {
  return unrelatedSum(times(a, b.value), { ...times(b, a.value), value: 0 });
}

/**
 * The mutual energy of two flows, given the energy of each. The Cauchy–Schwarz bound on the grid's error is reached
 * only where the two are one flow, as in a tilted slit; a third of it is ample where they are unrelated.
 */
export function mutual(value: number, a: GridValue, b: GridValue): GridValue {
  const likeness = Math.abs(value) / Math.sqrt(Math.abs(a.value * b.value)) || 0;
  const grid = (Math.sqrt(a.grid * b.grid) * (1 + 2 * Math.min(1, likeness))) / 3;
  return { value, solver: Math.sqrt(a.solver * b.solver), grid };
}

/** Richardson extrapolation, for an error that is `ratio` times as large on the fine grid as on the coarse one. */
export function extrapolate(coarse: GridValue, fine: GridValue, ratio: number): GridValue {
  return times(plus(fine, times(coarse, -ratio)), 1 / (1 - ratio));
}
