import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { ByteFile } from '../../disk/bytes.js';
import { TEXT_ENDING } from '../formats.js';
import { likelyShapes, product, shapesInName } from '../likely-shapes.js';
import { plainSlices } from '../payload.js';
import { bytesOf, SAMPLE_KINDS, sampleKind, type SampleType } from '../samples.js';
import { shapeOf, withWarnings, type ImageSource, type SourceOptions } from '../source.js';
import { isNumberText, readText } from './text.js';

/** No value takes more bytes, even as text. */
const LONGEST_VALUE = 32;

function parseType(dtype: string): SampleType {
  const [, name, order] = /^(.*?)(be|le)?$/.exec(dtype.toLowerCase()) ?? [];
  const kind = sampleKind(name === 'bool' ? 'uint8' : name);
  if (kind) return { kind, bigEndian: order === 'be' };
  throw new InputError(
    `${option('dtype')} is "${dtype}". Use one of ${SAMPLE_KINDS.join(', ')}; add "be" for big-endian, as in uint16be.`,
  );
}

/** `size` is the number of bytes after the header. */
function advice({ path }: ByteFile, size: number, header: number, { kind }: SampleType, shapes: number[][]): string {
  const headerFile = ['.mhd', '.nhdr']
    .map((ending) => path.slice(0, path.length - extname(path).length) + ending)
    .find(existsSync);
  if (headerFile) return `Its header seems to be ${headerFile}: give that file instead.`;
  for (const shape of shapes) {
    const kinds = SAMPLE_KINDS.filter((other) => product(shape) * bytesOf(other) === size);
    if (kinds.length > 0)
      return `${shape.join('x')} fits with ${option('dtype', kinds.join(' or '))} (add "be" if big-endian).`;
  }
  const fitting = likelyShapes(size / bytesOf(kind));
  const examples =
    fitting.length > 0 ? ` Shapes that fit as ${kind}, in some order of the axes: ${fitting.join(', ')}.` : '';
  const general = `Give ${option('shape')} with x, the fastest axis, first, and ${option('dtype')} unless it is uint8.${examples}`;
  return [...shapes.flatMap((shape) => headerAdvice(size + header, shape)), general].join(' ');
}

/** A header is likely if it is small beside the values. */
function headerAdvice(fileSize: number, shape: number[]): string[] {
  const kind = (['float64', 'float32', 'uint16', 'uint8'] as const).find(
    (other) => product(shape) * bytesOf(other) < fileSize,
  );
  const spare = kind ? fileSize - product(shape) * bytesOf(kind) : Infinity;
  if (!kind || spare > fileSize / 4) return [];
  return [`If a header comes first, ${shape.join('x')} of ${kind} fits with ${option('header', spare)}.`];
}

const shapesOf = (path: string, { shape }: SourceOptions): number[][] => (shape ? [shape] : shapesInName(path));

export function mostBytes({ path }: ByteFile, options: SourceOptions): number | undefined {
  const counts = shapesOf(path, options).map(product);
  return counts.length > 0 ? (options.header ?? 0) + LONGEST_VALUE * Math.max(...counts) : undefined;
}

/** Values with no header of a known kind: bytes, or numbers written as text. */
export function read(file: ByteFile, options: SourceOptions): ImageSource {
  const { header = 0 } = options;
  const type = parseType(options.dtype ?? 'uint8');
  const given = options.shape && shapeOf(options.shape, option('shape'));
  const size = file.size - header;
  if (size <= 0) throw new InputError(`${option('header', header)} skips all of its ${file.size} bytes.`);
  const shapes = shapesOf(file.path, options);
  const fitting = shapes.filter((shape) => product(shape) * bytesOf(type.kind) === size);
  const fits = new Set(fitting.map(String)).size === 1;

  const isText = isNumberText(file, header);
  if (isText ? !(fits && options.dtype) : !fits && TEXT_ENDING.test(file.path)) return readText(file, options);
  if (!fits) {
    const has = header > 0 ? `${size} after the header` : size;
    const cause = given
      ? `${option('shape', shapes[0].join('x'))} of ${type.kind} needs ${product(given) * bytesOf(type.kind)} bytes, but it has ${has}.`
      : `it has ${size} bytes ${header > 0 ? 'after the' : 'and no'} header, and its name gives no single shape that fits.`;
    throw new InputError(`${cause} ${advice(file, size, header, type, shapes)}`);
  }
  const shape = shapeOf(fitting[0], 'the shape');
  const source = { shape, kind: type.kind, readSlices: plainSlices(file, header, { shape, ...type }) };
  if (!isText) return source;
  return withWarnings(
    source,
    `The file looks like numbers written as text, but was read as bytes. To read the numbers, leave out ${option('dtype')}.`,
  );
}
