import { sideLengths } from '../../geometry/box.js';
import type { SampledFields } from '../../mesh/sampled.js';
import { frameOf } from './raster.js';

/** Points are told apart on a grid of so many steps along each axis, whose square still counts exactly. */
const KEY_STEPS = 2 ** 26;

/**
 * The edges of a 2D mesh whose two triangles lie in different regions, each as its two ends. Each cell has points of its
 * own, which bear its region's number, so edges are matched by their middles.
 */
export function edgesBetweenRegions({ points, triangles }: SampledFields, regions: ArrayLike<number>): number[][][] {
  const frame = frameOf({ points });
  const lengths = sideLengths(frame);
  const stepOf = (from: number, to: number, axis: number): number => {
    const middle = (points[3 * from + axis] + points[3 * to + axis]) / 2;
    // The offset keeps the steps of that grid off the round coordinates.
    return Math.floor(((KEY_STEPS - 1) * (middle - frame.low[axis])) / lengths[axis] + 1 / Math.PI);
  };
  const unmatched = new Map<number, number>();
  const edges: number[][][] = [];
  triangles.forEach((from, corner) => {
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const key = stepOf(from, to, 0) * KEY_STEPS + stepOf(from, to, 1);
    const other = unmatched.get(key);
    if (other === undefined) return void unmatched.set(key, Math.round(regions[from]));
    unmatched.delete(key);
    if (other !== Math.round(regions[from]))
      edges.push([from, to].map((end) => [points[3 * end], points[3 * end + 1]]));
  });
  return edges;
}
