import { InputError } from '../../../base/errors.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { byteCount, mustEndAt, plainSlices, type Layout } from '../payload.js';
import { sampleKind } from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';

export const LONGEST_HEADER = 4096;

const FAMILIES: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float' };

export interface NpyHeader {
  /** NumPy's name for the type, such as "<u2". */
  type: string;
  /** Slowest axis first. */
  sizes: number[];
  fortran: boolean;
  /** Where the values start. */
  end: number;
}

/** `text` is the start of an array's file, one character a byte. */
export function parseHeader(text: string): NpyHeader {
  if (!text.startsWith('\x93NUMPY')) throw new InputError('it is not a NumPy file, whatever its name says.');
  const end = (text[6] === '\x01' ? 10 : 12) + text.charCodeAt(8) + 256 * text.charCodeAt(9);
  const entry = (key: string, value: RegExp): string => {
    const match = new RegExp(`['"]${key}['"]\\s*:\\s*${value.source}`).exec(text.slice(0, end));
    if (!match) throw damaged(`its header has no "${key}"`);
    return match[1];
  };
  return {
    type: entry('descr', /['"]?([^'",]*)/),
    sizes: (entry('shape', /\(([^)]*)\)/).match(/-?\d+/g) ?? []).map(Number),
    fortran: entry('fortran_order', /(True|False)/) === 'True',
    end,
  };
}

export function arraySource(
  { type, sizes, fortran }: NpyHeader,
  slices: (layout: Layout) => ImageSource['readSlices'],
): ImageSource {
  const [, order, family, bytes] = /^([<>|=]?)([buif])(\d+)$/.exec(type) ?? [];
  const kind = sampleKind(`${FAMILIES[family]}${8 * Number(bytes)}`);
  if (!kind)
    throw new InputError(`an array of type "${type}" cannot be read. Save it with .astype("uint8"), or as float32.`);
  if (sizes.length !== 2 && sizes.length !== 3) throw unsupported(`an array of shape (${sizes.join(', ')})`);
  const shape = shapeOf(sizes.toReversed(), 'the shape');
  const storedAxes: Triple = !fortran ? [0, 1, 2] : sizes.length === 2 ? [1, 0, 2] : [2, 1, 0];
  const layout = { shape: fortran ? shapeOf(sizes, 'the shape') : shape, kind, bigEndian: order === '>' };
  return { shape, kind, storedAxes, readSlices: slices(layout) };
}

export function read(file: ByteFile): ImageSource {
  const header = parseHeader(file.peek(0, LONGEST_HEADER));
  return arraySource(header, (layout) => {
    mustEndAt(file, header.end + byteCount(layout));
    return plainSlices(file, header.end, layout);
  });
}
