import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Triple } from '../../geometry/pore-image.js';
import type { ByteFile } from '../disk/bytes.js';
import type { SampleKind, Samples } from './samples.js';

/** The distances between voxels that a file states, along x, y and (if it says) z. */
export interface Spacing {
  edges: number[];
  /** Metres in the unit of `edges`, if the file names one. */
  unit?: number;
}

/** Receives one slice, row after row. The values last only until it returns. */
export type SliceSink = (values: Samples) => void;

/**
 * Gives the slices from `first` up to `end` along the slowest stored axis, in order. For a glance, the rest of the file
 * is not checked.
 */
export interface SliceReader {
  (first: number, end: number, take: SliceSink, isGlance?: boolean): Promise<void> | void;
  /** Whether each call reads the file from its start, as it must if that is one compressed stream. */
  isSequential?: boolean;
}

/** An image whose header has been read. Its values come slice by slice, so that a crop needs no room for the rest. */
export interface ImageSource {
  /** Voxels along x, y and z. */
  shape: Triple;
  kind: SampleKind;
  /** The axes of the image as they are stored, fastest first, if that is not x, y, z. */
  storedAxes?: Triple;
  /** In a single slice, the first row is the bottom one. */
  bottomUp?: boolean;
  spacing?: Spacing;
  /** How bright a value looks, from 0 to 1, where a palette or an inverted scale decides that. */
  brightness?: (value: number) => number;
  /** The values are the brightness of colours. */
  colour?: boolean;
  /** The bits in a picture's value, which set its scale. */
  bits?: number;
  /** Compression has changed the values. */
  isLossy?: boolean;
  /** What was assumed or left out in reading it. */
  warnings?: string[];
  readSlices: SliceReader;
}

/** What a file may leave unsaid. */
export interface SourceOptions {
  shape?: number[];
  dtype?: string;
  /** Bytes to skip. */
  header?: number;
  array?: string;
}

export type Reader = (file: ByteFile, options: SourceOptions) => ImageSource | Promise<ImageSource>;

export function withWarnings(source: ImageSource, ...warnings: string[]): ImageSource {
  return { ...source, warnings: [...(source.warnings ?? []), ...warnings] };
}

export function unsupported(what: string): InputError {
  return new InputError(`${what} cannot be read. Save the image as a grey TIFF stack, or as .npy.`);
}

/** The two or three sizes that a header gives under `key`, x first. */
export function shapeOf(sizes: number[], key: string): Triple {
  if (sizes.length < 2 || sizes.length > 3 || !sizes.every((size) => Number.isSafeInteger(size) && size > 0)) {
    throw new InputError(`${key} is "${sizes.join(' ')}", but an image needs two or three positive whole sizes.`);
  }
  return [sizes[0], sizes[1], sizes[2] ?? 1];
}

/** The array that `--array` names, or the only one. */
export function chooseArray<Item extends { name: string }>(arrays: Item[], wanted: string | undefined): Item {
  const matches = arrays.filter(({ name }) => wanted === undefined || name === wanted);
  if (matches.length === 1) return matches[0];
  if (arrays.length === 0) throw new InputError('it holds no array with one value for each voxel.');
  const names = arrays.map(({ name }) => JSON.stringify(name)).join(', ');
  const cause = matches.length === 0 ? `it has no image named "${wanted}"` : 'it holds several images';
  throw new InputError(`${cause}. Choose among ${names} with ${option('array')}.`);
}
