import { inflateRawSync } from 'node:zlib';
import { decode, type DecodedPng } from 'fast-png';
import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { decoding } from '../compression.js';
import { checkSliceSize } from '../payload.js';
import { greyOf, paletteBrightness, resolutionSpacing, transparent } from '../picture.js';
import { unpackBits, unsignedKind, type Samples } from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';
import { isTurned } from '../tiff/exif.js';

const [RGB, INDEXED, RGBA] = [2, 3, 6];

const SIGNATURE_BYTES = 8;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** Some writers leave a few bytes after the last row. */
const SPARE_BYTES = 1 << 20;

/** The name of each chunk, and where it lies: a length, the name, the data and a checksum. */
function* chunksOf(file: ByteFile): Generator<{ name: string; start: number; length: number }> {
  for (let start = SIGNATURE_BYTES, name = ''; name !== 'IEND';) {
    const head = file.read(start, 8);
    const length = 12 + head.readUInt32BE(0);
    name = head.toString('latin1', 4);
    yield { name, start, length };
    start += length;
  }
}

/** The data of the chunks before the pixels. */
function leadingChunks(file: ByteFile): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (const { name, start, length } of chunksOf(file)) {
    if (name === 'IDAT') break;
    chunks.set(name, file.read(start + 8, length - 12));
  }
  return chunks;
}

/** fast-png unpacks pixels and colour profiles without bound. So it gets only pixels, and only once they are measured. */
function decodeChecked(file: ByteFile, rowBytes: number, rows: number): DecodedPng {
  const chunks = [...chunksOf(file)];
  const named = (wanted: string): Buffer[] =>
    chunks.filter(({ name }) => name === wanted).map(({ start, length }) => file.read(start, length));
  const [headers, pixels] = [named('IHDR'), named('IDAT')];
  if (headers.length > 1) throw damaged('it has two headers');

  // A byte leads each row, and interlacing all but doubles the rows. Two bytes lead the stream.
  const size = rows * (1 + rowBytes);
  const stream = Buffer.concat(pixels.map((chunk) => chunk.subarray(8, -4))).subarray(2);
  const { length } = inflateRawSync(stream, { maxOutputLength: size + rows + SPARE_BYTES, chunkSize: 1 << 18 });
  if (length < size) throw damaged(`it unpacks to ${length} bytes, and needs ${size}`);
  const parts = [file.read(0, SIGNATURE_BYTES), ...headers, ...named('PLTE'), ...pixels, ...named('IEND')];
  return decode(Buffer.concat(parts), { checkCrc: true });
}

export function read(file: ByteFile): ImageSource {
  if (file.peek(0, 4) !== '\x89PNG') throw new InputError('it is not a PNG file, whatever its name says.');
  const chunks = leadingChunks(file);
  const header = chunks.get('IHDR');
  if (header?.length !== 13) throw damaged('it has no header');
  const shape = shapeOf([header.readUInt32BE(0), header.readUInt32BE(4)], 'the size');
  const [bits, colourType, , , interlaced] = header.subarray(8);
  checkSliceSize(shape[0], shape[1], colourType === RGB || colourType === RGBA ? bits / 2 : bits / 4);
  if (chunks.has('acTL')) throw unsupported('an animated PNG');
  if (isTurned(file, chunks.get('eXIf'))) throw unsupported('a PNG whose Exif orientation turns or mirrors it');
  // fast-png takes such pixels for whole bytes.
  if (interlaced && bits < 8) throw unsupported(`an interlaced ${bits}-bit PNG`);

  const palette = (colourType === INDEXED && chunks.get('PLTE')) || Buffer.alloc(0);
  const colours = Array.from({ length: palette.length / 3 }, (_, i) => [...palette.subarray(3 * i, 3 * i + 3)]);
  const resolution = chunks.get('pHYs');
  const isMetric = resolution?.length === 9 && resolution[8] === 1;
  const alphas = (colourType === INDEXED && chunks.get('tRNS')) || Buffer.alloc(0);

  return {
    shape,
    kind: unsignedKind(bits),
    bits,
    colour: colourType === RGB || colourType === RGBA,
    brightness: colours.length > 0 ? paletteBrightness(colours, 255) : undefined,
    spacing: isMetric ? resolutionSpacing([resolution.readUInt32BE(0), resolution.readUInt32BE(4)]) : undefined,
    async readSlices(_first, _end, take) {
      const rowBytes = Math.ceil((shape[0] * bits * (CHANNELS[colourType] ?? 0)) / 8);
      const { data, channels } = await decoding(() => decodeChecked(file, rowBytes, shape[1]));
      const values = bits < 8 ? unpackBits(data as Uint8Array, bits, shape[0], shape[1]) : (data as Samples);
      if (alphas.length > 0 && values.some((index) => alphas[index] < 255)) throw transparent();
      take(greyOf(values, channels));
    },
  };
}
