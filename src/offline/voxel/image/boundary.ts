import type { PoreImage } from '../../../geometry/pore-image.js';
import type { Boundary } from '../options.js';

/** In a periodic image the seam is just one more pair of slices, and may happen to be the most unlike. */
const SEAM_ALLOWANCE = 1.25;

/** The voxels in which two slices across `axis` differ. */
function mismatch({ shape, pore }: PoreImage, axis: number, first: number, second: number): number {
  const stride = shape.slice(0, axis).reduce((size, length) => size * length, 1);
  const gap = (second - first) * stride;
  let count = 0;
  for (let start = first * stride; start < pore.length; start += stride * shape[axis]) {
    for (let voxel = start; voxel < start + stride; voxel++) count += pore[voxel] ^ pore[voxel + gap];
  }
  return count;
}

/** Whether the two faces across an axis match as well as some pair of neighbouring slices does. */
function isSeamless(image: PoreImage, axis: number): boolean {
  const seam = mismatch(image, axis, 0, image.shape[axis] - 1);
  for (let slice = 1; slice < image.shape[axis]; slice++) {
    if (seam <= SEAM_ALLOWANCE * mismatch(image, axis, slice - 1, slice)) return true;
  }
  return seam === 0;
}

export function defaultBoundary(image: PoreImage): Boundary {
  return [2, 1, 0].every((axis) => isSeamless(image, axis)) ? 'periodic' : 'sealed';
}
