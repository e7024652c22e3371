import { boxAround, type Box } from '../geometry/plane/box.js';
import type { Point } from '../geometry/plane/point.js';
import type { Cell, Mesh } from './mesh.js';

/** With room for the bulge of a curved edge. */
function boxOf({ corners, arcs }: Cell): Box {
  const box = boxAround(corners as readonly Point[]);
  const { low, high } = box;
  const margin = (arcs ? 0.3 : 1e-6) * Math.max(high[0] - low[0], high[1] - low[1]);
  return { low: [low[0] - margin, low[1] - margin], high: [high[0] + margin, high[1] + margin] };
}

/** Returns a function that lists the cells of a 2D mesh that may hold a point. It sorts them into a grid of buckets. */
export function cellsNear(mesh: Mesh): (point: ArrayLike<number>) => readonly number[] {
  const boxes = mesh.cells.map(boxOf);
  const { low, high } = boxAround(boxes.flatMap((box) => [box.low, box.high]));
  const side = Math.sqrt((2 * (high[0] - low[0]) * (high[1] - low[1])) / boxes.length);
  const counts = [0, 1].map((axis) => Math.ceil((high[axis] - low[axis]) / side));
  const bucketOf = (point: ArrayLike<number>, axis: number): number =>
    Math.max(0, Math.min(counts[axis] - 1, Math.floor((point[axis] - low[axis]) / side)));

  const buckets = Array.from({ length: counts[0] * counts[1] }, (): number[] => []);
  boxes.forEach((box, cell) => {
    for (let row = bucketOf(box.low, 1); row <= bucketOf(box.high, 1); row++) {
      for (let column = bucketOf(box.low, 0); column <= bucketOf(box.high, 0); column++)
        buckets[column + counts[0] * row].push(cell);
    }
  });
  return (point) => buckets[bucketOf(point, 0) + counts[0] * bucketOf(point, 1)];
}
