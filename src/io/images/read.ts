import { statSync } from 'node:fs';
import { extname } from 'node:path';
import ndarray, { type NdArray } from 'ndarray';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Range } from '../../geometry/pore-image.js';
import { ByteFile } from '../disk/bytes.js';
import { ARCHIVE_ENDING, formatOf, FORMATS, RAW, TEXT_ENDING, type Format } from './formats.js';
import { newSamples } from './samples.js';
import type { ImageSource, SliceSink, SourceOptions } from './source.js';

/** Indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export type Image = NdArray<ndarray.Data<number>>;

/** The most values that are read into one array. */
const MAX_VOXELS = 2 ** 31 - 1;

/** Refuses the options that only other formats take. */
export function checkSourceOptions(options: SourceOptions, allowed: Format['options'] = []): void {
  for (const key of ['shape', 'dtype', 'header', 'array'] as const) {
    if (options[key] === undefined || allowed.includes(key)) continue;
    const takers = FORMATS.filter((format) => format.options?.includes(key)).map(({ name }) => name);
    throw new InputError(`${option(key)} applies only to ${takers.join(', ')} files. Leave it out.`);
  }
}

/** By its name; else as raw or text if the options or the name speak of that; else by its first bytes. */
async function formatOfFile(file: ByteFile, options: SourceOptions): Promise<Format> {
  const isRaw = options.shape !== undefined || options.header !== undefined || TEXT_ENDING.test(file.path);
  const hasSignature = ({ signature }: Format): boolean =>
    signature !== undefined && file.peek(signature[0], signature[1].length) === signature[1];
  const format = formatOf(file.path) ?? (isRaw ? RAW : FORMATS.find(hasSignature));
  if (format) return format;
  (await import('./other-formats.js')).refuseOtherFormat(file.path, file);
  const known = FORMATS.map(({ extensions }) => `.${extensions[0]}`).join(', ');
  throw new InputError(
    `"${extname(file.path)}" files cannot be read. Save the image as one of ${known}; if it is raw, give ${option('shape')}.`,
  );
}

/** Reads the header of an image file, or of each slice in a folder. An archive is unpacked first. */
export async function openImage(path: string, options: SourceOptions = {}): Promise<ImageSource> {
  if (statSync(path).isDirectory()) {
    checkSourceOptions(options);
    return (await import('./folder.js')).readFolder(path);
  }
  const file = new ByteFile(path);
  if (file.size === 0) throw new InputError('the file is empty.');
  if (ARCHIVE_ENDING.test(path)) return (await import('./archives/open.js')).openArchive(file, options, openImage);
  const format = await formatOfFile(file, options);
  checkSourceOptions(options, format.options);
  return (await format.load()).read(file, options);
}

/** The values in `box`: its columns, its rows counted from the top, and its slices. One slice gives a 2D image. */
export async function readBox(source: ImageSource, box: Range[]): Promise<Image> {
  const { shape, storedAxes = [0, 1, 2] } = source;
  const isFlipped = source.bottomUp && shape[2] === 1;
  const ranges = isFlipped ? box.with(1, [shape[1] - box[1][1], shape[1] - box[1][0]]) : box;
  const [[left, right], [top, bottom], [first, end]] = storedAxes.map((axis) => ranges[axis]);
  const storedWidth = shape[storedAxes[0]];

  const count = (right - left) * (bottom - top) * (end - first);
  if (count > MAX_VOXELS) throw new InputError(`it has ${count} values, and at most ${MAX_VOXELS} can be read.`);
  const data = newSamples(source.kind, count);
  let filled = 0;
  const keep: SliceSink = (values) => {
    for (let row = top; row < bottom; row++, filled += right - left) {
      data.set(values.subarray(row * storedWidth + left, row * storedWidth + right), filled);
    }
  };
  await source.readSlices(first, end, keep);

  const stored = ndarray(data, [end - first, bottom - top, right - left]);
  const image = stored.transpose(...[2, 1, 0].map((axis) => 2 - storedAxes.indexOf(axis)));
  return image.shape[0] > 1 ? image : image.pick(0, null, null).step(isFlipped ? -1 : 1, 1);
}
