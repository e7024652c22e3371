import { statSync } from 'node:fs';
import { extname } from 'node:path';
import ndarray, { type NdArray } from 'ndarray';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Range } from '../../geometry/pore-image.js';
import { ByteFile } from '../disk/bytes.js';
import { readFolder } from './folder.js';
import { formatOf, FORMATS, RAW, type Format } from './formats.js';
import { newSamples } from './samples.js';
import type { ImageSource, SliceSink, SourceOptions } from './source.js';

/** Indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export type Image = NdArray<ndarray.Data<number>>;

/** The most values that are read into one array. */
const MAX_VOXELS = 2 ** 31 - 1;

/** Refuses the options that only other formats take. */
export function checkSourceOptions(options: SourceOptions, allowed: Format['options'] = []): void {
  for (const key of ['shape', 'dtype', 'array'] as const) {
    if (options[key] === undefined || allowed.includes(key)) continue;
    const takers = FORMATS.filter((format) => format.options?.includes(key)).map(({ name }) => name);
    throw new InputError(`${option(key)} applies only to ${takers.join(', ')} files. Leave it out.`);
  }
}

/** Reads the header of an image file, or of each slice in a folder. */
export async function openImage(path: string, options: SourceOptions = {}): Promise<ImageSource> {
  if (statSync(path).isDirectory()) {
    checkSourceOptions(options);
    return readFolder(path);
  }
  const file = new ByteFile(path);
  if (file.size === 0) throw new InputError('the file is empty.');
  const format = formatOf(path) ?? (options.shape && RAW);
  if (!format) {
    const known = FORMATS.map(({ extensions }) => `.${extensions[0]}`).join(', ');
    throw new InputError(
      `"${extname(path)}" files cannot be read. Save the image as one of ${known}; if it is raw, give ${option('shape')}.`,
    );
  }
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
