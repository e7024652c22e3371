import { InputError } from '../../base/errors.js';

/** The array that holds each kind of stored number. */
const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: Float64Array,
  int64: Float64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type SampleKind = keyof typeof ARRAYS;
export type Samples =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export interface SampleType {
  kind: SampleKind;
  bigEndian: boolean;
}

export const SAMPLE_KINDS = Object.keys(ARRAYS) as SampleKind[];

export function sampleKind(name: string): SampleKind | undefined {
  return SAMPLE_KINDS.find((kind) => kind === name);
}

/** The kind that C calls `name`, such as "unsigned short" or "uint8_t". A plain "long" has no fixed size. */
export function cKind(name: string): SampleKind | undefined {
  const compact = name.toLowerCase().replace(/_t$/, '').replace(/[\s_]/g, '');
  const [, sign, base] = /^(unsigned|signed|u)?(.*?)(?:(?<=short|long)int)?$/.exec(compact) ?? [];
  const sized = new Map(
    Object.entries({
      char: 'int8',
      short: 'int16',
      int: 'int32',
      longlong: 'int64',
      float: 'float32',
      double: 'float64',
    }),
  );
  return sampleKind((sign?.startsWith('u') ? 'u' : '') + (sized.get(base) ?? base));
}

export function bytesOf(kind: SampleKind): number {
  return ARRAYS[kind].BYTES_PER_ELEMENT;
}

export function newSamples(kind: SampleKind, length: number): Samples {
  return new ARRAYS[kind](length);
}

/** Assumes a little-endian machine, as WebAssembly does. */
export function decodeSamples(bytes: Uint8Array, { kind, bigEndian }: SampleType): Samples {
  // A plain array, since a Buffer's slice() does not copy.
  if (kind === 'uint8') return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const { buffer } = new Uint8Array(bytes);
  const width = bytesOf(kind);
  if (bigEndian && width > 1) Buffer.from(buffer)[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
  if (kind !== 'int64' && kind !== 'uint64') return new ARRAYS[kind](buffer);

  const low = new Uint32Array(buffer);
  const high = kind === 'int64' ? new Int32Array(buffer) : low;
  const values = new Float64Array(buffer);
  for (let i = 0; i < values.length; i++) {
    values[i] = high[2 * i + 1] * 2 ** 32 + low[2 * i];
    if (!Number.isSafeInteger(values[i])) throw new InputError('it holds whole numbers beyond 2^53. Relabel them.');
  }
  return values;
}

/** Whole numbers of up to 32 bits, high bit first, in rows that each start on a byte. */
export function unpackBits(
  bytes: Uint8Array,
  bits: number,
  rowLength: number,
  rows: number,
  stride = Math.ceil((rowLength * bits) / 8),
): Samples {
  const values = newSamples(unsignedKind(bits), rowLength * rows);
  for (let row = 0, next = 0; row < rows; row++) {
    for (let bit = 0; bit < rowLength * bits;) {
      let value = 0;
      for (const end = bit + bits; bit < end; bit++) {
        value = 2 * value + ((bytes[row * stride + (bit >>> 3)] >> (7 - (bit & 7))) & 1);
      }
      values[next++] = value;
    }
  }
  return values;
}

export function unsignedKind(bits: number): SampleKind {
  return bits <= 8 ? 'uint8' : bits <= 16 ? 'uint16' : 'uint32';
}
