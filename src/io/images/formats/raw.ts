import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { ByteFile } from '../../disk/bytes.js';
import { plainSlices } from '../payload.js';
import { bytesOf, SAMPLE_KINDS, sampleKind, type SampleType } from '../samples.js';
import { shapeOf, type ImageSource, type SourceOptions } from '../source.js';

const product = (sizes: number[]): number => sizes.reduce((a, b) => a * b);

function parseType(dtype: string): SampleType {
  const [, name, order] = /^(.*?)(be|le)?$/.exec(dtype.toLowerCase()) ?? [];
  const kind = sampleKind(name === 'bool' ? 'uint8' : name);
  if (kind) return { kind, bigEndian: order === 'be' };
  throw new InputError(
    `${option('dtype')} is "${dtype}". Use one of ${SAMPLE_KINDS.join(', ')}; add "be" for big-endian, as in uint16be.`,
  );
}

/** Each run of two or three numbers in a name such as rock_54_54_50.raw or rock-200x100.raw. */
function shapesInName(path: string): number[][] {
  const runs = basename(path).match(/(?<![\d.])\d+(?:[x×_-]\d+)+/gi) ?? [];
  return runs.flatMap((run) => {
    const numbers = run.split(/\D/).map(Number);
    const windows = (length: number): number[][] =>
      numbers.slice(length - 1).map((_, i) => numbers.slice(i, i + length));
    // Two of three numbers are no shape: the file would be one slice of a volume that it lacks.
    return windows(Math.min(3, numbers.length));
  });
}

/** A few shapes of `count` voxels: square slices first, then the nearest to a cube. */
function likelyShapes(count: number): string[] {
  const shapes: number[][] = [];
  for (let a = 2; a ** 3 <= count; a++) {
    for (let b = a; count % a === 0 && a * b * b <= count; b++) {
      const c = count / (a * b);
      if (Number.isInteger(c)) shapes.push(b === c ? [b, c, a] : [a, b, c]);
    }
  }
  const oddness = (shape: number[]): number =>
    (Math.max(...shape) / Math.min(...shape)) * (shape[0] === shape[1] ? 1 : 4);
  const best = shapes.sort((a, b) => oddness(a) - oddness(b)).slice(0, 4);
  const side = Math.sqrt(count);
  return [...best, ...(Number.isInteger(side) && side > 1 ? [[side, side]] : [])].map((shape) => shape.join('x'));
}

function advice({ path, size }: ByteFile, { kind }: SampleType, shapes: number[][]): string {
  const header = ['.mhd', '.nhdr']
    .map((ending) => path.slice(0, path.length - extname(path).length) + ending)
    .find(existsSync);
  if (header) return `Its header seems to be ${header}: give that file instead.`;
  for (const shape of shapes) {
    const kinds = SAMPLE_KINDS.filter((other) => product(shape) * bytesOf(other) === size);
    if (kinds.length > 0)
      return `${shape.join('x')} fits with ${option('dtype', kinds.join(' or '))} (add "be" if big-endian).`;
  }
  const fitting = likelyShapes(size / bytesOf(kind));
  const examples =
    fitting.length > 0 ? ` Shapes that fit as ${kind}, in some order of the axes: ${fitting.join(', ')}.` : '';
  return `Give ${option('shape')} with x, the fastest axis, first, and ${option('dtype')} unless it is uint8.${examples}`;
}

export function read(file: ByteFile, options: SourceOptions): ImageSource {
  const type = parseType(options.dtype ?? 'uint8');
  const given = options.shape && shapeOf(options.shape, option('shape'));
  const shapes = options.shape ? [options.shape] : shapesInName(file.path);
  const fitting = shapes.filter((shape) => product(shape) * bytesOf(type.kind) === file.size);
  if (new Set(fitting.map(String)).size !== 1) {
    const cause = given
      ? `${option('shape', shapes[0].join('x'))} of ${type.kind} needs ${product(given) * bytesOf(type.kind)} bytes, but it has ${file.size}.`
      : `it has ${file.size} bytes and no header, and its name gives no single shape that fits.`;
    throw new InputError(`${cause} ${advice(file, type, shapes)}`);
  }
  const shape = shapeOf(fitting[0], 'the shape');
  return { shape, kind: type.kind, readSlices: plainSlices(file, 0, { shape, ...type }) };
}
