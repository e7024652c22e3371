import { findBorders } from '../../../geometry/borders.js';
import { stridesOf, wholeBox, type PoreImage, type Range } from '../../../geometry/pore-image.js';
import type { Boundary } from '../options.js';

/** In a periodic image the seam is just one more pair of slices, and may happen to be the most unlike. */
const SEAM_ALLOWANCE = 1.25;

/** Counts the voxels of a box in which two of its slices across `axis` differ. */
function mismatch({ shape, pore }: PoreImage, box: Range[], axis: number, first: number, second: number): number {
  const [[left, right], [front, back], [bottom, top]] = box.with(axis, [first, first + 1]);
  const gap = (second - first) * stridesOf(shape)[axis];
  let count = 0;
  for (let z = bottom; z < top; z++) {
    for (let y = front; y < back; y++) {
      const row = shape[0] * (y + shape[1] * z);
      for (let voxel = row + left; voxel < row + right; voxel++) count += pore[voxel] ^ pore[voxel + gap];
    }
  }
  return count;
}

/** Whether the two faces of a box across an axis match as well as some pair of neighbouring slices does. */
function isSeamless(image: PoreImage, box: Range[], axis: number): boolean {
  const [start, end] = box[axis];
  const seam = mismatch(image, box, axis, start, end - 1);
  for (let slice = start + 1; slice < end; slice++) {
    if (seam <= SEAM_ALLOWANCE * mismatch(image, box, axis, slice - 1, slice)) return true;
  }
  return seam === 0;
}

/** Borders always match, so the material within them must be periodic too. */
export function defaultBoundary(image: PoreImage): Boundary {
  const isPeriodic = (box: Range[]): boolean => [2, 1, 0].every((axis) => isSeamless(image, box, axis));
  return isPeriodic(wholeBox(image.shape)) && isPeriodic(findBorders(image).material) ? 'periodic' : 'sealed';
}
