// The memory that upscaling needs.
import { InputError } from '../../base/errors.js';
import { usableMemory } from '../../base/machine.js';
import { voxelCount, type Triple } from '../../geometry/pore-image.js';
import { bytesText } from '../../io/text/digits.js';

/** What one solve takes for each of its cells, with the garbage that it leaves. */
const BYTES_PER_CELL = 600;

/** The cells that all solves together may have at one time. */
export const cellsThatFit = (): number => Math.floor((0.8 * usableMemory()) / BYTES_PER_CELL);

export function checkGridFits(shape: number[]): void {
  const cells = voxelCount(shape as Triple);
  if (cells <= cellsThatFit()) return;
  throw new InputError(
    `its ${shape.join(' × ')} cells need about ${bytesText((cells * BYTES_PER_CELL) / 0.8)} of memory, and this process ` +
      `may use ${bytesText(usableMemory())}. Give a part of the grid, or take a larger machine.`,
  );
}
