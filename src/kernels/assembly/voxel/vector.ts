import { Level, NODE, accumulate, addTo, endNode, firstNode, total } from './level';

export function clearNodes(from: usize, to: usize, x: usize): void {
  for (let i = from; i < to; i += NODE) v128.store(x + i, f32x4.splat(0));
}

/** Clears an array, whose room is a whole number of vectors. */
export function clearBytes(_: Level, start: usize, bytes: usize): void {
  clearNodes(0, bytes, start);
}

function copyBytes(target: usize, source: usize, bytes: usize): void {
  let done: usize = 0;
  for (; done + 16 <= bytes; done += 16) v128.store(target + done, v128.load(source + done));
  for (; done < bytes; done++) store<u8>(target + done, load<u8>(source + done));
}

/** Fills the halo of an array with `width` bytes a node from the planes at `below` and `above`, unless these are 0. */
export function fillHalo(level: Level, array: usize, width: usize, below: usize, above: usize): void {
  const first = firstNode(level, 0) / NODE;
  const end = endNode(level) / NODE;
  if (below) copyBytes(array + width, below, (first - 1) * width);
  if (above) copyBytes(array + end * width, above, (firstNode(level, level.planes + 1) / NODE - end) * width);
}

/** y ← a x + b y */
export function combine(level: Level, a: f32, x: usize, b: f32, y: usize): void {
  const a4 = f32x4.splat(a);
  const b4 = f32x4.splat(b);
  for (let i = firstNode(level, 0), end = endNode(level); i < end; i += NODE) {
    v128.store(y + i, f32x4.add(f32x4.mul(a4, v128.load(x + i)), f32x4.mul(b4, v128.load(y + i))));
  }
}

/** y ← a x + b y + c z, halo included. */
export function combineThree(level: Level, a: f32, x: usize, b: f32, y: usize, c: f32, z: usize): void {
  const a4 = f32x4.splat(a);
  const b4 = f32x4.splat(b);
  const c4 = f32x4.splat(c);
  for (let i = NODE, end = firstNode(level, level.planes + 1); i < end; i += NODE) {
    const others = f32x4.add(f32x4.mul(a4, v128.load(x + i)), f32x4.mul(c4, v128.load(z + i)));
    v128.store(y + i, f32x4.add(others, f32x4.mul(b4, v128.load(y + i))));
  }
}

/** x ← x + a w + b z, and then w ← c w + d z. */
export function advance(level: Level, x: usize, w: usize, z: usize, a: f32, b: f32, c: f32, d: f32): void {
  const a4 = f32x4.splat(a);
  const b4 = f32x4.splat(b);
  const c4 = f32x4.splat(c);
  const d4 = f32x4.splat(d);
  for (let i = firstNode(level, 0), end = endNode(level); i < end; i += NODE) {
    const direction = v128.load(w + i);
    const newest = v128.load(z + i);
    addTo(x + i, f32x4.add(f32x4.mul(a4, direction), f32x4.mul(b4, newest)));
    v128.store(w + i, f32x4.add(f32x4.mul(c4, direction), f32x4.mul(d4, newest)));
  }
}

export function dot(level: Level, x: usize, y: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, 0), end = endNode(level); i < end; i += NODE) {
    sums = accumulate(sums, f32x4.mul(v128.load(x + i), v128.load(y + i)));
  }
  return total(sums);
}
