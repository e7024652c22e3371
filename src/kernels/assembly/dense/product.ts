import { entry } from './vector';

/**
 * Copies `rows` × `depth` entries into strips of four rows, padded with zeros, so that the product reads them in order.
 * Column t is multiplied by `sign` and, unless `weights` is 0, by weights[t].
 */
export function pack(target: usize, a: usize, stride: i32, rows: i32, depth: i32, sign: f64, weights: usize): void {
  const whole = rows & ~3;
  for (let t = 0; t < depth; t++) {
    const scalar = weights ? sign * load<f64>(entry(weights, t)) : sign;
    const factor = f64x2.splat(scalar);
    const column = entry(a, t * stride);
    let to = entry(target, 4 * t);
    for (let i = 0; i < whole; i += 4) {
      v128.store(to, f64x2.mul(factor, v128.load(entry(column, i))));
      v128.store(to, f64x2.mul(factor, v128.load(entry(column, i), 16)), 16);
      to = entry(to, 4 * depth);
    }
    if (whole == rows) continue;
    for (let i = 0; i < 4; i++) {
      store<f64>(entry(to, i), whole + i < rows ? scalar * load<f64>(entry(column, whole + i)) : 0);
    }
  }
}

function addPair(address: usize, top: v128, bottom: v128): void {
  v128.store(address, f64x2.add(v128.load(address), top));
  v128.store(address, f64x2.add(v128.load(address, 16), bottom), 16);
}

/**
 * C += A Bᵀ for packed A and B, in 4 × 4 tiles that stay in registers; with `lower`, only the tiles that reach the
 * lower triangle. C needs three spare rows and columns, to which zeros are added.
 */
export function addPacked(
  c: usize,
  stride: i32,
  a: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  lower: bool,
): void {
  for (let j = 0; j < columns; j += 4) {
    const strip = entry(b, j * depth);
    const stripEnd = entry(strip, 4 * depth);
    for (let i = lower ? j : 0; i < rows; i += 4) {
      let top0 = f64x2.splat(0);
      let top1 = top0;
      let top2 = top0;
      let top3 = top0;
      let bottom0 = top0;
      let bottom1 = top0;
      let bottom2 = top0;
      let bottom3 = top0;
      let left = entry(a, i * depth);
      let right = strip;
      do {
        const top = v128.load(left);
        const bottom = v128.load(left, 16);
        let factor = v128.load64_splat(right);
        top0 = f64x2.add(top0, f64x2.mul(top, factor));
        bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 8);
        top1 = f64x2.add(top1, f64x2.mul(top, factor));
        bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 16);
        top2 = f64x2.add(top2, f64x2.mul(top, factor));
        bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 24);
        top3 = f64x2.add(top3, f64x2.mul(top, factor));
        bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
        left += 32;
        right += 32;
      } while (right != stripEnd);
      const tile = entry(c, i + j * stride);
      addPair(tile, top0, bottom0);
      addPair(entry(tile, stride), top1, bottom1);
      addPair(entry(tile, 2 * stride), top2, bottom2);
      addPair(entry(tile, 3 * stride), top3, bottom3);
    }
  }
}
