export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function total(x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum;
}

export const meanOf = (x: ArrayLike<number>): number => total(x) / x.length;

/** The largest magnitude. */
export function largest(x: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

/** y = factor × x, as far as x goes. */
export function setMultiple(y: Float64Array, factor: number, x: ArrayLike<number>): void {
  for (let i = 0; i < x.length; i++) y[i] = factor * x[i];
}

/** y += factor × x */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

export function cross(a: readonly number[], b: readonly number[]): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a − b */
export const difference = (a: readonly number[], b: readonly number[]): number[] => a.map((entry, k) => entry - b[k]);

/** The unit vector of the same direction. */
export function normalised(x: readonly number[]): number[] {
  const length = Math.sqrt(dot(x, x));
  return x.map((entry) => entry / length);
}
