import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { Cursor } from '../../text/cursor.js';
import { mustEndAt, textSlices } from '../payload.js';
import { greyOf } from '../picture.js';
import { decodeSamples, unpackBits, unsignedKind, type Samples } from '../samples.js';
import { shapeOf, type ImageSource } from '../source.js';

const HASH = 35;

function afterComments(cursor: Cursor): Cursor {
  while (cursor.skipSpace() === HASH) cursor.line();
  return cursor;
}

/** The digits of a plain bitmap need no space between them. */
function nextBit(cursor: Cursor): number {
  if (afterComments(cursor).atEnd) throw damaged('its numbers end too soon');
  const digit = String.fromCharCode(cursor.file.byteAt(cursor.position++));
  if (digit !== '0' && digit !== '1') throw cursor.unexpected(digit, '0 or 1');
  return Number(digit);
}

const nextNumber = (cursor: Cursor): number => afterComments(cursor).number();

/** P1, P2 and P3 are a bitmap, a grey and a colour picture as text; P4, P5 and P6 are the same in binary. */
export function read(stored: ByteFile): ImageSource {
  const cursor = Cursor.atStart(stored);
  const { file } = cursor;
  const magic = /^P([1-6])$/.exec(cursor.word());
  if (!magic) throw new InputError('it is not a PBM, PGM or PPM file: these start with P1 to P6.');
  const variant = Number(magic[1]);
  const isBitmap = variant % 3 === 1;
  const channels = variant % 3 === 0 ? 3 : 1;
  const shape = shapeOf([nextNumber(cursor), nextNumber(cursor)], 'the size');
  const white = isBitmap ? 1 : nextNumber(cursor);
  if (!(white >= 1 && white < 65536)) throw damaged(`its largest value is given as ${white}`);
  const bits = Math.log2(white + 1);
  const kind = unsignedKind(bits);
  const rowLength = shape[0] * channels;

  function binaryValues(): Samples {
    const length = shape[1] * (isBitmap ? Math.ceil(rowLength / 8) : rowLength * Math.ceil(bits / 8));
    // One byte of white space ends the header, but Windows programs may write two.
    const isCrLf = file.peek(cursor.position, 2) === '\r\n' && file.size > cursor.position + 1 + length;
    const start = cursor.position + (isCrLf ? 2 : 1);
    mustEndAt(file, start + length);
    const bytes = file.read(start, length);
    return isBitmap ? unpackBits(bytes, 1, rowLength, shape[1]) : decodeSamples(bytes, { kind, bigEndian: true });
  }

  return {
    shape,
    kind,
    bits,
    colour: channels === 3,
    brightness: isBitmap ? (value) => 1 - value : undefined,
    readSlices(first, end, take) {
      const takeGrey = (values: Samples): void => take(greyOf(values, channels));
      if (variant > 3) return takeGrey(binaryValues());
      return textSlices(cursor, [rowLength, shape[1], 1], kind, isBitmap ? nextBit : nextNumber)(first, end, takeGrey);
    },
  };
}
