import ndarray, { type NdArray } from 'ndarray';
import { computeCell, type CellOptions } from '../../src/api/cell/compute.js';
import type { Estimate, Tensor } from '../../src/offline/coefficients.js';

/** An image with these values at the centres of its voxels. Two sizes make a 2D one, whose y points up. */
export function picture(size: number[], valueAt: (x: number, y: number, z: number) => number | boolean): NdArray {
  const [nx, ny, nz = 1] = size;
  const values = Uint8Array.from({ length: nx * ny * nz }, (_, voxel) => {
    const row = Math.floor(voxel / nx) % ny;
    const y = size.length === 2 ? ny - 1 - row : row;
    return Number(valueAt((voxel % nx) + 0.5, y + 0.5, Math.floor(voxel / (nx * ny)) + 0.5));
  });
  return ndarray(values, size.toReversed());
}

/** The value 0 is pore, and the image is periodic, unless the options say otherwise. */
export const solvePicture = (image: NdArray, options: CellOptions) =>
  computeCell(image, { pore: 0, boundary: 'periodic', threads: 1, ...options });

export const entryOf = ({ value, error }: Estimate<Tensor>, i: number, j = i): Estimate => ({
  value: value[i][j],
  error: error[i][j],
});
