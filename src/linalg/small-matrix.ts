// Matrices of up to four rows, as plain lists. They are too many and too small for the library behind `denseAlgebra`.
import { dot, total } from './vector.js';

export type Vector = readonly number[];
/** A list of rows. */
export type Matrix = readonly Vector[];

export function identity(size: number, factor = 1): number[][] {
  const axes = [...Array(size).keys()];
  return axes.map((i) => axes.map((j) => (i === j ? factor : 0)));
}

/** A square matrix from its entries, row by row. */
export function squareMatrix(entries: Vector): number[][] {
  const size = Math.sqrt(entries.length);
  return Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size));
}

export const asColumn = (vector: Vector): number[][] => vector.map((entry) => [entry]);

export const transpose = (A: Matrix): number[][] => A[0].map((_, j) => A.map((row) => row[j]));

export const scaled = (A: Matrix, factor: number): number[][] => A.map((row) => row.map((entry) => factor * entry));

export const isZero = (A: Matrix): boolean => !A.flat().some(Boolean);

/** A + factor × B */
export function added(A: Matrix, B: Matrix, factor = 1): number[][] {
  return A.map((row, i) => row.map((entry, j) => entry + factor * B[i][j]));
}

/** A x */
export const applied = (A: Matrix, x: Vector): number[] => A.map((row) => dot(row, x));

/** A B */
export function multiplied(A: Matrix, B: Matrix): number[][] {
  const columns = transpose(B);
  return A.map((row) => applied(columns, row));
}

/** R A Rᵀ: a tensor on other axes, which are the rows of R. */
export const onAxes = (A: Matrix, R: Matrix): number[][] => multiplied(multiplied(R, A), transpose(R));

function cofactor(A: Matrix, i: number, j: number): number {
  const minor = A.toSpliced(i, 1).map((row) => row.toSpliced(j, 1));
  return (-1) ** (i + j) * determinant(minor);
}

export function determinant(A: Matrix): number {
  if (A.length < 2) return A.at(0)?.[0] ?? 1;
  if (A.length === 2) return A[0][0] * A[1][1] - A[0][1] * A[1][0];
  return total(A[0].map((entry, j) => entry && entry * cofactor(A, 0, j)));
}

/** By Cramer's rule, which needs no pivots, and so does not mind that the entries have different units. */
export function inverse(A: Matrix): number[][] {
  const adjugate = A.map((row, i) => row.map((_, j) => cofactor(A, j, i)));
  return scaled(adjugate, 1 / determinant(A));
}
