// The loops that threads share. Each works on the rows or entries [from, to), and writes to no others. They are plain
// JavaScript, so that no array is bound to 4 GiB.
import type { Task } from '../../base/team.js';
import type { SparseMatrix } from './matrix.js';
import { addCombination, addMultiple, dot, overlaps, setMultiple } from './vector-loops.js';

/** Gauss–Seidel's method on square blocks. Each range of rows is swept by itself, with old values from the others. */
export interface Smoother {
  matrix: SparseMatrix;
  /** For each row, the inverse of its diagonal block. It is zero in the directions that are constrained. */
  inverses: Float64Array;
  /** For each row: its first entry within its own range, its diagonal entry, and its first beyond its range. */
  splits: Int32Array;
}

/** What is left of a row's right-hand side. */
const rest = new Float64Array(3);

function subtractScalars({ indices, values }: SparseMatrix, first: number, end: number, x: Float64Array): number {
  let sum = 0;
  for (let entry = first; entry < end; entry++) sum -= values[entry] * x[indices[entry]];
  return sum;
}

function subtract2x2({ indices, values }: SparseMatrix, first: number, end: number, x: Float64Array): void {
  let a = 0;
  let b = 0;
  for (let entry = first, at = 4 * first; entry < end; entry++, at += 4) {
    const column = 2 * indices[entry];
    const u = x[column];
    const v = x[column + 1];
    a += values[at] * u + values[at + 1] * v;
    b += values[at + 2] * u + values[at + 3] * v;
  }
  rest[0] -= a;
  rest[1] -= b;
}

function subtract3x3({ indices, values }: SparseMatrix, first: number, end: number, x: Float64Array): void {
  let a = 0;
  let b = 0;
  let c = 0;
  // "| 0" spares the checks for overflow.
  for (let entry = first, at = 9 * first; entry < end; entry = (entry + 1) | 0, at = (at + 9) | 0) {
    const column = Math.imul(3, indices[entry]);
    const u = x[column];
    const v = x[(column + 1) | 0];
    const w = x[(column + 2) | 0];
    a += values[at] * u + values[(at + 1) | 0] * v + values[(at + 2) | 0] * w;
    b += values[(at + 3) | 0] * u + values[(at + 4) | 0] * v + values[(at + 5) | 0] * w;
    c += values[(at + 6) | 0] * u + values[(at + 7) | 0] * v + values[(at + 8) | 0] * w;
  }
  rest[0] -= a;
  rest[1] -= b;
  rest[2] -= c;
}

/** For blocks of one column. */
function subtractColumns(matrix: SparseMatrix, first: number, end: number, x: Float64Array): void {
  const { indices, values, height } = matrix;
  let a = 0;
  let b = 0;
  let c = 0;
  for (let entry = first, at = height * first; entry < end; entry++, at += height) {
    const factor = x[indices[entry]];
    a += values[at] * factor;
    b += values[at + 1] * factor;
    if (height === 3) c += values[at + 2] * factor;
  }
  rest[0] -= a;
  rest[1] -= b;
  rest[2] -= c;
}

/** For blocks of one row. */
function subtractRows({ indices, values, width }: SparseMatrix, first: number, end: number, x: Float64Array): void {
  let sum = 0;
  for (let entry = first, at = width * first; entry < end; entry++, at += width) {
    const column = width * indices[entry];
    sum += values[at] * x[column] + values[at + 1] * x[column + 1];
    if (width === 3) sum += values[at + 2] * x[column + 2];
  }
  rest[0] -= sum;
}

/** Takes the product of x with some entries of a row from `rest`. */
function subtractEntries(matrix: SparseMatrix, first: number, end: number, x: Float64Array): void {
  const { height, width } = matrix;
  if (height !== width) (width === 1 ? subtractColumns : subtractRows)(matrix, first, end, x);
  else if (height === 3) subtract3x3(matrix, first, end, x);
  else if (height === 2) subtract2x2(matrix, first, end, x);
  else rest[0] += subtractScalars(matrix, first, end, x);
}

function readRest(vector: Float64Array, row: number, size: number): void {
  for (let k = 0; k < size; k++) rest[k] = vector[size * row + k];
}

function writeRest(vector: Float64Array, row: number, size: number): void {
  for (let k = 0; k < size; k++) vector[size * row + k] = rest[k];
}

/** A component of the inverse of a row's diagonal block times `rest`. */
function solvedRest(inverses: Float64Array, row: number, size: number, component: number): number {
  const first = size * (size * row + component);
  let sum = 0;
  for (let k = 0; k < size; k++) sum += inverses[first + k] * rest[k];
  return sum;
}

/** y = b − A x, where y may be b. */
function subtractProduct(
  from: number,
  to: number,
  y: Float64Array,
  b: Float64Array,
  A: SparseMatrix,
  x: Float64Array,
): void {
  const { starts, height, width } = A;
  if (height * width === 1) {
    for (let row = from; row < to; row++) y[row] = b[row] + subtractScalars(A, starts[row], starts[row + 1], x);
    return;
  }
  for (let row = from; row < to; row++) {
    readRest(b, row, height);
    subtractEntries(A, starts[row], starts[row + 1], x);
    writeRest(y, row, height);
  }
}

/** A matrix of scalars, with what it makes of a uniform function. */
export interface LevelledMatrix {
  matrix: SparseMatrix;
  /** The coefficients of the function 1, and the matrix's product with them. */
  unit: Float64Array;
  rowSums: Float64Array;
  /** For each row, a column whose coefficient is the function's value nearby. */
  references: Int32Array;
}

/** y = b − A x, from the differences of x within each row. A level of x then adds no rounding. */
function subtractDifferences(
  from: number,
  to: number,
  y: Float64Array,
  b: Float64Array,
  A: LevelledMatrix,
  x: Float64Array,
): void {
  const {
    matrix: { starts, indices, values },
    unit,
    rowSums,
    references,
  } = A;
  for (let row = from; row < to; row++) {
    const level = x[references[row]];
    let sum = rowSums[row] * level;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
      sum += values[entry] * (x[indices[entry]] - level * unit[indices[entry]]);
    y[row] = b[row] - sum;
  }
}

/** One sweep down from x = 0. It begins the residual, and `finishResidual` adds the entries that it has not read. */
function sweepDown(
  from: number,
  to: number,
  smoother: Smoother,
  x: Float64Array,
  b: Float64Array,
  residual: Float64Array,
): void {
  const { matrix, inverses, splits } = smoother;
  const size = matrix.height;
  if (size === 1) {
    for (let row = from; row < to; row++) {
      residual[row] = b[row] + subtractScalars(matrix, splits[3 * row], splits[3 * row + 1], x);
      x[row] = inverses[row] * residual[row];
    }
    return;
  }
  for (let row = from; row < to; row++) {
    readRest(b, row, size);
    subtractEntries(matrix, splits[3 * row], splits[3 * row + 1], x);
    writeRest(residual, row, size);
    for (let k = 0; k < size; k++) x[size * row + k] = solvedRest(inverses, row, size, k);
  }
}

function finishResidual(
  from: number,
  to: number,
  { matrix, splits }: Smoother,
  x: Float64Array,
  residual: Float64Array,
): void {
  const { starts, height: size } = matrix;
  for (let row = from; row < to; row++) {
    readRest(residual, row, size);
    if (starts[row] < splits[3 * row]) subtractEntries(matrix, starts[row], splits[3 * row], x);
    subtractEntries(matrix, splits[3 * row + 1], starts[row + 1], x);
    writeRest(residual, row, size);
  }
}

/** One sweep up. `old` is a copy of x. */
function sweepUp(
  from: number,
  to: number,
  smoother: Smoother,
  x: Float64Array,
  b: Float64Array,
  old: Float64Array,
): void {
  const { matrix, inverses, splits } = smoother;
  const { starts, height: size } = matrix;
  for (let row = to - 1; row >= from; row--) {
    const first = splits[3 * row];
    const end = splits[3 * row + 2];
    readRest(b, row, size);
    if (starts[row] < first) subtractEntries(matrix, starts[row], first, old);
    subtractEntries(matrix, first, end, x);
    if (end < starts[row + 1]) subtractEntries(matrix, end, starts[row + 1], old);
    for (let k = 0; k < size; k++) x[size * row + k] += solvedRest(inverses, row, size, k);
  }
}

/** y = a P x + keep × y, where the scalars of P act on each of so many components, and `keep` is 0 or 1. */
function transfer(
  from: number,
  to: number,
  y: Float64Array,
  keep: number,
  a: number,
  P: SparseMatrix,
  x: Float64Array,
  components: number,
): void {
  const { starts, indices, values } = P;
  for (let row = from; row < to; row++) {
    let u = 0;
    let v = 0;
    let w = 0;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      const column = components * indices[entry];
      const weight = values[entry];
      u += weight * x[column];
      if (components > 1) v += weight * x[column + 1];
      if (components > 2) w += weight * x[column + 2];
    }
    const at = components * row;
    y[at] = a * u + (keep ? y[at] : 0);
    if (components > 1) y[at + 1] = a * v + (keep ? y[at + 1] : 0);
    if (components > 2) y[at + 2] = a * w + (keep ? y[at + 2] : 0);
  }
}

export const LOOPS = {
  subtractProduct,
  subtractDifferences,
  sweepDown,
  finishResidual,
  sweepUp,
  transfer,
  setMultiple,
  addMultiple,
  dot,
  overlaps,
  addCombination,
};

/**
 * Each loop as a task of a team, which takes only numbers. So an object goes by its number, and the bits of `isObject`
 * tell which arguments are such.
 */
export function loopTasks(objectOf: (number: number) => unknown): Task[] {
  return Object.values(LOOPS).map((loop): Task => {
    const call = loop as (...values: unknown[]) => number | undefined;
    return (from, to, isObject, ...values) =>
      call(from, to, ...values.map((value, k) => ((isObject >> k) & 1 ? objectOf(value) : value)));
  });
}
