// One square block B of a matrix: `values` holds its tiles, and `layout` says where they stand (see `Block`).
// It acts on the global vectors at `unknowns`. `local` is scratch for 2 × count entries.
import { addTo, clear, dot, entry, gather, indexAt, subtractProduct } from './vector';

/** One record of a layout, which is the number of tiles followed by these. */
@unmanaged
class Tile {
  row: i32;
  column: i32;
  /** The shape in which it is stored. If `transposed`, its stored rows are columns of the block. */
  rows: i32;
  columns: i32;
  offset: i32;
  transposed: i32;
}

function tileAt(layout: usize, index: i32): Tile {
  return changetype<Tile>(layout + 4 + <usize>index * offsetof<Tile>());
}

/** Returns the address of −B x. */
function negatedProduct(values: usize, layout: usize, count: i32, unknowns: usize, x: usize, local: usize): usize {
  const product = entry(local, count);
  gather(local, x, unknowns, count);
  clear(product, count);
  for (let t = 0; t < load<i32>(layout); t++) {
    const tile = tileAt(layout, t);
    const stored = entry(values, tile.offset);
    const source = entry(local, tile.column);
    const target = entry(product, tile.row);
    const rows = tile.rows;
    if (tile.transposed) {
      for (let j = 0; j < tile.columns; j++) addTo(entry(target, j), -dot(entry(stored, j * rows), source, rows));
    } else {
      subtractProduct(target, stored, rows, source, 1, rows, tile.columns);
    }
  }
  return product;
}

/** y −= B x */
export function subtractBlockProduct(
  y: usize,
  values: usize,
  layout: usize,
  count: i32,
  unknowns: usize,
  x: usize,
  local: usize,
): void {
  const product = negatedProduct(values, layout, count, unknowns, x, local);
  for (let i = 0; i < count; i++) addTo(entry(y, indexAt(unknowns, i)), load<f64>(entry(product, i)));
}

/** yᵀ B x */
export function blockEnergy(
  y: usize,
  values: usize,
  layout: usize,
  count: i32,
  unknowns: usize,
  x: usize,
  local: usize,
): f64 {
  const product = negatedProduct(values, layout, count, unknowns, x, local);
  gather(local, y, unknowns, count);
  return -dot(local, product, count);
}

export function addBlockDiagonal(diagonal: usize, values: usize, layout: usize, unknowns: usize): void {
  for (let t = 0; t < load<i32>(layout); t++) {
    const tile = tileAt(layout, t);
    if (tile.row != tile.column) continue;
    for (let i = 0; i < tile.rows; i++) {
      const value = load<f64>(entry(values, tile.offset + i * (tile.rows + 1)));
      addTo(entry(diagonal, indexAt(unknowns, tile.row + i)), value);
    }
  }
}

/** maxima[i] = max(maxima[i], |B_ij| weights[j]), for the rows whose own weight is zero. */
export function blockRowMaxima(
  maxima: usize,
  values: usize,
  layout: usize,
  count: i32,
  unknowns: usize,
  weights: usize,
  local: usize,
): void {
  gather(local, weights, unknowns, count);
  for (let t = 0; t < load<i32>(layout); t++) {
    const tile = tileAt(layout, t);
    const height = tile.transposed ? tile.columns : tile.rows;
    const width = tile.transposed ? tile.rows : tile.columns;
    const rowStep = tile.transposed ? tile.rows : 1;
    const columnStep = tile.transposed ? 1 : tile.rows;
    const factors = entry(local, tile.column);
    for (let i = 0; i < height; i++) {
      if (load<f64>(entry(local, tile.row + i)) != 0) continue;
      const source = entry(values, tile.offset + i * rowStep);
      const target = entry(maxima, indexAt(unknowns, tile.row + i));
      let largest = v128.load64_splat(target);
      for (let j = 0; j < width; j++) {
        const size = abs(load<f64>(entry(source, j * columnStep))) * load<f64>(entry(factors, j));
        largest = f64x2.pmax(largest, f64x2.splat(size));
      }
      store<f64>(target, f64x2.extract_lane(largest, 0));
    }
  }
}

/**
 * front[slots, slots] += S B S, where slots = slotOf[unknowns] and a negative one marks a fixed unknown.
 * A front has the stride size + 3; a symmetric one takes its lower triangle only.
 */
export function addBlock(
  front: usize,
  size: i32,
  values: usize,
  layout: usize,
  count: i32,
  unknowns: usize,
  slotOf: usize,
  scales: usize,
  symmetric: bool,
  local: usize,
): void {
  const slots = entry(local, count);
  gather(local, scales, unknowns, count);
  for (let i = 0; i < count; i++) store<i32>(slots + 4 * <usize>i, indexAt(slotOf, indexAt(unknowns, i)));
  for (let t = 0; t < load<i32>(layout); t++) {
    const tile = tileAt(layout, t);
    const height = tile.transposed ? tile.columns : tile.rows;
    const width = tile.transposed ? tile.rows : tile.columns;
    const rowStep = tile.transposed ? tile.rows : 1;
    const columnStep = tile.transposed ? 1 : tile.rows;
    const rowSlots = slots + 4 * <usize>tile.row;
    const rowScales = entry(local, tile.row);
    for (let j = 0; j < width; j++) {
      const column = indexAt(slots, tile.column + j);
      if (column < 0) continue;
      const target = entry(front, column * (size + 3));
      const source = entry(values, tile.offset + j * columnStep);
      const scale = load<f64>(entry(local, tile.column + j));
      const firstRow = symmetric ? column : 0;
      for (let i = 0; i < height; i++) {
        // What does not belong goes to a spare row, which is cheaper than a branch.
        const row = indexAt(rowSlots, i);
        const value = scale * load<f64>(entry(rowScales, i)) * load<f64>(entry(source, i * rowStep));
        addTo(entry(target, select<i32>(row, size + (i & 1), row >= firstRow)), value);
      }
    }
  }
}
