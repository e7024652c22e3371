import { decode } from 'jpeg-js';
import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { decoding } from '../compression.js';
import { checkSliceSize } from '../payload.js';
import { greyOf, INCH, resolutionSpacing } from '../picture.js';
import { shapeOf, unsupported, type ImageSource, type Spacing } from '../source.js';
import { isTurned } from '../tiff/exif.js';

const START_OF_SCAN = 0xda;
const [JFIF, EXIF, ADOBE] = [0xe0, 0xe1, 0xee];
/** The frames that are coded by cosines and Huffman's method: baseline, extended and progressive. */
const FRAMES = [0xc0, 0xc1, 0xc2];
/** The decoder's need for each pixel and channel. */
const DECODER_BYTES = 10;
/** A block of 64 pixels takes at least one bit. */
const PIXELS_IN_A_BYTE = 512;

interface Segment {
  marker: number;
  data: Buffer;
}

/** The segments before the coded data. */
function leadingSegments(file: ByteFile): Segment[] {
  const segments: Segment[] = [];
  for (let at = 2; ;) {
    const [lead, marker] = file.read(at, 2);
    if (lead !== 0xff) throw damaged('a marker is missing');
    if (marker === START_OF_SCAN) return segments;
    if (marker === 0xff) {
      at++;
      continue;
    }
    const length = file.read(at + 2, 2).readUInt16BE();
    segments.push({ marker, data: file.read(at + 4, length - 2) });
    at += 2 + length;
  }
}

/** JFIF gives the pixels in an inch or a centimetre, or with no unit their aspect. */
function spacingOf(jfif: Buffer | undefined): Spacing | undefined {
  if (!jfif || jfif.length < 7) return undefined;
  const densities = [jfif.readUInt16BE(3), jfif.readUInt16BE(5)];
  if (jfif[2] > 0) return resolutionSpacing(densities.map((count) => count / (jfif[2] === 1 ? INCH : 0.01)));
  return densities[0] === densities[1] || densities.includes(0) ? undefined : { edges: densities.toReversed() };
}

export function read(file: ByteFile): ImageSource {
  if (file.peek(0, 2) !== '\xff\xd8') throw new InputError('it is not a JPEG file, whatever its name says.');
  const segments = leadingSegments(file);
  const labelled = (wanted: number, label: string): Buffer | undefined =>
    segments
      .find(({ marker, data }) => marker === wanted && data.toString('latin1', 0, label.length) === label)
      ?.data.subarray(label.length);

  const frame = segments.find(({ marker }) => FRAMES.includes(marker))?.data;
  if (frame?.[0] !== 8 || frame.length < 6) throw unsupported('a JPEG that is lossless, arithmetic or not of 8 bits');
  const shape = shapeOf([frame.readUInt16BE(3), frame.readUInt16BE(1)], 'the size');
  const [width, height] = shape;
  const channels = frame[5];
  if (channels !== 1 && channels !== 3) throw unsupported(`a JPEG of ${channels} channels`);
  checkSliceSize(width, height, DECODER_BYTES * channels);
  file.mustReach(Math.floor((width * height) / PIXELS_IN_A_BYTE));
  if (isTurned(file, labelled(EXIF, 'Exif\0\0')))
    throw unsupported('a JPEG whose Exif orientation turns or mirrors it');
  const isRgb = labelled(ADOBE, 'Adobe')?.[6] === 0;

  return {
    shape,
    kind: 'uint8',
    bits: 8,
    colour: channels === 3,
    spacing: spacingOf(labelled(JFIF, 'JFIF\0')),
    isLossy: true,
    warnings: [
      'JPEG compression changes the values, most of all at walls, and the error of K does not include that. ' +
        'Use TIFF or PNG slices if you have them.',
    ],
    async readSlices(_first, _end, take) {
      const limits = { maxResolutionInMP: (width * height + 1) / 1e6, maxMemoryUsageInMB: 4096 };
      const picture = await decoding(() =>
        decode(file.read(0, file.size), { useTArray: true, formatAsRGBA: false, colorTransform: !isRgb, ...limits }),
      );
      if (picture.width !== width || picture.height !== height) throw damaged('it states two sizes');
      const { data } = picture;
      take(channels === 3 ? greyOf(data, 3) : new Uint8Array(width * height).map((_, pixel) => data[3 * pixel]));
    },
  };
}
