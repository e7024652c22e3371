// Small writers of archives and of scientific formats. `npm run verify -- image-writers` uses those formats' own.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { File, ready } from 'h5wasm/node';
import { encode } from 'jpeg-js';
import { Header } from 'tar/header';
import { bytesOf, joined, valuesOf } from './volume.js';

const words = (...values) => bytesOf(values, 'uint32');
const halves = (...values) => bytesOf(values, 'uint16');
const padded = (bytes, step) => joined(bytes, Buffer.alloc((step - (bytes.length % step)) % step));

/** `statedSize` replaces the true size of each file in the directory. */
export function zip(files, statedSize = undefined) {
  const [records, directory] = [[], []];
  for (const [name, contents] of Object.entries(files)) {
    const bytes = Buffer.from(contents);
    const packed = deflateRawSync(bytes);
    const sizes = words(crc32(bytes), packed.length, statedSize ?? bytes.length);
    const shared = joined(halves(20, 0, 8, 0, 0), sizes, halves(name.length, 0));
    directory.push(
      joined('PK\x01\x02', halves(20), shared, halves(0, 0, 0), words(0, joined(...records).length), name),
    );
    records.push(joined('PK\x03\x04', shared, name, packed));
  }
  const places = words(joined(...directory).length, joined(...records).length);
  return joined(
    ...records,
    ...directory,
    'PK\x05\x06',
    halves(0, 0, records.length, records.length),
    places,
    halves(0),
  );
}

/** Contents of `{ linkpath }` make a symbolic link. */
export function tar(files) {
  const entries = Object.entries(files).map(([path, contents]) => {
    const { linkpath } = contents;
    const bytes = Buffer.from(linkpath ? '' : contents);
    const block = Buffer.alloc(512);
    new Header({ path, linkpath, size: bytes.length, mode: 0o644, type: linkpath ? 'SymbolicLink' : 'File' }).encode(
      block,
    );
    return joined(block, padded(bytes, 512));
  });
  return joined(...entries, Buffer.alloc(1024));
}

/** Equal neighbours make a run, and any other value is given as it is. */
function inRuns(values) {
  const bytes = [];
  for (let at = 0, count; at < values.length; at += count) {
    for (count = 1; count < 127 && values[at + count] === values[at];) count++;
    if (count === 1 && at + 1 < values.length) bytes.push(128 + ++count, values[at], values[at + 1]);
    else bytes.push(count, values[at]);
  }
  return Buffer.from(bytes);
}

/** The image is the second section, after a vector field whose bytes look like the mark of one. */
export function avizo(volume, form, parameters = 'BoundingBox 0 4 0 3 0 1,\n    CoordType "uniform"') {
  const values = valuesOf(volume);
  const isText = form === 'ASCII';
  const isPacked = form.startsWith('Hx');
  const data = {
    ASCII: () => values.join(' \n'),
    BINARY: () => bytesOf(values, 'uint16', true),
    HxZip: () => deflateSync(bytesOf(values, 'uint16')),
    HxByteRLE: () => inRuns(values),
  }[form]();
  const header = `# Avizo ${isPacked ? 'BINARY-LITTLE-ENDIAN' : form} 2.1

define Lattice ${volume.shape.join(' ')}

Parameters {
    Materials {
        Exterior { BoundingBox 0 99 0 99 0 99 }
    }
    Content "a {rock, scanned",
    ${parameters}
}

Lattice { byte[4] Colour } @1
Lattice { ${form === 'HxByteRLE' ? 'byte' : 'ushort'} Labels } @2${isPacked ? `(${form},${data.length})` : ''}

# Data section follows
@1
`;
  return joined(header, (isText ? '0 0 0 0\n' : '\n@2\n').repeat(values.length), '\n@2\n', data, '\n');
}

/** `axes` says, from 1, which axis the columns, rows and sections run along. `words` replace those of the header. */
export function mrc(volume, { edges = [0, 0, 0], axes = [1, 2, 3], fields = {} } = {}) {
  const shape = axes.map((axis) => volume.shape[axis - 1]);
  const at = (...place) => volume.at(...[1, 2, 3].map((axis) => place[axes.indexOf(axis)]));
  const header = Buffer.alloc(1024 + 8);
  words(...shape, 0, 0, 0, 0, ...volume.shape).copy(header);
  bytesOf([...edges.map((edge, axis) => edge * volume.shape[axis]), 90, 90, 90], 'float32').copy(header, 40);
  words(...axes, 0, 0, 0, 1, 8).copy(header, 64);
  header.write('MAP DD', 208);
  for (const [word, bytes] of Object.entries(fields)) bytes.copy(header, 4 * Number(word));
  return joined(header, bytesOf(valuesOf({ shape, at })));
}

/** Each volume becomes an array of class double, indexed (z, y, x) and stored in bytes. */
export function matlab(volumes, { isPacked = false } = {}) {
  const element = (type, bytes) => joined(words(type, bytes.length), padded(bytes, 8));
  const variables = Object.entries(volumes).map(([name, { shape, at }]) => {
    const sizes = shape.toReversed();
    const values = valuesOf({ shape: sizes, at: (...place) => at(...place.slice(0, sizes.length).toReversed(), 0) });
    const parts = [element(6, words(6, 0)), element(5, words(...sizes)), element(1, Buffer.from(name))];
    const matrix = element(14, joined(...parts, element(2, bytesOf(values))));
    return isPacked ? joined(words(15, deflateSync(matrix).length), deflateSync(matrix)) : matrix;
  });
  return joined('MATLAB 5.0 MAT-file'.padEnd(124), [0, 1], 'IM', ...variables);
}

export function jpeg(picture) {
  const data = Buffer.from(valuesOf(picture).flatMap((value) => [value, value, value, 255]));
  return encode({ width: picture.shape[0], height: picture.shape[1], data }, 90).data;
}

/** One dataset, "scan/rock". `change` gets it and the file. */
export async function hdf5Bytes(volume, change = undefined, shape = volume.shape.toReversed()) {
  await ready;
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  const file = new File(join(folder, 'a.h5'), 'w');
  const data = Int16Array.from(valuesOf(volume));
  const chunks = shape.map((size) => Math.min(size, 3));
  const dataset = file.create_group('scan').create_dataset({ name: 'rock', data, shape, chunks, compression: 'gzip' });
  change?.(dataset, file);
  file.close();
  const bytes = readFileSync(file.filename);
  rmSync(folder, { recursive: true });
  return bytes;
}
