import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { crc32, createInflateRaw, createUnzip, inflateSync } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { damaged, ByteFile } from '../disk/bytes.js';
import type { Feed } from './payload.js';
import { unsupported } from './source.js';

/** Unpacks one block of at most `size` bytes, of which the first `needed` are of use. */
export type Codec = (packed: Uint8Array, size: number, needed?: number) => Uint8Array | Promise<Uint8Array>;

const overlong = (): InputError => damaged('it unpacks to more than its header gives');

/** Whatever a decoder throws, the cause is the data. */
export async function decoding<Result>(decode: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw overlong();
    throw damaged(`its compressed data cannot be unpacked: ${error instanceof Error ? error.message : String(error)}`);
  }
}

export const inflate: Codec = (packed, size) => decoding(() => inflateSync(packed, { maxOutputLength: size }));

/** Gathers what a decoder gives, and stops it beyond `size` bytes. */
function gathered(size: number, feed: Feed): Promise<Uint8Array> {
  return decoding(async () => {
    const block = new Uint8Array(size);
    let filled = 0;
    await feed((piece) => {
      if (filled + piece.length > size) throw overlong();
      block.set(piece, filled);
      filled += piece.length;
    });
    return block.subarray(0, filled);
  });
}

export const unzstd: Codec = async (packed, size) => {
  const { Decompress } = await import('fzstd');
  return gathered(size, (take) => new Decompress(take).push(packed, true));
};

/** In an xz stream, where the kind of its checksum is given, and where the first block's header starts. */
const [XZ_CHECK, XZ_BLOCK] = [7, 12];
const XZ_DELTA = 3;

/**
 * libtiff stores the differences of bytes `distance` apart, by a filter that the decoder lacks. This takes that filter
 * out of the block's header, which holds its size, flags, the filters, padding and a CRC-32.
 */
function withoutDeltaFilter(packed: Uint8Array): { stream: Buffer; distance: number } {
  const stream = Buffer.from(packed);
  const header = stream.subarray(XZ_BLOCK, XZ_BLOCK + 4 * (stream[XZ_BLOCK] + 1));
  const [, flags, filter, , distance] = header;
  if ((flags & 3) === 0) return { stream, distance: 0 };
  if (flags !== 1 || filter !== XZ_DELTA || stream[XZ_CHECK] !== 0)
    throw unsupported('LZMA compression with this filter');
  const fields = header.subarray(0, -4);
  if (header.length < 12 || crc32(fields) !== header.readUInt32LE(fields.length))
    throw damaged('an LZMA header is wrong');
  fields[1] = 0;
  fields.copyWithin(2, 5).fill(0, fields.length - 3);
  header.writeUInt32LE(crc32(fields), fields.length);
  return { stream, distance: distance + 1 };
}

export const unxz: Codec = async (packed, size) => {
  const { stream, distance } = withoutDeltaFilter(packed);
  const bytes = await gathered(size, unxzing(new ByteFile('', stream)));
  if (distance > 0) for (let at = distance; at < bytes.length; at++) bytes[at] += bytes[at - distance];
  return bytes;
};

export const unlz4: Codec = async (packed, size) => {
  const { default: lz4 } = await import('lz4js');
  return decoding(() => {
    const block = new Uint8Array(size);
    if (lz4.decompressBlock(packed, block, 0, packed.length, 0) === size) return block;
    throw damaged('an LZ4 block has the wrong size');
  });
};

/** A gzip or zlib stream, or with `bare` one that has no header. */
export function inflating(file: ByteFile, start: number, end = file.size, bare = false): Feed {
  return (take) =>
    decoding(async () => {
      const input = Readable.from(file.pieces(start, end), { highWaterMark: 1 });
      const output = (bare ? createInflateRaw : createUnzip)({ chunkSize: 1 << 18 });
      input.on('error', (error) => output.destroy(error));
      for await (const piece of input.pipe(output)) take(piece as Buffer);
    });
}

export function bunzipping(file: ByteFile, start: number): Feed {
  return async (take) => {
    const { default: bzip } = await import('seek-bzip');
    const piece = new Uint8Array(1 << 16);
    let filled = 0;
    const writeByte = (byte: number): void => {
      piece[filled++] = byte;
      if (filled < piece.length) return;
      take(piece);
      filled = 0;
    };
    const packed = file.read(start, file.size - start);
    await decoding(() => bzip.decode(packed, { writeByte }, true));
    take(piece.subarray(0, filled));
  };
}

export function unxzing(file: ByteFile): Feed {
  return (take) =>
    decoding(async () => {
      // Loaders disagree on what this CommonJS package exports to an import.
      const xz = createRequire(import.meta.url)('xz-decompress') as typeof import('xz-decompress');
      const packed = Readable.toWeb(Readable.from(file.pieces(0, file.size))) as ReadableStream<Uint8Array>;
      for await (const piece of new xz.XzReadableStream(packed)) take(piece);
    });
}

export function unzstding(file: ByteFile): Feed {
  return async (take) => {
    const { Decompress } = await import('fzstd');
    await decoding(() => {
      const decoder = new Decompress(take);
      for (const piece of file.pieces(0, file.size)) decoder.push(piece);
      decoder.push(new Uint8Array(0), true);
    });
  };
}
