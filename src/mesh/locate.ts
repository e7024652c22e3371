import { memoised } from '../base/memo.js';
import { boundsOf, boxAround, type Box } from '../geometry/box.js';
import type { Cell, Mesh } from './mesh.js';

/** The bounding box of a cell, with room for the bulge of a curved edge. */
function paddedBox({ corners, arcs, bulges = [] }: Cell): Box {
  const { low, high } = boxAround(corners);
  // The six 4λᵢλⱼ of a tetrahedron sum to at most 3/2. The rest leaves room for a point on the true surface.
  const bulge = 2 * Math.max(0, ...bulges.map((own) => (own ? Math.hypot(...own) : 0)));
  const margin = bulge + (arcs ? 0.3 : 1e-6) * Math.max(...low.map((start, axis) => high[axis] - start));
  return { low: low.map((start) => start - margin), high: high.map((end) => end + margin) };
}

/** Returns a function that lists the cells that may hold a point. It sorts them into a grid of buckets. */
function bucketed({ cells, dimension }: Mesh): (point: ArrayLike<number>) => readonly number[] {
  const boxes = cells.map(paddedBox);
  const { low: starts, high: ends } = boundsOf(boxes);
  const lengths = starts.map((start, axis) => ends[axis] - start);
  const volume = lengths.reduce((product, length) => product * length);
  // A square holds two triangles, and a cube six tetrahedra.
  const side = (((dimension === 2 ? 2 : 6) * volume) / cells.length) ** (1 / dimension);
  const [nx, ny, nz = 1] = lengths.map((length) => Math.ceil(length / side));
  const counts = [nx, ny, nz];
  const slabOf = (place: number, axis: number): number =>
    axis < dimension ? Math.max(0, Math.min(counts[axis] - 1, Math.floor((place - starts[axis]) / side))) : 0;

  const buckets = Array.from({ length: nx * ny * nz }, (): number[] => []);
  boxes.forEach(({ low, high }, cell) => {
    const [x, y, z = [0, 0]] = low.map((start, axis) => [slabOf(start, axis), slabOf(high[axis], axis)]);
    for (let k = z[0]; k <= z[1]; k++) {
      for (let j = y[0]; j <= y[1]; j++) {
        for (let i = x[0]; i <= x[1]; i++) buckets[i + nx * (j + ny * k)].push(cell);
      }
    }
  });
  return (point) => buckets[slabOf(point[0], 0) + nx * (slabOf(point[1], 1) + ny * slabOf(point[2], 2))];
}

/** That function for a mesh. The solves on one mesh share it. */
export const cellsNear = memoised(bucketed);
