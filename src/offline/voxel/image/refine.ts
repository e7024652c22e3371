import type { VoxelGrid } from '../../../geometry/clusters.js';
import { type GridValues, entryAt, mapEntries } from '../grid-tensors.js';
import { extrapolate } from '../grid-value.js';

/**
 * The fraction of the solid's convex edges that have a face only one voxel long. On a smooth wall that was cut into
 * voxels all do, and on a shape that was drawn along the grid none.
 */
export function staircaseFraction({ shape, marks }: VoxelGrid): number {
  const strides = [1, shape[0], shape[0] * shape[1]];
  let [edges, steps] = [0, 0];
  for (let a = 0; a < 3; a++) {
    const b = (a + 1) % 3;
    const isInner = (voxel: number, axis: number): boolean => {
      const place = Math.floor(voxel / strides[axis]) % shape[axis];
      return place > 0 && place < shape[axis] - 1;
    };
    for (const u of [strides[a], -strides[a]]) {
      for (const v of [strides[b], -strides[b]]) {
        for (let voxel = Math.abs(u) + Math.abs(v), end = marks.length - voxel; voxel < end; voxel++) {
          if (marks[voxel] || !marks[voxel + u] || !marks[voxel + v] || !isInner(voxel, a) || !isInner(voxel, b))
            continue;
          edges++;
          const facesGoOn = !marks[voxel - v] && marks[voxel - v + u] && !marks[voxel - u] && marks[voxel - u + v];
          if (!facesGoOn) steps++;
        }
      }
    }
  }
  return steps / edges || 0;
}

/**
 * The limit for the voxels as they stand. The order lies between 1, at convex edges, and 2, and the fall of the
 * estimated error tells which.
 */
export function extrapolateVoxels(coarse: GridValues, fine: GridValues, refine: number): GridValues {
  return mapEntries(fine, (after, place) => {
    const before = entryAt(coarse, place) ?? after;
    const ratio = Math.min(1 / refine, Math.max(1 / refine ** 2, after.grid / before.grid || 0));
    const limit = extrapolate(before, after, ratio);
    return { ...limit, grid: Math.max(Math.abs(limit.value - after.value) / 2, after.grid / 10) };
  });
}

/**
 * Finer voxels resolve the roughness of a staircase, which the smooth wall behind it lacks: that wall's value lies
 * near the unrefined one. So the error grows to take it in.
 */
export function allowForSmoothWalls(limits: GridValues, coarse: GridValues, fraction: number): GridValues {
  return mapEntries(limits, (limit, place) => {
    const before = entryAt(coarse, place) ?? limit;
    const reach = Math.abs(before.value - limit.value) + before.grid;
    return { ...limit, grid: limit.grid + Math.min(1, 2 * fraction) * Math.max(0, reach - limit.grid) };
  });
}
