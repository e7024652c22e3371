// Sparse matrices in compressed rows. Their arrays are shared between threads, and lie outside any WebAssembly memory,
// so that only the machine limits their size.
import { traceOf } from './freedom.js';

/** Each entry is a small block of this shape, stored row by row. */
export interface BlockShape {
  height: number;
  width: number;
}

export interface SparseMatrix extends BlockShape {
  /** Counted in blocks. */
  rows: number;
  columns: number;
  /** The entries of row i are those from starts[i] to starts[i + 1]. Their `indices` are their columns, and rise. */
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

export const SCALAR: BlockShape = { height: 1, width: 1 };

export const sharedFloats = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedIntegers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

function filledWith<View extends Float64Array | Int32Array>(room: View, values: ArrayLike<number>): View {
  room.set(values);
  return room;
}
const shareFloats = (values: ArrayLike<number>): Float64Array => filledWith(sharedFloats(values.length), values);
export const shareIntegers = (values: ArrayLike<number>): Int32Array =>
  filledWith(sharedIntegers(values.length), values);

/** The first entry of a row whose column is at least this, or else the end of the row. */
export function entryFrom({ starts, indices }: SparseMatrix, row: number, column: number): number {
  let low = starts[row];
  let high = starts[row + 1];
  while (low < high) {
    const middle = low + ((high - low) >> 1);
    if (indices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** −1 if the matrix has no such entry. */
export function entryIndex(matrix: SparseMatrix, row: number, column: number): number {
  const entry = entryFrom(matrix, row, column);
  return entry < matrix.starts[row + 1] && matrix.indices[entry] === column ? entry : -1;
}

/** The block on the diagonal, as a view. It is zero if the row has none. */
export function diagonalBlock(matrix: SparseMatrix, row: number): Float64Array {
  const [entry, size] = [entryIndex(matrix, row, row), matrix.height * matrix.width];
  return entry < 0 ? new Float64Array(size) : matrix.values.subarray(size * entry, size * (entry + 1));
}

/** The mean of the entries on the diagonal of a row's square block. */
export function meanDiagonal(matrix: SparseMatrix, row: number): number {
  const [entry, size] = [entryIndex(matrix, row, row), matrix.height];
  return entry < 0 ? 0 : traceOf(matrix.values, size * size * entry, size) / size;
}

/** A list of numbers that grows at its end. */
export class GrowingList<View extends Float64Array | Int32Array> {
  length = 0;
  array: View;

  constructor(private readonly kind: new (length: number) => View) {
    this.array = new kind(1024);
  }

  /** Adds this many entries, and returns the place of the first. `array` may be another afterwards. */
  extend(count: number): number {
    if (this.length + count > this.array.length)
      this.array = filledWith(new this.kind(2 * (this.length + count)), this.array);
    this.length += count;
    return this.length - count;
  }

  push(value: number): void {
    const place = this.extend(1);
    this.array[place] = value;
  }

  get view(): View {
    return this.array.subarray(0, this.length) as View;
  }
}

/** Sums the entries of one row, which may come in any order and more than once. */
export class RowSums {
  /** The block of column j starts at j × its size. */
  readonly sums: Float64Array;
  private readonly isUsed: Uint8Array;
  private readonly used: Int32Array;
  private count = 0;

  constructor(
    columns: number,
    private readonly size: number,
  ) {
    this.sums = new Float64Array(columns * size);
    this.isUsed = new Uint8Array(columns);
    this.used = new Int32Array(columns);
  }

  /** Adds a multiple of the block that starts at `first` in `values`. */
  addBlock(column: number, factor: number, values: Float64Array, first: number): void {
    const { sums, size } = this;
    this.use(column);
    for (let k = 0; k < size; k++) sums[size * column + k] += factor * values[first + k];
  }

  add(column: number, value: number): void {
    this.use(column);
    this.sums[column] += value;
  }

  /** Appends the row to a matrix's lists, and begins the next. */
  moveTo(indices: GrowingList<Int32Array>, values: GrowingList<Float64Array>): void {
    const { sums, size, count } = this;
    const columns = this.used.subarray(0, count).sort();
    const first = indices.extend(count);
    let next = values.extend(size * count);
    for (let k = 0; k < count; k++) {
      const column = (indices.array[first + k] = columns[k]);
      this.isUsed[column] = 0;
      for (let at = size * column; at < size * (column + 1); at++) {
        values.array[next++] = sums[at];
        sums[at] = 0;
      }
    }
    this.count = 0;
  }

  private use(column: number): void {
    if (this.isUsed[column]) return;
    this.isUsed[column] = 1;
    this.used[this.count++] = column;
  }
}

/** Builds a matrix from the top down. */
export function byRows(
  rows: number,
  columns: number,
  { height, width }: BlockShape,
  fill: (row: number, sums: RowSums) => void,
): SparseMatrix {
  const sums = new RowSums(columns, height * width);
  const [indices, values] = [new GrowingList<Int32Array>(Int32Array), new GrowingList<Float64Array>(Float64Array)];
  const starts = sharedIntegers(rows + 1);
  for (let row = 0; row < rows; row++) {
    fill(row, sums);
    sums.moveTo(indices, values);
    starts[row + 1] = indices.length;
  }
  return {
    rows,
    columns,
    height,
    width,
    starts,
    indices: shareIntegers(indices.view),
    values: shareFloats(values.view),
  };
}

/** Adds a multiple of a row of a matrix. */
export function addRow(sums: RowSums, factor: number, matrix: SparseMatrix, row: number): void {
  const { starts, indices, values, height, width } = matrix;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++)
    sums.addBlock(indices[entry], factor, values, height * width * entry);
}

/** For lists that lie end to end: the lists that hold each item, and the item's `places` in them. */
export function invertedLists(
  listStarts: Int32Array,
  items: Int32Array,
  itemCount: number,
): { starts: Int32Array; lists: Int32Array; places: Int32Array } {
  const starts = new Int32Array(itemCount + 1);
  for (let place = 0; place < items.length; place++) starts[items[place] + 1]++;
  for (let item = 0; item < itemCount; item++) starts[item + 1] += starts[item];
  const [next, lists, places] = [starts.slice(), new Int32Array(items.length), new Int32Array(items.length)];
  for (let list = 0; list + 1 < listStarts.length; list++) {
    for (let place = listStarts[list]; place < listStarts[list + 1]; place++) {
      lists[next[items[place]]] = list;
      places[next[items[place]]++] = place;
    }
  }
  return { starts, lists, places };
}

/** Of a matrix of scalars. */
export function sparseTranspose(matrix: SparseMatrix): SparseMatrix {
  const { starts, lists, places } = invertedLists(matrix.starts, matrix.indices, matrix.columns);
  const values = sharedFloats(places.length);
  for (let entry = 0; entry < places.length; entry++) values[entry] = matrix.values[places[entry]];
  return {
    rows: matrix.columns,
    columns: matrix.rows,
    ...SCALAR,
    starts: shareIntegers(starts),
    indices: shareIntegers(lists),
    values,
  };
}
