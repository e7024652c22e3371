import { totalmem } from 'node:os';
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { Triple } from '../geometry/pore-image.js';
import { checkMemory, estimateMemory } from '../offline/voxel/memory.js';
import type { CellSettings } from '../input/cell/settings.js';
import { boxOf, parseCrop, type Range } from '../io/images/crop.js';
import { checkSourceOptions, MAX_VOXELS, openImage, readBox, type Image } from '../io/images/read.js';
import { bytesOf } from '../io/images/samples.js';
import { segment, type Segmentation } from './segment.js';
import { shapeOf, type ImageSource } from '../io/images/source.js';
import { voxelSize, type VoxelSize } from './voxel-size.js';

/** An image as the solvers take it: cropped, segmented and measured. */
export interface Scan extends Segmentation {
  /** Metres in one voxel. */
  length: number | null;
  /** The lowest corner of the crop, in voxels. */
  origin: Triple;
}

/** Reading more voxels than this takes seconds, so a few slices first show whether it is worth it. */
const LARGE = 1e8;
/** Each of these slices stands for a third of the sample. */
const GLANCES = [1 / 6, 1 / 2, 5 / 6];
/** Of the pores counted in a few slices, at least this share is taken to be there and connected. */
const SURE_SHARE = 0.7;

const sizesOf = (ranges: Range[]): Triple => ranges.map(([start, end]) => end - start) as Triple;

/** Of the slice that lies this share of the way through the box. */
async function porosityAt(
  share: number,
  source: ImageSource,
  box: Range[],
  pore: CellSettings['pore'],
): Promise<number> {
  const across = source.storedAxes?.[2] ?? 2;
  const [start, end] = box[across];
  const place = Math.floor(start + share * (end - start));
  const slice = await readBox(source, box.with(across, [place, place + 1]), true);
  try {
    const marks = segment(slice, pore, source.brightness).image.pore;
    return marks.reduce((sum, mark) => sum + mark, 0) / marks.length;
  } catch (error) {
    // One slice may lack the pore value. If the whole image does, that is reported when it is read.
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** Refuses, before it is read, a sample that is plainly too large. */
async function checkRoom(source: ImageSource, box: Range[], { pore, refine }: CellSettings): Promise<void> {
  const shape = sizesOf(box);
  const voxels = shape[0] * shape[1] * shape[2];
  const bytes = voxels * (bytesOf(source.kind) + 1);
  if (voxels > MAX_VOXELS || bytes > totalmem()) {
    const limit = voxels > MAX_VOXELS ? `the solver takes at most ${MAX_VOXELS} voxels` : 'this machine has less';
    throw new InputError(
      `a sample of ${shape.join('×')} voxels needs ${(bytes / 2 ** 30).toFixed(1)} GiB of memory just to be read, ` +
        `and ${limit}. Take a part of it with ${option('crop')}.`,
    );
  }
  if (voxels < LARGE || shape[2] === 1) return;
  let pores = 0;
  for (const [k, share] of GLANCES.entries()) {
    pores += (voxels / GLANCES.length) * (await porosityAt(share, source, box, pore));
    if (estimateMemory(shape, SURE_SHARE * pores, { refine }).fits) continue;
    checkMemory(shape, Number(((pores * GLANCES.length) / (k + 1)).toPrecision(2)), { refine });
  }
}

function scanOf(ranges: Range[], { length, warnings }: VoxelSize, found: Segmentation): Scan {
  const origin = ranges.map(([start]) => start) as Triple;
  return { ...found, length, origin, warnings: [...found.warnings, ...warnings] };
}

export async function readScan(path: string, settings: CellSettings, mayBeSolid = false): Promise<Scan> {
  const source = await openImage(path, settings);
  const ranges = parseCrop(settings.crop, source.shape);
  const size = voxelSize(settings.voxel, source.spacing, sizesOf(ranges)[2] > 1 ? 3 : 2);
  const box = boxOf(ranges, source.shape);
  await checkRoom(source, box, settings);
  const image = await readBox(source, box);
  return scanOf(ranges, size, segment(image, settings.pore, source.brightness, mayBeSolid));
}

/** `array` is indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export function arrayScan(array: Image, settings: CellSettings): Scan {
  checkSourceOptions(settings);
  const shape = shapeOf(array.shape.toReversed(), "the array's shape");
  const ranges = parseCrop(settings.crop, shape);
  const box = boxOf(ranges, shape).slice(0, array.dimension).toReversed();
  const part = array.hi(...box.map(([, end]) => end)).lo(...box.map(([start]) => start));
  const image = part.dimension === 3 && part.shape[0] === 1 ? part.pick(0, null, null) : part;
  return scanOf(ranges, voxelSize(settings.voxel, undefined, image.dimension), segment(image, settings.pore));
}
