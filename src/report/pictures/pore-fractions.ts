// A smooth field whose level 1/2 is the wall of the pores, for pictures in 3D.
import { arrayOf, type GridFields } from '../../geometry/grid-fields.js';
import type { Triple } from '../../geometry/pore-image.js';

/** The fraction of its six neighbours in a voxel's value. Below a half, so that no voxel changes sides. */
const SMOOTHING = 0.48;

/** The fraction of pore in each block of `factor`³ voxels. */
function averaged(grid: GridFields, factor: number, [nx, ny, nz]: Triple): Float32Array {
  const pore = arrayOf(grid, 'pore').values;
  const [sums, counts] = [0, 1].map(() => new Float32Array(nx * ny * nz));
  for (let z = 0, voxel = 0; z < grid.shape[2]; z++) {
    for (let y = 0; y < grid.shape[1]; y++) {
      const row = nx * (Math.floor(y / factor) + ny * Math.floor(z / factor));
      for (let x = 0; x < grid.shape[0]; x++) {
        sums[row + Math.floor(x / factor)] += pore[voxel++];
        counts[row + Math.floor(x / factor)]++;
      }
    }
  }
  return sums.map((sum, block) => sum / counts[block]);
}

/** Blends each value with its six neighbours. */
export function smoothed(fractions: Float32Array, shape: Triple): Float32Array {
  const blended = fractions.map((fraction) => (1 - SMOOTHING) * fraction);
  for (let axis = 0, stride = 1; axis < 3; stride *= shape[axis++]) {
    for (let voxel = 0; voxel < fractions.length;) {
      for (let index = 0; index < shape[axis]; index++) {
        const before = index > 0 ? -stride : 0;
        const after = index < shape[axis] - 1 ? stride : 0;
        for (const end = voxel + stride; voxel < end; voxel++) {
          blended[voxel] += (SMOOTHING / 6) * (fractions[voxel + before] + fractions[voxel + after]);
        }
      }
    }
  }
  return blended;
}

/** The fraction of pore around each voxel, on a grid that is averaged down to about `most` voxels. */
export function poreFractions(grid: GridFields, most: number): Omit<GridFields, 'data'> & { values: Float32Array } {
  const factor = Math.ceil(Math.cbrt(arrayOf(grid, 'pore').values.length / most));
  const shape = grid.shape.map((size) => Math.ceil(size / factor)) as Triple;
  const spacing = grid.spacing.map((edge, axis) => (edge * grid.shape[axis]) / shape[axis]) as Triple;
  return { shape, spacing, origin: grid.origin, values: smoothed(averaged(grid, factor, shape), shape) };
}
