import { deflateSync } from 'node:zlib';
import { bytesOf, packBits } from './volume.js';

const packRuns = (bytes) =>
  Buffer.from(
    bytes
      .toString('latin1')
      .replace(/([^])\1{2,127}|[^]{1,3}/g, (run, repeated) =>
        repeated ? String.fromCharCode(257 - run.length) + repeated : String.fromCharCode(run.length - 1) + run,
      ),
    'latin1',
  );

/** TIFF 6.0, section 13. */
function lzw(bytes) {
  let table = new Map();
  let bits = '100000000';
  const put = (code) => (bits += code.toString(2).padStart(Math.floor(Math.log2(258 + table.size)) + 1, '0'));
  let prefix = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const key = 256 * prefix + byte;
    if (!table.has(key)) put(prefix);
    prefix = table.get(key) ?? (table.set(key, 258 + table.size) && byte);
    if (258 + table.size < 4094) continue;
    put(256);
    table = new Map();
  }
  put(prefix);
  put(257);
  return packBits([...bits].map(Number), 1);
}

const PACKERS = { 1: (bytes) => bytes, 5: lzw, 8: deflateSync, 32773: packRuns };

function blocksOf({ shape: [width, height], at }, z, options) {
  const { type, bits, bigEndian, channels, planar, tile, predictor, compression } = options;
  const [blockWidth, blockHeight] = tile ? [tile, tile] : [width, options.rows];
  const step = planar ? 1 : channels;
  const blocks = [];
  for (let plane = 0; plane < channels / step; plane++) {
    for (let top = 0; top < height; top += blockHeight) {
      for (let left = 0; left < width; left += blockWidth) {
        const rows = Array.from({ length: tile ?? Math.min(blockHeight, height - top) }, (_, y) => {
          const row = Array.from({ length: blockWidth * step }, (_, i) =>
            at(left + Math.floor(i / step), top + y, z, plane + (i % step)),
          );
          const values = predictor === 2 ? row.map((value, i) => value - (row[i - step] ?? 0)) : row;
          return bits % 8 ? packBits(values, bits) : bytesOf(values, type, bigEndian);
        });
        blocks.push(PACKERS[compression](Buffer.concat(rows)));
      }
    }
  }
  return blocks;
}

/** `tags` adds fields by number; `strip` is the packed data of the one page; `described` limits the directories. */
export function tiff(volume, given = {}) {
  const [width, height, depth = 1] = volume.shape;
  const { type = 'uint8' } = given;
  const options = {
    type,
    bits: Number(type.match(/\d+/)),
    channels: 1,
    rows: 5,
    predictor: 1,
    compression: 1,
    ...given,
  };
  const { bigEndian, big, tile, strip, described = depth } = options;
  const offset = big ? 'uint64' : 'uint32';
  const put = (values, kind) => bytesOf(values, kind, bigEndian);

  const parts = [Buffer.from(bigEndian ? 'MM' : 'II'), put(big ? [43, 8, 0] : [42], 'uint16')];
  const end = () => parts.reduce((sum, part) => sum + part.length, 0);
  const append = (bytes) => [end(), parts.push(bytes)][0];
  let link = parts.push(put([0], offset)) - 1;
  const pages = Array.from({ length: depth }, (_, z) => (strip ? [strip] : blocksOf(volume, z, options)));
  const starts = pages.map((blocks) => blocks.map(append));

  function entry([tag, value]) {
    const isFraction = tag === '282' || tag === '283';
    const values = isFraction ? [Math.round(value * 1e5), 1e5] : [value].flat();
    const data = typeof value === 'string' ? Buffer.from(`${value}\0`) : put(values, 'uint32');
    const [fieldType, count] = typeof value === 'string' ? [2, data.length] : isFraction ? [5, 1] : [4, values.length];
    const room = big ? 8 : 4;
    const held = data.length > room ? put([append(data)], offset) : Buffer.concat([data], room);
    return Buffer.concat([put([Number(tag), fieldType], 'uint16'), put([count], offset), held]);
  }

  for (let z = 0; z < described; z++) {
    const lengths = pages[z].map((block) => block.length);
    const entries = Object.entries({
      256: width,
      257: height,
      258: Array(options.channels).fill(options.bits),
      259: options.compression,
      262: options.channels > 2 ? 2 : 1,
      277: options.channels,
      284: options.planar ? 2 : 1,
      317: options.predictor,
      339: { u: 1, i: 2, f: 3 }[type[0]],
      ...(tile
        ? { 322: tile, 323: tile, 324: starts[z], 325: lengths }
        : { 273: starts[z], 278: strip ? height : options.rows, 279: lengths }),
      ...options.tags,
    }).map(entry);
    parts[link] = put([end()], offset);
    link = parts.push(put([entries.length], big ? 'uint64' : 'uint16'), ...entries, put([0], offset)) - 1;
  }
  return Buffer.concat(parts);
}
