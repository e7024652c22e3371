// One front's share of a solve, in place on the global vector x. `local` is scratch for `size` entries.
import { addMultiple, dot, entry, gather, scatter, subtractProduct } from './vector';

/** x ← L⁻¹ P x. An equation that pivoting has moved takes the place of the unknown in its row. */
export function solveForward(
  x: usize,
  lower: usize,
  size: i32,
  pivots: i32,
  unknowns: usize,
  equations: usize,
  local: usize,
): void {
  gather(local, x, equations, size);
  for (let j = 0; j < pivots; j++) {
    addMultiple(entry(local, j + 1), -load<f64>(entry(local, j)), entry(lower, j + 1 + j * size), pivots - j - 1);
  }
  subtractProduct(entry(local, pivots), entry(lower, pivots), size, local, 1, size - pivots, pivots);
  scatter(x, local, unknowns, size);
}

/** x ← U⁻¹ x. With `upper` = 0 the front was symmetric, and U = D Lᵀ. */
export function solveBackward(
  x: usize,
  lower: usize,
  upper: usize,
  size: i32,
  pivots: i32,
  unknowns: usize,
  local: usize,
): void {
  gather(local, x, unknowns, size);
  for (let j = pivots - 1; j >= 0; j--) {
    const diagonal = j + j * size;
    const inversePivot = load<f64>(entry(lower, diagonal));
    const known = dot(entry(upper ? upper : lower, diagonal + 1), entry(local, j + 1), size - j - 1);
    const value = load<f64>(entry(local, j));
    store<f64>(entry(local, j), upper ? inversePivot * (value - known) : inversePivot * value - known);
  }
  scatter(x, local, unknowns, pivots);
}
