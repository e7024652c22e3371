import { findBorders } from '../../../geometry/borders.js';
import { axesIn } from '../../../geometry/grid-fields.js';
import { stridesOf, wholeBox, type PoreImage, type Range } from '../../../geometry/pore-image.js';
import type { Boundary } from '../options.js';

/** In a periodic image the seam is just one more pair of slices, and may happen to be the most unlike. */
const SEAM_ALLOWANCE = 1.25;

/** Counts the voxels of a line that differ from those `gap` further on. Each is 0 or 1. */
function countUnlike(pore: DataView, start: number, length: number, step: number, gap: number): number {
  const end = start + length * step;
  let count = 0;
  let voxel = start;
  // The product gathers the sum of four bytes in the highest.
  for (; step === 1 && voxel + 4 <= end; voxel += 4) {
    count += Math.imul(pore.getInt32(voxel, true) ^ pore.getInt32(voxel + gap, true), 0x01010101) >> 24;
  }
  for (; voxel < end; voxel += step) count += pore.getUint8(voxel) ^ pore.getUint8(voxel + gap);
  return count;
}

/** Counts the voxels of a box in which two of its slices across `axis` differ. */
function mismatch({ shape, pore }: PoreImage, box: Range[], axis: number, first: number, second: number): number {
  const strides = stridesOf(shape);
  const [u, v] = axesIn(axis);
  const bytes = new DataView(pore.buffer, pore.byteOffset, pore.length);
  let count = 0;
  for (let line = box[v][0]; line < box[v][1]; line++) {
    const start = first * strides[axis] + box[u][0] * strides[u] + line * strides[v];
    count += countUnlike(bytes, start, box[u][1] - box[u][0], strides[u], (second - first) * strides[axis]);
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
  return isPeriodic(wholeBox(image.shape)) && isPeriodic(findBorders(image).trimmed) ? 'periodic' : 'sealed';
}
