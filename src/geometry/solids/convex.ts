import type { Triple } from '../pore-image.js';
import type { Frame } from './frame.js';
import { triple, type Grain, type Span } from './grain.js';

/** A line this close to a wall that it follows, relative to the grain's size, lies in that wall. */
const ROUNDING = 1e-12;

/**
 * In its own frame and in units of its half-widths, a grain is where Σ qᵢ² ≤ 1 over each group of coordinates:
 * a ball, three slabs, or a tube and a slab.
 */
const GROUPS = {
  ellipsoid: [[0, 1, 2]],
  box: [[0], [1], [2]],
  cylinder: [[0, 1], [2]],
};

export function convexGrain(kind: keyof typeof GROUPS, center: Triple, halfWidths: Triple, frame: Frame): Grain {
  const groups = GROUPS[kind];
  const toLocal = frame.map((direction, i) => triple((axis) => direction[axis] / halfWidths[i]));
  const reach = triple((axis) =>
    groups.reduce((sum, group) => sum + Math.hypot(...group.map((i) => frame[i][axis] * halfWidths[i])), 0),
  );

  function spans(axis: number, point: Triple): Span[] {
    const offset = triple((k) => (k === axis ? 0 : point[k] - center[k]));
    let from = -Infinity;
    let to = Infinity;
    for (const group of groups) {
      // On the line, qᵢ = start + t slope, so that Σ qᵢ² − 1 = a t² + 2 b t + c.
      let a = 0;
      let b = 0;
      let c = -1;
      for (const i of group) {
        const row = toLocal[i];
        const start = row[0] * offset[0] + row[1] * offset[1] + row[2] * offset[2];
        a += row[axis] ** 2;
        b += row[axis] * start;
        c += start ** 2;
      }
      if (a === 0) {
        if (c > ROUNDING) return [];
        continue;
      }
      const root = Math.sqrt(b * b - a * c);
      from = Math.max(from, (-b - root) / a);
      to = Math.min(to, (-b + root) / a);
    }
    // A miss gives NaN, which fails this test too.
    return from < to ? [[center[axis] + from, center[axis] + to]] : [];
  }

  return {
    center,
    low: triple((axis) => center[axis] - reach[axis]),
    high: triple((axis) => center[axis] + reach[axis]),
    spans,
  };
}
