import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { checkSliceSize } from '../payload.js';
import { greyOf, paletteBrightness, resolutionSpacing } from '../picture.js';
import { unpackBits, type Samples } from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';

const [PLAIN, RUNS_8, RUNS_4, MASKED] = [0, 1, 2, 3];
const [END_OF_ROW, END_OF_PICTURE, JUMP] = [0, 1, 2];
const HEADERS_END = 54;

/** Pairs of a count and a value. A count of 0 leads a command, or that many literal values. */
function expandRuns(file: ByteFile, start: number, bits: number, width: number, height: number): Uint8Array {
  const values = new Uint8Array(width * height);
  const valueIn = (byte: number, i: number): number => (bits === 8 ? byte : i % 2 ? byte & 15 : byte >> 4);
  let [x, y] = [0, 0];
  const put = (value: number): void => {
    // Some writers encode a row's padding too.
    if (x < width) values[y * width + x] = value;
    x++;
  };
  for (let at = start; y < height;) {
    const [count, code] = file.read(at, 2);
    at += 2;
    if (count > 0) {
      for (let i = 0; i < count; i++) put(valueIn(code, i));
    } else if (code > JUMP) {
      const literal = file.read(at, 2 * Math.ceil((code * bits) / 16));
      for (let i = 0; i < code; i++) put(valueIn(literal[(i * bits) >> 3], i));
      at += literal.length;
    } else if (x >= width && (code === END_OF_ROW || (code === END_OF_PICTURE && y === height - 1))) {
      [x, y] = [0, y + 1];
    } else {
      throw unsupported('a BMP that leaves pixels undefined');
    }
  }
  return values;
}

/** Red, green, blue and perhaps alpha, each a byte of a pixel of `bits`, as given by its mask. */
function colourPixels(rows: Buffer, bits: number, masks: number[], width: number, height: number): Samples {
  const places = masks.map((mask) => [0xff, 0xff00, 0xff0000, 0xff000000].indexOf(mask));
  if (places.includes(-1)) throw unsupported('a BMP whose colours are not one byte each');
  const pixels = new Uint8Array(width * height * places.length);
  for (let y = 0, next = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (const place of places) pixels[next++] = rows[(y * rows.length) / height + (x * bits) / 8 + place];
    }
  }
  return greyOf(pixels, places.length);
}

export function read(file: ByteFile): ImageSource {
  if (file.peek(0, 2) !== 'BM') throw new InputError('it is not a BMP file, whatever its name says.');
  const header = file.read(0, HEADERS_END);
  const [start, infoSize, packing, colourCount] = [10, 14, 30, 46].map((at) => header.readUInt32LE(at));
  const bits = header.readUInt16LE(28);
  if (infoSize < 40) throw unsupported('an OS/2 BMP');
  const packings =
    bits === 32 ? [PLAIN, MASKED] : bits === 8 ? [PLAIN, RUNS_8] : bits === 4 ? [PLAIN, RUNS_4] : [PLAIN];
  if (![1, 4, 8, 24, 32].includes(bits) || !packings.includes(packing)) {
    throw unsupported(`a ${bits}-bit BMP with compression ${packing}`);
  }
  const shape = shapeOf([header.readInt32LE(18), Math.abs(header.readInt32LE(22))], 'the size');
  const [width, height] = shape;
  checkSliceSize(width, height, Math.ceil(bits / 8));
  if (bits <= 8 && colourCount > 256) throw damaged('its palette is too long');

  const palette = file.read(14 + infoSize, bits <= 8 ? 4 * (colourCount || 2 ** bits) : 0);
  const colours = Array.from({ length: palette.length / 4 }, (_, i) => [2, 1, 0].map((k) => palette[4 * i + k]));

  function values(): Samples {
    if (packing === RUNS_8 || packing === RUNS_4) return expandRuns(file, start, bits, width, height);
    const stride = 4 * Math.ceil((width * bits) / 32);
    const rows = file.read(start, stride * height);
    if (bits <= 8) return unpackBits(rows, bits, width, height, stride);
    const maskAt = (channel: number): number => file.read(HEADERS_END + 4 * channel, 4).readUInt32LE();
    const hasAlpha = packing === MASKED && infoSize >= 56 && maskAt(3) !== 0;
    const masks = packing === MASKED ? [0, 1, 2, ...(hasAlpha ? [3] : [])].map(maskAt) : [0xff0000, 0xff00, 0xff];
    return colourPixels(rows, bits, masks, width, height);
  }

  return {
    shape,
    kind: 'uint8',
    bits: Math.min(bits, 8),
    colour: bits > 8,
    brightness: bits <= 8 ? paletteBrightness(colours, 255) : undefined,
    spacing: resolutionSpacing([header.readInt32LE(38), header.readInt32LE(42)]),
    readSlices(_first, _end, take) {
      const stored = values();
      if (header.readInt32LE(22) < 0) return take(stored);
      const upright = new Uint8Array(stored.length);
      for (let y = 0; y < height; y++)
        upright.set(stored.subarray(y * width, (y + 1) * width), (height - 1 - y) * width);
      take(upright);
    },
  };
}
