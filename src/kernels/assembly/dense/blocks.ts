// One square block B of a matrix, acting on the global vectors at `unknowns`. `local` is scratch for 2 × count entries.
import { addTo, clear, dot, entry, gather, indexAt, subtractProduct } from './vector';

/** Returns the address of −B x. */
function negatedProduct(block: usize, count: i32, unknowns: usize, x: usize, local: usize): usize {
  const product = entry(local, count);
  gather(local, x, unknowns, count);
  clear(product, count);
  subtractProduct(product, block, count, local, 1, count, count);
  return product;
}

/** y −= B x */
export function subtractBlockProduct(
  y: usize,
  block: usize,
  count: i32,
  unknowns: usize,
  x: usize,
  local: usize,
): void {
  const product = negatedProduct(block, count, unknowns, x, local);
  for (let i = 0; i < count; i++) addTo(entry(y, indexAt(unknowns, i)), load<f64>(entry(product, i)));
}

/** yᵀ B x */
export function blockEnergy(y: usize, block: usize, count: i32, unknowns: usize, x: usize, local: usize): f64 {
  const product = negatedProduct(block, count, unknowns, x, local);
  gather(local, y, unknowns, count);
  return -dot(local, product, count);
}

/** maxima[i] = max(maxima[i], |B_ij| weights[j]), for the rows whose own weight is zero. */
export function blockRowMaxima(
  maxima: usize,
  block: usize,
  count: i32,
  unknowns: usize,
  weights: usize,
  local: usize,
): void {
  gather(local, weights, unknowns, count);
  for (let i = 0; i < count; i++) {
    if (load<f64>(entry(local, i)) != 0) continue;
    const target = entry(maxima, indexAt(unknowns, i));
    let largest = load<f64>(target);
    for (let j = 0; j < count; j++) {
      const size = abs(load<f64>(entry(block, i + j * count))) * load<f64>(entry(local, j));
      if (size > largest) largest = size;
    }
    store<f64>(target, largest);
  }
}
