import type { Point } from '../geometry/plane/point.js';

/**
 * A Fibonacci lattice of at least `count` points. It covers the unit square evenly, and shares no period with it.
 * Along each axis it is the midpoint rule.
 */
export function evenPoints(count: number): Point[] {
  let [step, size] = [1, 1];
  while (size < count) [step, size] = [size, size + step];
  return Array.from({ length: size }, (_, k) => [(k + 0.5) / size, (((k * step) % size) + 0.5) / size]);
}
