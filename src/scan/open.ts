// An image file or an array, before any of its values is read.
import { sizesOfBox, type Range, type Triple } from '../geometry/pore-image.js';
import { checkSourceOptions, openImage, type Image } from '../io/images/read.js';
import type { SourceOptions, Spacing } from '../io/images/source.js';
import { arrayVolume, fileVolume, shapeOfArray, type Volume } from './volume.js';

export interface OpenScan {
  /** Of the whole image. */
  shape: Triple;
  spacing?: Spacing;
  /** Compression has changed the values. */
  isLossy?: boolean;
  /** What was assumed or left out in reading the file. */
  warnings?: string[];
  volumeOf(ranges: Range[]): Promise<Volume>;
}

/** An array is indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export async function openScan(input: string | Image, options: SourceOptions): Promise<OpenScan> {
  if (typeof input !== 'string') {
    checkSourceOptions(options);
    return { shape: shapeOfArray(input), volumeOf: async (ranges) => arrayVolume(input, ranges) };
  }
  const source = await openImage(input, options);
  const { shape, spacing, isLossy, warnings } = source;
  return {
    shape,
    spacing,
    isLossy,
    warnings,
    volumeOf: (ranges) => fileVolume(source, ranges, { path: input, options }),
  };
}

/** The crop of the whole image that holds a box. The box is in the coordinates of the volume with these ranges. */
export function cropOf({ shape }: OpenScan, ranges: Range[], box: Range[]): Range[] {
  // One slice of a stack is seen as a picture, whose y points against the rows that a crop counts.
  const isFlipped = shape[2] > 1 && sizesOfBox(ranges)[2] === 1;
  const sum = ranges[1][0] + ranges[1][1];
  return isFlipped ? box.with(1, [sum - box[1][1], sum - box[1][0]]) : box;
}

export function cropText({ shape }: OpenScan, crop: Range[]): string {
  return crop
    .slice(0, shape[2] > 1 ? 3 : 2)
    .map((range) => range.join(':'))
    .join();
}
