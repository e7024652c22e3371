import { InputError } from '../../base/errors.js';
import type { Triple } from '../../geometry/pore-image.js';
import { damaged, type ByteFile } from '../disk/bytes.js';
import { checkLimit } from '../limits.js';
import { Cursor } from '../text/cursor.js';
import { bytesOf, decodeSamples, newSamples, type SampleKind, type SampleType } from './samples.js';
import type { ImageSource } from './source.js';

type ReadSlices = ImageSource['readSlices'];

/** Passes a stream of bytes, piece by piece, to `take`. */
export type Feed = (take: (piece: Uint8Array) => void) => Promise<void> | void;

/** Values one after another, with `shape` in the order stored. */
export interface Layout extends SampleType {
  shape: Triple;
}

export function byteCount({ shape, kind }: Layout): number {
  return shape[0] * shape[1] * shape[2] * bytesOf(kind);
}

/** A slice is decoded whole, even for a crop. */
export function checkSliceSize(width: number, height: number, bytesPerPixel: number): void {
  checkLimit('gridLines', Math.max(width, height));
  if (width * height * bytesPerPixel < 2 ** 31) return;
  throw new InputError(
    `its header gives a slice of ${width} × ${height} pixels, over 2 GiB. Cut it with another program.`,
  );
}

export function plainSlices(file: ByteFile, start: number, layout: Layout): ReadSlices {
  file.mustReach(start + byteCount(layout));
  const sliceBytes = byteCount(layout) / layout.shape[2];
  return (first, end, take) => {
    for (let z = first; z < end; z++) take(decodeSamples(file.read(start + z * sliceBytes, sliceBytes), layout));
  };
}

/** Refuses data that run on past the shape: a wrong shape or type would otherwise give a scrambled image. */
export function mustEndAt(file: ByteFile, end: number): void {
  if (file.size <= end || (file.size <= end + 2 && /^\r?\n$/.test(file.peek(end, 2)))) return;
  throw new InputError(`it has ${file.size} bytes, but the header accounts for ${end}. Check its sizes and its type.`);
}

const sequential = (read: ReadSlices): ReadSlices => Object.assign(read, { isSequential: true });

/** Stops a feed. Decoders pass an InputError on as it is. */
const ENOUGH = new InputError('the slices are read.');

/** Slices of a compressed stream, after `skip` bytes. The stream is read to its end, where its checksum is. */
export function streamedSlices(feed: Feed, layout: Layout, skip = 0): ReadSlices {
  checkSliceSize(layout.shape[0], layout.shape[1], bytesOf(layout.kind));
  const total = byteCount(layout);
  return sequential(async (first, end, take, isGlance) => {
    const slice = new Uint8Array(total / layout.shape[2]);
    let position = -skip;
    const takePiece = (piece: Uint8Array): void => {
      const stop = Math.min(position + piece.length, end * slice.length);
      for (let at = Math.max(position, first * slice.length); at < stop;) {
        const filled = at % slice.length;
        const count = Math.min(stop - at, slice.length - filled);
        slice.set(piece.subarray(at - position, at - position + count), filled);
        at += count;
        if (filled + count === slice.length) take(decodeSamples(slice, layout));
      }
      position += piece.length;
      if (position > total) throw damaged(`it unpacks to more than the ${total} bytes that its header gives`);
      if (isGlance && position >= end * slice.length) throw ENOUGH;
    };
    try {
      await feed(takePiece);
    } catch (error) {
      if (error === ENOUGH) return;
      throw error;
    }
    if (position < total) throw damaged(`it unpacks to ${position} bytes, and needs ${total}`);
  });
}

/** Slices of numbers written as text. No further number may follow them. */
export function textSlices(
  { file, position }: Cursor,
  shape: Triple,
  kind: SampleKind,
  next = (cursor: Cursor): number => cursor.number(),
): ReadSlices {
  file.mustReach(position + shape[0] * shape[1] * shape[2]);
  return sequential((first, end, take, isGlance) => {
    const cursor = new Cursor(file, position);
    const slice = newSamples(kind, shape[0] * shape[1]);
    for (let z = 0; z < shape[2]; z++) {
      for (let i = 0; i < slice.length; i++) {
        const value = next(cursor);
        slice[i] = value;
        if (slice[i] !== value && !kind.startsWith('float'))
          throw cursor.unexpected(String(value), `a value of type ${kind}`);
      }
      if (z >= first && z < end) take(slice);
      if (isGlance && z === end - 1) return;
    }
    if (/^[-+.\d]/.test(cursor.word())) {
      throw new InputError(
        `it holds more than the ${slice.length * shape[2]} values that its header gives. Check the sizes.`,
      );
    }
  });
}
