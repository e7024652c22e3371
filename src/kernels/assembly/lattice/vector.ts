// Loops over whole states, whose ranges count pairs of entries. Histories are kept in f32: they only steer.

export function addSquare(sum: v128, value: v128): v128 {
  return f64x2.add(sum, f64x2.mul(value, value));
}

export function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function widen(singles: usize, i: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(singles + 8 * i));
}

function narrow(singles: usize, i: usize, value: v128): void {
  v128.store64_lane(singles + 8 * i, f32x4.demote_f64x2_zero(value), 0);
}

/** x ← (x + y)/2 */
export function average(from: usize, to: usize, x: usize, y: usize): void {
  const half = f64x2.splat(0.5);
  for (let at = 16 * from; at < 16 * to; at += 16) {
    v128.store(x + at, f64x2.mul(half, f64x2.add(v128.load(x + at), v128.load(y + at))));
  }
}

export function dotSingles(from: usize, to: usize, x: usize, y: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = from; i < to; i++) sums = f64x2.add(sums, f64x2.mul(widen(x, i), widen(y, i)));
  return total(sums);
}

/**
 * The residual becomes image − x, and `residualChange` how much it changed. `imageChange` held the last step of x,
 * and becomes the change of its image. Returns the square of that step.
 */
export function recordChanges(
  from: usize,
  to: usize,
  image: usize,
  x: usize,
  residual: usize,
  residualChange: usize,
  imageChange: usize,
): f64 {
  let sums = f64x2.splat(0);
  for (let i = from; i < to; i++) {
    const now = f64x2.sub(v128.load(image + 16 * i), v128.load(x + 16 * i));
    const change = f64x2.sub(now, widen(residual, i));
    const step = widen(imageChange, i);
    narrow(residual, i, now);
    narrow(residualChange, i, change);
    narrow(imageChange, i, f64x2.add(step, change));
    sums = addSquare(sums, step);
  }
  return total(sums);
}

/** Sets both the image and x to image − Σ weights[k] changes[k], and `step` to how far x moved. */
export function mixChanges(
  from: usize,
  to: usize,
  image: usize,
  x: usize,
  changes: usize,
  weights: usize,
  count: usize,
  step: usize,
): void {
  for (let i = from; i < to; i++) {
    let next = v128.load(image + 16 * i);
    for (let k: usize = 0; k < count; k++) {
      next = f64x2.sub(next, f64x2.mul(v128.load64_splat(weights + 8 * k), widen(load<u32>(changes + 4 * k), i)));
    }
    narrow(step, i, f64x2.sub(next, v128.load(x + 16 * i)));
    v128.store(x + 16 * i, next);
    v128.store(image + 16 * i, next);
  }
}
