import { Level, NODE, entry, firstNode } from './level';
import { graphPull, gridPull } from './stencil';
import { clear } from './vector';

/** One Gauss–Seidel sweep for A x = b. */
export function sweep(from: i32, to: i32, level: Level, x: usize, b: usize, backwards: bool): void {
  const linkStart = level.linkStart;
  const links = level.links;
  const inverse = level.inverse;
  const wx = level.weights;
  const wy = wx + level.bytes;
  const wz = wy + level.bytes;
  const zero = f32x4.splat(0);
  const step = backwards ? -NODE : NODE;
  const start = backwards ? firstNode(level, to) - NODE : firstNode(level, from);
  const end = backwards ? firstNode(level, from) - NODE : firstNode(level, to);
  for (let i = start; i != end; i += step) {
    const given = v128.load(b + i);
    const sum = linkStart
      ? inline.always(graphPull(given, linkStart, links, wx, x, i, zero, false))
      : inline.always(gridPull(given, links, wx, wy, wz, x, i, zero, false));
    v128.store(x + i, f32x4.mul(v128.load(inverse + i), sum));
  }
}

/** Sums b − A x over each aggregate. `from` is even. */
export function restrict(from: i32, to: i32, level: Level, x: usize, b: usize, coarse: Level, sums: usize): void {
  const linkStart = level.linkStart;
  const links = level.links;
  const leak = level.leak;
  const parent = level.parent;
  const wx = level.weights;
  const wy = wx + level.bytes;
  const wz = wy + level.bytes;
  clear(from >> 1, (to + 1) >> 1, coarse, sums);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const own = v128.load(x + i);
    const unlinked = f32x4.sub(v128.load(b + i), f32x4.mul(v128.load(leak + i), own));
    const residual = linkStart
      ? inline.always(graphPull(unlinked, linkStart, links, wx, x, i, own, true))
      : inline.always(gridPull(unlinked, links, wx, wy, wz, x, i, own, true));
    const sum = sums + entry(parent, i);
    v128.store(sum, f32x4.add(v128.load(sum), residual));
  }
}

/** Adds a multiple of each aggregate's correction to its nodes. */
export function prolong(from: i32, to: i32, level: Level, x: usize, factor: f32, correction: usize): void {
  const parent = level.parent;
  const factors = f32x4.splat(factor);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    v128.store(x + i, f32x4.add(v128.load(x + i), f32x4.mul(factors, v128.load(correction + entry(parent, i)))));
  }
}
