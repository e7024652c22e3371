import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { openImage, readBox } from '../../src/io/images/read.js';
import { LZ4_VTI, PACKED, pattern } from './packed.js';
import { bytesOf, joined, scratchFiles, sliceOf, valuesOf } from './volume.js';
import { tiff } from './write-tiff.js';
import { bmp, inEveryFormat, metaHeader, netpbm, npy, npz, nrrdHeader, png, vti, vtk } from './write.js';

const save = scratchFiles();

/** No symmetry hides a swapped or mirrored axis, and there are runs to pack. */
const noise = (shape, levels = 256, least = 0) => ({
  shape,
  at: (x, y, z) =>
    least + (Math.floor(1e10 * Math.abs(Math.sin(1 + (y === 1 ? 0 : x) + 101 * y + 10007 * z))) % levels),
});

async function read(path, options = {}, box = undefined) {
  const source = await openImage(path, options);
  const image = await readBox(source, box ?? source.shape.map((size) => [0, size]));
  const shape = image.shape.toReversed();
  return {
    shape,
    values: valuesOf({ shape, at: (x, y, z) => (shape.length === 2 ? image.get(y, x) : image.get(z, y, x)) }),
  };
}

const expected = (volume) => ({ shape: volume.shape, values: valuesOf(volume) });

describe('a volume', () => {
  const volume = noise([7, 9, 12]);
  const paths = inEveryFormat(volume, save).map((path) => [basename(path), path]);

  test.each(paths)('%s is read whole and in part', async (_, path) => {
    expect(await read(path)).toEqual(expected(volume));
    const part = { shape: [4, 2, 3], at: (x, y, z) => volume.at(x + 1, y + 6, z + 8) };
    expect(
      await read(path, {}, [
        [1, 5],
        [6, 8],
        [8, 11],
      ]),
    ).toEqual(expected(part));
  });

  test.each(paths.filter(([name, path]) => statSync(path).isFile() && !name.startsWith('detached')))(
    '%s is refused when cut short, and damage never crashes its reader',
    async (name, path) => {
      const bytes = readFileSync(path);
      for (const share of [0, 0.002, 0.02, 0.1, 0.5, 0.9]) {
        await expect(read(save(`cut/${name}`, bytes.subarray(0, share * bytes.length)))).rejects.toThrow(InputError);
      }
      for (let i = 0; i < 60; i++) {
        const at = (i % 2 ? 3 * i : bytes.length - 2 * i - 1) % bytes.length;
        const outcome = await read(save(`cut/${name}`, bytes.with(at, bytes[at] ^ 0x15))).catch((error) => error);
        expect(outcome instanceof InputError || 'values' in outcome, `byte ${at}: ${outcome.stack}`).toBe(true);
      }
    },
  );
});

describe.each(['\r\n', '\r'])('text whose lines end in %j', (ending) => {
  const picture = noise([5, 4]);
  const numbers = valuesOf(picture).join('\n');
  test.each([
    ['a.nrrd', nrrdHeader(picture, { encoding: 'ascii' }) + numbers],
    ['a.mha', metaHeader(picture, { BinaryData: 'False' }) + numbers],
    ['a.pgm', netpbm(picture, 2)],
  ])('%s', async (name, text) => {
    expect(await read(save(name, text.replaceAll('\n', ending)))).toEqual(expected(picture));
  });
});

describe('TIFF', () => {
  test.each([1, 2, 4, 12])('of %d bits', async (bits) => {
    const volume = noise([19, 7, 2], 2 ** bits);
    expect(await read(save('a.tif', tiff(volume, { bits })))).toEqual(expected(volume));
    expect(await read(save('a.tif', tiff(volume, { bits, tile: 16, compression: 32773 })))).toEqual(expected(volume));
  });

  test.each(['int8', 'uint16', 'int16', 'uint32', 'int32', 'float32', 'float64'])('of %s', async (type) => {
    const volume = noise([19, 18, 2], type === 'int8' ? 200 : 30000, type[0] === 'u' ? 0 : -100);
    for (const bigEndian of [false, true]) {
      for (const compression of [1, 5, 8, 32773]) {
        const predictor = type[0] !== 'f' && [5, 8].includes(compression) ? 2 : 1;
        expect(await read(save('a.tif', tiff(volume, { type, bigEndian, compression, predictor })))).toEqual(
          expected(volume),
        );
      }
    }
  });

  test('with LZW past a full table', async () => {
    const picture = noise([150, 150], 40);
    expect(await read(save('a.tif', tiff(picture, { compression: 5, rows: 150 })))).toEqual(expected(picture));
  });

  test.each([false, true])('in RGB, planar %s', async (planar) => {
    const picture = { shape: [3, 1], at: (x, _y, _z, channel) => (x === channel ? 255 : 0) };
    const { values } = await read(save('a.tif', tiff(picture, { channels: 3, planar, predictor: 2, compression: 8 })));
    expect(values).toEqual([76, 150, 29]);
  });
});

describe('data packed by other programs', () => {
  const picture = { shape: [90, 12], at: pattern };
  test.each([
    ['runs.tif', tiff(picture, { strip: PACKED.runs, bits: 1, compression: 2 })],
    ['group3.tif', tiff(picture, { strip: PACKED.group3, bits: 1, compression: 3 })],
    ['mixed.tif', tiff(picture, { strip: PACKED.group3Mixed, bits: 1, compression: 3, tags: { 292: 5 } })],
    ['group4.tif', tiff(picture, { strip: PACKED.group4, bits: 1, compression: 4 })],
    ['lzw.tif', tiff(picture, { strip: PACKED.lzw, compression: 5 })],
    ['zstd.tif', tiff(picture, { strip: PACKED.zstd, compression: 50000 })],
    ['xz.tif', tiff(picture, { strip: PACKED.xz, compression: 34925 })],
    ['float.tif', tiff(picture, { strip: PACKED.floatDifferences, type: 'float32', compression: 8, predictor: 3 })],
    ['bzip2.nrrd', joined(nrrdHeader(picture, { encoding: 'bzip2' }), PACKED.bzip2)],
    ['lz4.vti', vti(picture, { format: 'base64', compressor: 'LZ4', data: LZ4_VTI })],
  ])('%s', async (name, contents) => {
    expect(await read(save(name, contents))).toEqual(expected(picture));
  });
});

describe('a picture has its first row on top', () => {
  const upsideDown = ({ shape, at }) => ({ shape, at: (x, y) => at(x, shape[1] - 1 - y, 0) });
  test.each([
    ...[1, 2, 4, 8, 16].map((bits) => [`${bits}.png`, bits, (picture) => png(picture, { bits })]),
    ['rgb.png', 8, (picture) => png(picture, { channels: 3 })],
    [
      'rgba.png',
      8,
      ({ shape, at }) => png({ shape, at: (x, y, z, c) => (c < 3 ? at(x, y, z) : 255) }, { channels: 4 }),
    ],
    ...[1, 4, 8, 24, 32].map((bits) => [`${bits}.bmp`, Math.min(bits, 8), (picture) => bmp(picture, { bits })]),
    ['top-down.bmp', 8, (picture) => bmp(picture, { topDown: true })],
    ...[1, 2, 3, 4, 5, 6].map((variant) => [
      `${variant}.pnm`,
      variant % 3 === 1 ? 1 : 8,
      (picture) => netpbm(picture, variant),
    ]),
    ['16.pgm', 16, (picture) => netpbm(picture, 5, 65535)],
    ['fortran.npy', 8, (picture) => npy(picture, { fortran: true })],
    ['y-up.vtk', 8, (picture) => vtk(upsideDown(picture))],
    ['y-up.vti', 8, (picture) => vti(upsideDown(picture))],
  ])('%s', async (name, bits, write) => {
    const picture = noise([13, 6], 2 ** bits);
    const path = save(name, write(picture));
    expect(await read(path)).toEqual(expected(picture));
    expect(
      await read(path, {}, [
        [0, 13],
        [0, 2],
        [0, 1],
      ]),
    ).toEqual(expected({ ...picture, shape: [13, 2] }));
  });

  test('an interlaced PNG', async () => {
    const picture = noise([13, 6]);
    // The first column, the first row and their steps, in each pass of Adam7.
    const passes = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'].map((digits) => [...digits].map(Number));
    const from = (start, step, end) => [...Array(end).keys()].filter((k) => k % step === start);
    const rows = passes.flatMap(([left, top, across, down]) =>
      from(top, down, 6).map((y) => [0, ...from(left, across, 13).map((x) => picture.at(x, y, 0))]),
    );
    const contents = png(picture, { interlaced: true, packed: deflateSync(joined(...rows)) });
    expect(await read(save('interlaced.png', contents))).toEqual(expected(picture));
  });

  test('a BMP in runs', async () => {
    const runs = [4, 7, 0, 0, 1, 9, 0, 3, 1, 2, 3, 0, 0, 1];
    expect((await read(save('runs.bmp', bmp(noise([4, 2]), { runs })))).values).toEqual([9, 1, 2, 3, 7, 7, 7, 7]);
  });
});

describe('text as Windows saves it', () => {
  const volume = noise([3, 4, 2]);
  save('data.raw', bytesOf(valuesOf(volume)));
  test.each([
    ['a.mhd', metaHeader(volume, {}, '.\\data.raw')],
    ['a.nhdr', nrrdHeader(volume, { datafile: 'data.raw' })],
    ['a.vtk', vtk(volume)],
    ['a.vti', vti(volume)],
  ])('%s', async (name, contents) => {
    const text = `\ufeff${String(contents).replaceAll('\n', '\r\n')}`;
    for (const encoding of ['utf8', 'utf16le']) {
      expect(await read(save(name, Buffer.from(text, encoding)))).toEqual(expected(volume));
    }
  });
});

describe('refusals', () => {
  const volume = noise([4, 3, 2]);
  const picture = sliceOf(volume, 0);
  const bytes = bytesOf(valuesOf(volume));
  const spoilt = npz({ im: npy(volume) }, false);
  spoilt[170] ^= 1;
  const colours = (...rows) =>
    png({ shape: [rows.length, 1], at: (x, _y, _z, c) => rows[x][c] }, { channels: rows[0].length });

  test.each([
    ['jpeg.tif', tiff(picture, { tags: { 259: 7 } }), /JPEG compression cannot be read/],
    ['turned.tif', tiff(picture, { tags: { 274: 3 } }), /Orientation/],
    ['hyper.tif', tiff(volume, { tags: { 270: 'ImageJ=1\nimages=4\nchannels=2\nslices=2' } }), /2 channels × 2 slices/],
    [
      'short.tif',
      tiff(volume, { described: 1, tags: { 270: 'ImageJ=1\nimages=300' } }),
      /announces 300 slices, and has 1/,
    ],
    ['huge.tif', tiff(picture, { tags: { 256: 1e5, 257: 1e5 } }), /100000 × 100000 pixels/],
    ['named-wrongly.tif', png(picture), /not a TIFF/],
    ['photo.xyz', bytes, /"\.xyz" files cannot be read/],
    ['clear.png', colours([0, 0, 0, 0], [0, 0, 0, 255]), /transparent/],
    ['alike.png', colours([255, 0, 0], [0, 130, 0]), /\(255, 0, 0\) and \(0, 130, 0\) are equally bright/],
    ['short.png', png(picture, { packed: deflateSync(Buffer.alloc(13)) }), /unpacks to 13 bytes, and needs 15/],
    ['order.mha', joined(metaHeader(volume, { ElementByteOrderMSB: 'yes' }), bytes), /must be True or False/],
    ['two.npz', npz({ a: npy(volume), b: npy(volume) }), /Choose among "a", "b" with --array/],
    ['spoilt.npz', spoilt, /checksum/],
    ['long.nrrd', joined(nrrdHeader(volume), bytes, bytes), /header accounts for/],
    ['no-order.nrrd', joined(nrrdHeader(volume, { type: 'short' }), bytes, bytes), /no "endian"/],
    ['long-text.nrrd', `${nrrdHeader(picture, { encoding: 'text' })}${'1 '.repeat(13)}`, /more than the 12 values/],
    ['comma.nrrd', `${nrrdHeader(picture, { encoding: 'text' })}${'1,0 '.repeat(12)}`, /line 8 has "1,0"/],
    ['wraps.nrrd', `${nrrdHeader(picture, { encoding: 'text' })}${'256 '.repeat(12)}`, /type uint8/],
    ['lost.mhd', metaHeader(volume, {}, 'gone.raw'), /gone\.raw: cannot read it: there is no such file/],
    ['mesh.vtk', '# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\n', /POLYDATA/],
  ])('%s', async (name, contents, message) => {
    await expect(read(save(name, contents))).rejects.toThrow(message);
  });

  test('--array chooses among several', async () => {
    const path = save('both.npz', npz({ a: npy(picture), b: npy(volume) }));
    expect(await read(path, { array: 'b' })).toEqual(expected(volume));
  });

  test.each([
    ['gap', { 's1.png': png(picture), 's2.png': png(picture), 's4.png': png(picture) }, /between s2\.png and s4\.png/],
    [
      'stray',
      { 'overview.png': png(picture), 's1.png': png(picture), 's2.png': png(picture) },
      /overview\.png is not named/,
    ],
    ['sizes', { 's1.png': png(picture), 's2.png': png(noise([3, 3])) }, /s2\.png is 3 × 3/],
    [
      'palettes',
      { 's1.png': png(picture), 's2.png': png(picture, { chunks: { PLTE: Array(768).fill(9) } }) },
      /palette/,
    ],
  ])('a folder with a fault: %s', async (folder, files, message) => {
    for (const [name, contents] of Object.entries(files)) save(`${folder}/${name}`, contents);
    await expect(read(save(folder))).rejects.toThrow(message);
  });
});
