import { Level, NODE, accumulate, firstNode, total } from './level';

export function clear(from: i32, to: i32, level: Level, x: usize): void {
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    v128.store(x + i, f32x4.splat(0));
  }
}

/** z ← a x + b y + c z */
export function combine(from: i32, to: i32, level: Level, a: f32, x: usize, b: f32, y: usize, c: f32, z: usize): void {
  const a4 = f32x4.splat(a);
  const b4 = f32x4.splat(b);
  const c4 = f32x4.splat(c);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const sum = f32x4.add(f32x4.mul(a4, v128.load(x + i)), f32x4.mul(b4, v128.load(y + i)));
    v128.store(z + i, f32x4.add(sum, f32x4.mul(c4, v128.load(z + i))));
  }
}

export function dot(from: i32, to: i32, level: Level, x: usize, y: usize): f64 {
  let sums = f64x2.splat(0);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    sums = accumulate(sums, f32x4.mul(v128.load(x + i), v128.load(y + i)));
  }
  return total(sums);
}
