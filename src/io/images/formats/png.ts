import { decode } from 'fast-png';
import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { decoding } from '../compression.js';
import { checkSliceSize } from '../payload.js';
import { greyOf, paletteBrightness, resolutionSpacing, transparent } from '../picture.js';
import { unpackBits, unsignedKind, type Samples } from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';

const [RGB, INDEXED, RGBA] = [2, 3, 6];

/** The chunks before the pixels. */
function leadingChunks(file: ByteFile): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = 8; ;) {
    const head = file.read(at, 8);
    const name = head.toString('latin1', 4);
    if (name === 'IDAT') return chunks;
    chunks.set(name, file.read(at + 8, head.readUInt32BE(0)));
    at += 12 + head.readUInt32BE(0);
  }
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
      const { data, channels } = await decoding(() => decode(file.read(0, file.size), { checkCrc: true }));
      const values = bits < 8 ? unpackBits(data as Uint8Array, bits, shape[0], shape[1]) : (data as Samples);
      if (alphas.length > 0 && values.some((index) => alphas[index] < 255)) throw transparent();
      take(greyOf(values, channels));
    },
  };
}
