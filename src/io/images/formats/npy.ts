import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { arrayAxes, withoutUnitAxes, type ArrayAxes } from '../array-axes.js';
import { byteCount, mustEndAt, plainSlices, type Layout } from '../payload.js';
import { sampleKind } from '../samples.js';
import type { ImageSource } from '../source.js';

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

function arrayOf({ type, sizes, fortran }: NpyHeader): ArrayAxes & { layout: Layout } {
  const [, order, family, bytes] = /^([<>|=]?)([buif])(\d+)$/.exec(type) ?? [];
  const kind = sampleKind(`${FAMILIES[family]}${8 * Number(bytes)}`);
  if (!kind)
    throw new InputError(`an array of type "${type}" cannot be read. Save it with .astype("uint8"), or as float32.`);
  const axes = arrayAxes(sizes.length > 3 ? withoutUnitAxes(sizes) : sizes, fortran);
  return { ...axes, layout: { shape: axes.storedShape, kind, bigEndian: order === '>' } };
}

export function arraySource(header: NpyHeader, slices: (layout: Layout) => ImageSource['readSlices']): ImageSource {
  const { shape, storedAxes, layout } = arrayOf(header);
  const isOneChannel = shape[0] === 1 && shape[2] > 1;
  const warnings = isOneChannel
    ? [
        "The array's last axis has length 1, so it is a 3D sample one voxel thick along x. Save a picture without that axis.",
      ]
    : [];
  return { shape, kind: layout.kind, storedAxes, warnings, readSlices: slices(layout) };
}

export function mostBytes(head: ByteFile): number {
  const header = parseHeader(head.peek(0, LONGEST_HEADER));
  return header.end + byteCount(arrayOf(header).layout);
}

export function read(file: ByteFile): ImageSource {
  const header = parseHeader(file.peek(0, LONGEST_HEADER));
  return arraySource(header, (layout) => {
    mustEndAt(file, header.end + byteCount(layout));
    return plainSlices(file, header.end, layout);
  });
}
