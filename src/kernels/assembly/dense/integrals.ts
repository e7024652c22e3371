// Element integrals. A table holds basis functions at quadrature points: one column a point.
import { addPacked, pack } from './product';
import { addMultiple, entry, setMultiple } from './vector';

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

/** Copies a tile without its spare rows. With `lower` it is symmetric, and only its lower triangle is read. */
export function storeTile(target: usize, tile: usize, rows: i32, columns: i32, lower: bool): void {
  for (let j = 0; j < columns; j++) {
    const column = entry(target, j * rows);
    setMultiple(column, 1, entry(tile, j * (rows + 3)), rows);
    for (let i = 0; lower && i < j; i++) store<f64>(entry(column, i), load<f64>(entry(tile, j + i * (rows + 3))));
  }
}
