import { eigenpairs } from '../linalg/dense.js';
import type { Estimate, Tensor } from './coefficients.js';

/** The eigenvalues of a symmetric tensor, largest first, and a unit vector for each. */
export interface PrincipalAxes extends Estimate<number[]> {
  directions: number[][];
}

type Matrix = number[][];

const isComplete = (tensor: Tensor): tensor is Matrix => tensor.every((row) => !row.includes(null));

/** aᵀ M b */
const form = (matrix: Matrix, a: number[], b: number[]): number =>
  matrix.reduce((sum, row, i) => sum + a[i] * row.reduce((inner, entry, j) => inner + entry * b[j], 0), 0);

/** In 2D a closed form spares the loading of a library, which would take as long as a small cell does. */
function eigenvectors(matrix: Matrix): number[][] {
  if (matrix.length === 3) return eigenpairs(matrix).map(({ vector }) => vector);
  const angle = Math.atan2(matrix[0][1] + matrix[1][0], matrix[0][0] - matrix[1][1]) / 2;
  return [
    [Math.cos(angle), Math.sin(angle)],
    [-Math.sin(angle), Math.cos(angle)],
  ];
}

/** Sets components at the level of rounding to zero, and makes the first large component positive. */
function tidied(vector: number[]): number[] {
  const clean = vector.map((entry) => (Math.abs(entry) < 1e-14 ? 0 : entry));
  const sign = Math.sign(clean.find((entry) => Math.abs(entry) > 0.5) ?? 1);
  return clean.map((entry) => sign * entry + 0);
}

/** The principal values and directions, with their errors. Null unless the whole tensor is known. */
export function principalAxes({ value, error }: Estimate<Tensor>): PrincipalAxes | null {
  if (!isComplete(value) || !isComplete(error)) return null;
  const directions = eigenvectors(value)
    .map(tidied)
    .sort((a, b) => form(value, b, b) - form(value, a, a));
  const values = directions.map((direction) => Math.max(0, form(value, direction, direction)));
  const sizes = directions.map((direction) => direction.map(Math.abs));

  // An error e that couples two axes moves their values by e² / gap, and never by more than e.
  const shift = (i: number, j: number): number => {
    const coupling = form(error, sizes[i], sizes[j]);
    return coupling && coupling * Math.min(1, coupling / Math.abs(values[i] - values[j]));
  };
  const errors = values.map((_, i) => values.reduce((sum, _value, j) => sum + shift(i, j), 0));
  return { value: values, error: errors, directions };
}
