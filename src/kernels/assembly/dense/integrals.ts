// Element integrals. A table holds basis functions at quadrature points: one column a point.
import { addPacked, pack } from './product';
import { addMultiple, addTo, entry, setMultiple } from './vector';

/** The chain rule: target[:, q] = Σ_a factors[q + a × points] × tables_a[:, q], for `count` consecutive tables. */
export function combineTables(target: usize, tables: usize, count: i32, factors: usize, rows: i32, points: i32): void {
  for (let q = 0; q < points; q++) {
    const column = entry(target, q * rows);
    setMultiple(column, load<f64>(entry(factors, q)), entry(tables, q * rows), rows);
    for (let a = 1; a < count; a++) {
      addMultiple(column, load<f64>(entry(factors, q + a * points)), entry(tables, (q + a * points) * rows), rows);
    }
  }
}

/**
 * tile += A diag(weights) Bᵀ; with `lower`, on the lower triangle only. The tile has stride rows + 3 and three spare
 * columns. `packs` is scratch for (rows + columns + 6) × points entries.
 */
export function addWeightedProduct(
  tile: usize,
  a: usize,
  rows: i32,
  b: usize,
  columns: i32,
  weights: usize,
  points: i32,
  lower: bool,
  packs: usize,
): void {
  const packedB = entry(packs, (rows + 3) * points);
  pack(packs, a, rows, rows, points, 1, 0);
  pack(packedB, b, columns, columns, points, 1, weights);
  addPacked(tile, rows + 3, packs, packedB, rows, columns, points, lower);
}

/**
 * Adds a tile to a matrix, whose steps between rows and between columns may be exchanged to add the transpose.
 * With `lower` the tile is symmetric, and only its lower triangle is read.
 */
export function addTile(
  target: usize,
  rowStep: i32,
  columnStep: i32,
  tile: usize,
  rows: i32,
  columns: i32,
  lower: bool,
): void {
  for (let j = 0; j < columns; j++) {
    const source = entry(tile, j * (rows + 3));
    for (let i = lower ? j : 0; i < rows; i++) {
      const value = load<f64>(entry(source, i));
      addTo(entry(target, i * rowStep + j * columnStep), value);
      if (lower && i > j) addTo(entry(target, j * rowStep + i * columnStep), value);
    }
  }
}
