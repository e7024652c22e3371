import { damaged } from '../../disk/bytes.js';
import { checkSliceSize } from '../payload.js';
import { greyOf, paletteBrightness } from '../picture.js';
import {
  bytesOf,
  decodeSamples,
  newSamples,
  sampleKind,
  unpackBits,
  unsignedKind,
  type SampleKind,
  type Samples,
} from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';
import { codecOf } from './codecs.js';
import type { Directory } from './directory.js';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
const [NO_PREDICTOR, DIFFERENCES, FLOAT_DIFFERENCES] = [1, 2, 3];

/** By SampleFormat. */
const FAMILIES = ['', 'uint', 'int', 'float', 'uint'];

/** How a page's pixels are stored. */
interface Format {
  kind: SampleKind;
  bits: number;
  channels: number;
}

function formatOf(page: Directory): Format {
  const bits = page.number('BitsPerSample', 1);
  const family = FAMILIES[page.number('SampleFormat', 1)] ?? 'complex';
  const kind = family === 'uint' && bits >= 1 && bits <= 32 ? unsignedKind(bits) : sampleKind(family + bits);
  // Writers disagree on the byte order of 24-bit values.
  if (!kind || bits === 24 || page.numbers('BitsPerSample').some((other) => other !== bits)) {
    throw unsupported(`a TIFF of ${page.numbers('BitsPerSample').join('+')}-bit ${family} values`);
  }
  const model = page.number('PhotometricInterpretation', BLACK_IS_ZERO);
  if (model > PALETTE) throw unsupported(`a TIFF in colour model ${model} (neither grey, RGB nor palette)`);
  const channels = page.number('SamplesPerPixel', 1);
  const extras = channels - (model === RGB ? 3 : 1);
  const hasAlpha = extras === 1 && (model === RGB || page.number('ExtraSamples', 0) > 0);
  if (extras !== 0 && !hasAlpha) throw unsupported(`a TIFF with ${channels} channels`);
  if (page.number('Orientation', 1) > 1) throw unsupported('a TIFF whose Orientation turns or mirrors it');
  if (page.number('ImageDepth', 1) !== 1) throw unsupported('a TIFF with several slices in a page (ImageDepth)');
  return { kind, bits, channels };
}

function brightnessOf(page: Directory, bits: number): ImageSource['brightness'] {
  const model = page.number('PhotometricInterpretation', BLACK_IS_ZERO);
  if (model === WHITE_IS_ZERO) return (value) => 1 - value / (2 ** bits - 1);
  if (model !== PALETTE) return undefined;
  const map = page.numbers('ColorMap');
  const count = map.length / 3;
  const colours = Array.from({ length: count }, (_, i) => [map[i], map[count + i], map[2 * count + i]]);
  return paletteBrightness(colours, map.some((value) => value > 255) ? 65535 : 255);
}

/** Adds to each value the one `step` before it in its row. The array wraps round as the writer's did. */
function accumulate(values: Samples, rowLength: number, step: number): void {
  for (let start = 0; start < values.length; start += rowLength) {
    for (let i = start + step; i < start + rowLength; i++) values[i] += values[i - step];
  }
}

/** The values of a strip or tile, with `step` of them to a pixel. */
function blockValues(
  page: Directory,
  { kind, bits }: Format,
  bytes: Uint8Array,
  rowLength: number,
  rows: number,
  step: number,
): Samples {
  const width = bytesOf(kind);
  const predictor = page.number('Predictor', NO_PREDICTOR);
  if (predictor === NO_PREDICTOR) {
    return bits === 8 * width
      ? decodeSamples(bytes, { kind, bigEndian: page.bigEndian })
      : unpackBits(bytes, bits, rowLength, rows);
  }
  if (predictor === DIFFERENCES && bits === 8 * width && bits <= 32) {
    const whole = decodeSamples(new Uint8Array(bytes), { kind: unsignedKind(bits), bigEndian: page.bigEndian });
    accumulate(whole, rowLength, step);
    return decodeSamples(new Uint8Array(whole.buffer), { kind, bigEndian: false });
  }
  if (predictor !== FLOAT_DIFFERENCES || bits !== 8 * width)
    throw unsupported(`a ${bits}-bit TIFF with predictor ${predictor}`);

  // Writers disagree on the order of the bytes here.
  if (page.bigEndian) throw unsupported('a big-endian TIFF with the floating-point predictor');

  // Each row holds the differences of all its first bytes, then of all its second bytes, and so on.
  const planes = new Uint8Array(bytes);
  accumulate(planes, rowLength * width, step);
  const joined = planes.map((_, at) => {
    const inRow = at % (rowLength * width);
    return planes[at - inRow + (inRow % width) * rowLength + Math.floor(inRow / width)];
  });
  return decodeSamples(joined, { kind, bigEndian: true });
}

function reversedBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

/** All channels of each pixel in turn, gathered from strips or tiles. */
async function pixelsOf(page: Directory, format: Format, width: number, height: number): Promise<Samples> {
  const { kind, bits, channels } = format;
  const isTiled = page.numbers('TileWidth').length > 0;
  const blockSize = isTiled
    ? [page.number('TileWidth'), page.number('TileLength')]
    : [width, Math.min(height, page.number('RowsPerStrip', height))];
  const [blockWidth, blockHeight] = shapeOf(blockSize, 'the size of a strip or tile');
  checkSliceSize(blockWidth, blockHeight, channels * bytesOf(kind));
  const codec = codecOf(page, blockWidth);
  const starts = page.numbers(isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = page.numbers(isTiled ? 'TileByteCounts' : 'StripByteCounts');
  const step = page.number('PlanarConfiguration', 1) === 2 ? 1 : channels;
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const count = (across * down * channels) / step;
  if (starts.length !== count || lengths.length !== count) throw damaged('a page lists too few or too many strips');
  const rowLength = blockWidth * step;
  const rowBytes = Math.ceil((rowLength * bits) / 8);

  const pixels = newSamples(kind, width * height * channels);
  for (let block = 0; block < count; block++) {
    const left = (block % across) * blockWidth;
    const top = (Math.floor(block / across) % down) * blockHeight;
    const plane = Math.floor(block / (across * down));
    const rows = Math.min(blockHeight, height - top);
    const stored: Uint8Array = page.file.read(starts[block], lengths[block]);
    const packed = page.number('FillOrder', 1) === 2 ? stored.map(reversedBits) : stored;
    const bytes = await codec(packed, blockHeight * rowBytes, rows * rowBytes);
    if (bytes.length < rows * rowBytes) throw damaged('a strip or tile has too few pixels');
    const values = blockValues(page, format, bytes.subarray(0, rows * rowBytes), rowLength, rows, step);

    const kept = Math.min(blockWidth, width - left) * step;
    for (let row = 0; row < rows; row++) {
      const from = row * rowLength;
      const to = ((top + row) * width + left) * channels + plane;
      if (step === channels) pixels.set(values.subarray(from, from + kept), to);
      else for (let i = 0; i < kept; i++) pixels[to + i * channels] = values[from + i];
    }
  }
  return pixels;
}

/** One page as a picture. */
export function pageSource(page: Directory): ImageSource {
  const format = formatOf(page);
  const { kind, bits, channels } = format;
  const shape = shapeOf([page.number('ImageWidth'), page.number('ImageLength')], 'the size of a page');
  checkSliceSize(shape[0], shape[1], channels * bytesOf(kind));
  return {
    shape,
    kind,
    bits,
    colour: channels > 2,
    brightness: brightnessOf(page, bits),
    readSlices: async (_first, _end, take) => take(greyOf(await pixelsOf(page, format, shape[0], shape[1]), channels)),
  };
}
