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

/** The same for tetrahedra, which are sorted into slabs along each axis. */
export function tetrahedraNear({ cells }: Mesh): (point: ArrayLike<number>) => readonly number[] {
  const count = Math.ceil(Math.cbrt(cells.length / 6));
  const slabFinders = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const { corners } of cells)
      for (const corner of corners) [low, high] = [Math.min(low, corner[axis]), Math.max(high, corner[axis])];
    return (place: number, margin = 0): number =>
      Math.max(0, Math.min(count - 1, Math.floor((count * (place - low)) / (high - low) + margin)));
  });
  const buckets = Array.from({ length: count ** 3 }, (): number[] => []);
  cells.forEach(({ corners }, cell) => {
    const [x, y, z] = slabFinders.map((slabOf, axis) => {
      const places = corners.map((corner) => corner[axis]);
      return [slabOf(Math.min(...places), -1e-6), slabOf(Math.max(...places), 1e-6)];
    });
    for (let k = z[0]; k <= z[1]; k++)
      for (let j = y[0]; j <= y[1]; j++)
        for (let i = x[0]; i <= x[1]; i++) buckets[i + count * (j + count * k)].push(cell);
  });
  return (point) => buckets[slabFinders.reduceRight((bucket, slabOf, axis) => bucket * count + slabOf(point[axis]), 0)];
}
