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

/** A sketch has 2⁹ pairs of entries. */
const SKETCH_BITS: u32 = 9;

/** Scrambles a number by two multiplications. Its high bits are the most random. */
function hash(number: u32): u32 {
  const mixed = number * 0x9e3779b1;
  return (mixed ^ (mixed >> 15)) * 0x85ebca6b;
}

/**
 * `change` held x less the last image, and becomes the change of the image. Each pair of the residual image − x is
 * added, with a random sign, to a random pair of the sketch that belongs to the range.
 */
export function recordChange(
  from: usize,
  to: usize,
  image: usize,
  x: usize,
  change: usize,
  seed: u32,
  pairsPerRange: usize,
  sketches: usize,
): void {
  const sketch = sketches + ((from / pairsPerRange) << (SKETCH_BITS + 4));
  for (let i = from; i < to; i++) {
    const residual = f64x2.sub(v128.load(image + 16 * i), v128.load(x + 16 * i));
    narrow(change, i, f64x2.add(widen(change, i), residual));
    const random = hash(seed + <u32>i);
    const entry = sketch + 16 * <usize>(random >> (32 - SKETCH_BITS));
    const sign = i64x2.splat((<u64>(random >> (31 - SKETCH_BITS))) << 63);
    v128.store(entry, f64x2.add(v128.load(entry), v128.xor(residual, sign)));
  }
}

/**
 * Sets both the image and x to image − Σ weights[k] changes[k], and `shift` to how far the image moved. Returns the
 * square of how far x moved.
 */
export function mixChanges(
  from: usize,
  to: usize,
  image: usize,
  x: usize,
  changes: usize,
  weights: usize,
  count: usize,
  shift: usize,
): f64 {
  let sums = f64x2.splat(0);
  for (let i = from; i < to; i++) {
    let moved = f64x2.splat(0);
    for (let k: usize = 0; k < count; k++) {
      moved = f64x2.sub(moved, f64x2.mul(v128.load64_splat(weights + 8 * k), widen(load<u32>(changes + 4 * k), i)));
    }
    narrow(shift, i, moved);
    const next = f64x2.add(v128.load(image + 16 * i), moved);
    sums = addSquare(sums, f64x2.sub(next, v128.load(x + 16 * i)));
    v128.store(x + 16 * i, next);
    v128.store(image + 16 * i, next);
  }
  return total(sums);
}
