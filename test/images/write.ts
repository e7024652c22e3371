// Small writers, made from each format's specification.
import { crc32, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { bytesOf, joined, packBits, sliceOf, valuesOf } from './volume.js';
import { tiff } from './write-tiff.js';

const words = (...values) => bytesOf(values, 'uint32');
const shorts = (...values) => bytesOf(values, 'uint16');

function rowsOf({ shape: [width, height], at }, bits, channels = 1) {
  return Array.from({ length: height }, (_, y) =>
    packBits(
      Array.from({ length: width * channels }, (_, i) => at(Math.floor(i / channels), y, 0, i % channels)),
      bits,
    ),
  );
}

/** `packed` stands in for the picture's own pixels. */
export function png(picture, { bits = 8, channels = 1, chunks = {}, packed = undefined, interlaced = false } = {}) {
  const chunk = ([name, data]) =>
    joined(bytesOf([data.length], 'uint32', true), name, data, bytesOf([crc32(joined(name, data))], 'uint32', true));
  const colourType = chunks.PLTE ? 3 : [0, 4, 2, 6][channels - 1];
  const IHDR = joined(bytesOf(picture.shape, 'uint32', true), [bits, colourType, 0, 0, Number(interlaced)]);
  const IDAT = packed ?? deflateSync(joined(...rowsOf(picture, bits, channels).flatMap((row) => [[0], row])));
  return joined([0x89], 'PNG\r\n\x1a\n', ...Object.entries({ IHDR, ...chunks, IDAT, IEND: [] }).map(chunk));
}

export function bmp(picture, { bits = 8, topDown = false, runs = undefined } = {}) {
  const [width, height] = picture.shape;
  const rows = rowsOf(picture, Math.min(bits, 8), Math.ceil(bits / 8)).map((row) =>
    Buffer.concat([row], 4 * Math.ceil(row.length / 4)),
  );
  const greys = Array.from({ length: bits > 8 ? 0 : 2 ** bits }, (_, i) => 0x010101 * ((255 * i) / (2 ** bits - 1)));
  const info = joined(
    words(40, width, topDown ? -height : height),
    shorts(1, bits),
    words(runs ? 1 : 0, 0, 2835, 2835, 0, 0),
  );
  return joined(
    'BM',
    words(0, 0, 54 + 4 * greys.length),
    info,
    words(...greys),
    ...(runs ? [runs] : topDown ? rows : rows.reverse()),
  );
}

export function netpbm(picture, variant, white = 255) {
  const isBitmap = variant % 3 === 1;
  const channels = variant % 3 === 0 ? 3 : 1;
  const header = `P${variant}\n# made for a test\n${picture.shape.join(' ')}\n${isBitmap ? '' : `${white}\n`}`;
  if (variant > 3) return joined(header, ...rowsOf(picture, Math.log2(isBitmap ? 2 : white + 1), channels));
  const values = valuesOf(picture).flatMap((value) => Array(channels).fill(value));
  return `${header}${values.join(isBitmap ? '' : ' ')}\n`;
}

export function npy(volume, { type = 'uint8', bigEndian = false, fortran = false } = {}) {
  const { shape, at } = volume;
  const reversed = { shape: shape.toReversed(), at: (a, b, c) => (shape.length === 2 ? at(b, a, 0) : at(c, b, a)) };
  const descr = `${bigEndian ? '>' : '<'}${type[0]}${Number(type.match(/\d+/)) / 8}`;
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${reversed.shape.join(', ')}), }`;
  const data = bytesOf(valuesOf(fortran ? reversed : volume), type, bigEndian);
  return joined([0x93], 'NUMPY', [1, 0], shorts(118), `${header.padEnd(117)}\n`, data);
}

export function npz(arrays, compress = true) {
  let body = joined();
  let directory = joined();
  for (const [key, data] of Object.entries(arrays)) {
    const [name, packed] = [`${key}.npy`, compress ? deflateRawSync(data) : data];
    const shared = joined(
      shorts(20, 0, compress ? 8 : 0, 0, 0),
      words(crc32(data), packed.length, data.length),
      shorts(name.length, 0),
    );
    directory = joined(directory, 'PK\x01\x02', shorts(20), shared, shorts(0, 0, 0), words(0, body.length), name);
    body = joined(body, 'PK\x03\x04', shared, name, packed);
  }
  const count = Object.keys(arrays).length;
  return joined(
    body,
    directory,
    'PK\x05\x06',
    shorts(0, 0, count, count),
    words(directory.length, body.length),
    shorts(0),
  );
}

export function nrrdHeader({ shape }, fields = {}) {
  const all = { type: 'uchar', dimension: shape.length, sizes: shape.join(' '), encoding: 'raw', ...fields };
  return `NRRD0004\n# a comment\n${Object.entries(all)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('')}\n`;
}

export function metaHeader({ shape }, fields = {}, dataFile = 'LOCAL') {
  const all = {
    NDims: shape.length,
    DimSize: shape.join(' '),
    ElementType: 'MET_UCHAR',
    ...fields,
    ElementDataFile: dataFile,
  };
  return Object.entries(all)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');
}

export function vtk(volume, { binary = false, onCells = false, spacing = '1 1 1' } = {}) {
  const values = valuesOf(volume);
  const points = [0, 1, 2].map((axis) => (volume.shape[axis] ? volume.shape[axis] + Number(onCells) : 1));
  return joined(
    `# vtk DataFile Version 3.0\n\n${binary ? 'BINARY' : 'ASCII'}\nDATASET STRUCTURED_POINTS\nDIMENSIONS ${points.join(' ')}\n`,
    `SPACING ${spacing}\nORIGIN 0 0 0\n${onCells ? 'CELL' : 'POINT'}_DATA ${values.length}\nSCALARS phase short\nLOOKUP_TABLE default\n`,
    binary ? bytesOf(values, 'int16', true) : values.join(' '),
    '\n',
  );
}

/** `format` is ascii, binary, or for appended data raw or base64. */
export function vti(volume, { format = 'ascii', compressor = '', data = undefined } = {}) {
  const bytes = bytesOf(valuesOf(volume));
  const blocks = [bytes.subarray(0, bytes.length - 7), bytes.subarray(-7)].map((block) => deflateSync(block));
  const parts = compressor
    ? [words(2, bytes.length - 7, 7, blocks[0].length, blocks[1].length), joined(...blocks)]
    : [joined(words(bytes.length), bytes)];
  const encoded = data ?? parts.map((part) => part.toString('base64')).join('');
  const inline = { ascii: valuesOf(volume).join(' '), binary: encoded }[format];
  const extent = [0, 1, 2].map((axis) => `0 ${volume.shape[axis] ?? 0}`).join(' ');
  return joined(
    `<?xml version="1.0"?>\n<VTKFile type="ImageData" byte_order="LittleEndian"${compressor && ` compressor="vtk${compressor}DataCompressor"`}>\n`,
    `<ImageData WholeExtent="${extent}" Spacing="1 1 1"><Piece Extent="${extent}"><CellData>\n`,
    `<DataArray type="UInt8" Name="phase" format="${inline ? format : 'appended" offset="0'}">\n${inline ?? ''}\n</DataArray>\n`,
    '</CellData></Piece></ImageData>\n',
    ...(inline
      ? []
      : [
          `<AppendedData encoding="${format}">\n_`,
          format === 'raw' ? joined(...parts) : encoded,
          '\n</AppendedData>\n',
        ]),
    '</VTKFile>\n',
  );
}

/** Saves a 3D volume of bytes in every format, and gives the paths. */
export function inEveryFormat(volume, save) {
  const bytes = bytesOf(valuesOf(volume));
  const raw = `rock_${volume.shape.join('_')}.raw`;
  const files = {
    [raw]: bytes,
    'plain.tif': tiff(volume),
    'big.tif': tiff(volume, { big: true, bigEndian: true, type: 'uint16', compression: 5, predictor: 2, tile: 16 }),
    'imagej.tif': tiff(volume, { described: 1, tags: { 270: `ImageJ=1.54f\nimages=${volume.shape[2]}\n` } }),
    'c.npy': npy(volume),
    'fortran.npy': npy(volume, { fortran: true, type: 'int64', bigEndian: true }),
    'packed.npz': npz({ im: npy(volume, { type: 'float32' }) }),
    'stored.npz': npz({ im: npy(volume) }, false),
    'raw.nrrd': joined(nrrdHeader(volume), bytes),
    'gzip.nrrd': joined(
      nrrdHeader(volume, { type: 'unsigned short', endian: 'big', encoding: 'gzip' }),
      gzipSync(bytesOf(valuesOf(volume), 'uint16', true)),
    ),
    'text.nrrd': nrrdHeader(volume, { encoding: 'ascii' }) + valuesOf(volume).join(' '),
    'detached.nhdr': nrrdHeader(volume, { 'data file': raw }),
    'detached.mhd': metaHeader(volume, {}, raw),
    'packed.mha': joined(metaHeader(volume, { CompressedData: 'True' }), deflateSync(bytes)),
    'text.vtk': vtk(volume),
    'binary.vtk': vtk(volume, { binary: true, onCells: true }),
    'text.vti': vti(volume),
    'inline.vti': vti(volume, { format: 'binary' }),
    'raw.vti': vti(volume, { format: 'raw', compressor: 'ZLib' }),
    'base64.vti': vti(volume, { format: 'base64', compressor: 'ZLib' }),
  };
  const folders = Object.entries({ png, bmp, tif: tiff, pgm: (slice) => netpbm(slice, 5) }).map(
    ([extension, write]) => {
      for (let z = 0; z < volume.shape[2]; z++) save(`${extension}/slice${z}.${extension}`, write(sliceOf(volume, z)));
      return save(extension);
    },
  );
  return [...Object.entries(files).map(([name, contents]) => save(name, contents)), ...folders];
}
