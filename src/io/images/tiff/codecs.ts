import { damaged } from '../../disk/bytes.js';
import { inflate, unxz, unzstd, type Codec } from '../compression.js';
import { unsupported } from '../source.js';
import type { Directory } from './directory.js';
import { faxCodec } from './fax.js';

const [CLEAR, END] = [256, 257];

/** Lempel–Ziv–Welch. Each entry of the table is a stretch of the output so far. */
function unlzw(packed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Uint32Array(4097);
  const ends = new Uint32Array(4097);
  let next = END + 1;
  let filled = 0;
  for (let bit = 0; filled < size;) {
    const width = next < 512 ? 9 : next < 1024 ? 10 : next < 2048 ? 11 : 12;
    if (bit + width > 8 * packed.length) break;
    const byte = Math.floor(bit / 8);
    const window = (packed[byte] << 16) | (packed[byte + 1] << 8) | packed[byte + 2];
    const code = (window >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    if (code >= next || (bit === 0 && code !== CLEAR)) throw damaged('its LZW data have an unknown code');
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = END + 1;
      continue;
    }
    starts[next] = filled;
    if (code < CLEAR) output[filled++] = code;
    else for (let at = starts[code]; at < ends[code]; at++) output[filled++] = output[at];
    // The new entry is this stretch and the byte that will follow it.
    ends[next] = filled + 1;
    next = Math.min(next + 1, 4096);
  }
  return output.subarray(0, filled);
}

/** PackBits: a signed count leads that many literal bytes plus one, or if negative one byte to repeat. */
function unpackRuns(packed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let filled = 0;
  for (let at = 0; at < packed.length - 1 && filled < size;) {
    const count = packed[at++];
    if (count < 128) {
      for (const end = Math.min(at + count + 1, packed.length); at < end;) output[filled++] = packed[at++];
    } else if (count > 128) {
      output.fill(packed[at++], filled, (filled += 257 - count));
    }
  }
  if (filled > size) throw damaged('its PackBits data overrun a strip');
  return output.subarray(0, filled);
}

export const UNCOMPRESSED = 1;

const CODECS: Record<number, Codec | undefined> = {
  [UNCOMPRESSED]: (packed) => packed,
  5: unlzw,
  8: inflate,
  32773: unpackRuns,
  32946: inflate,
  34925: unxz,
  50000: unzstd,
};

const REFUSED: Record<number, string | undefined> = {
  6: 'JPEG',
  7: 'JPEG',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  34887: 'LERC',
  50001: 'WebP',
  50002: 'JPEG XL',
};

/** The codec of a page whose strips or tiles are `width` pixels wide. */
export function codecOf(page: Directory, width: number): Codec {
  const scheme = page.number('Compression', UNCOMPRESSED);
  if (scheme === 2) return faxCodec('runs', width);
  if (scheme === 3) return faxCodec(page.number('T4Options', 0) & 1 ? 'group 3, mixed' : 'group 3', width);
  if (scheme === 4) return faxCodec('group 4', width);
  const codec = CODECS[scheme];
  if (!codec) throw unsupported(`a TIFF with ${REFUSED[scheme] ?? `type ${scheme}`} compression`);
  return codec;
}
