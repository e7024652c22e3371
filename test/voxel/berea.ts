import { join } from 'node:path';
import type { PoreImage } from '../../src/geometry/pore-image.js';
import { openImage, readBox } from '../../src/io/images/read.js';
import { draw } from './shapes.js';

export const BEREA_FILE = 'openpnm-berea/berea_100_to_300.npz';

/** The corner of the Berea sandstone sample, `size` voxels a side. */
export async function berea(samples: string, size: number): Promise<PoreImage> {
  const values = await readBox(await openImage(join(samples, BEREA_FILE)), Array(3).fill([0, size]));
  return draw([size, size, size], (x, y, z) => values.get(z - 0.5, y - 0.5, x - 0.5) === 1);
}
