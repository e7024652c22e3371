// Archives, text, the formats of other programs, and the folders that scanners write.
import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import ndarray from 'ndarray';
import { describe, expect, test, vi } from 'vitest';
import { openImage, readBox } from '../../src/io/images/read.js';
import { readScan } from '../../src/scan/scan.js';
import { bytesOf, joined, scratchFiles, sliceOf, valuesOf } from './volume.js';
import { avizo, hdf5Bytes, jpeg, matlab, mrc, tar, zip } from './write-scientific.js';
import { tiff } from './write-tiff.js';
import { bmp, metaHeader, npy, npz, nrrdHeader, png } from './write.js';

const save = scratchFiles();
const volume = { shape: [5, 4, 3], at: (x, y, z) => (y === 1 ? 7 : (x + 5 * y + 23 * z) % 101) };
const picture = sliceOf(volume, 1);
const values = valuesOf(volume);
const bytes = bytesOf(values);
const rowsOf = (slice, separator) =>
  Array.from({ length: slice.shape[1] }, (_, y) =>
    Array.from({ length: slice.shape[0] }, (_, x) => slice.at(x, y)).join(separator),
  ).join('\n');
const slicesOf = (nameOf, write) => Object.fromEntries([0, 1, 2].map((z) => [nameOf(z), write(sliceOf(volume, z))]));

function saveFolder(folder, files) {
  for (const [name, contents] of Object.entries(files)) save(`${folder}/${name}`, contents);
  return save(folder);
}

async function read(path, options = {}) {
  const source = await openImage(path, options);
  const image = await readBox(
    source,
    source.shape.map((size) => [0, size]),
  );
  const shape = image.shape.toReversed();
  const at = (x, y, z) => (shape.length === 2 ? image.get(y, x) : image.get(z, y, x));
  return { ...source, shape, values: valuesOf({ shape, at }) };
}

const expected = (image) => ({ shape: image.shape, values: valuesOf(image) });
const inMicrometres = ({ edges, unit }) => edges.map((edge) => Number((edge * unit * 1e6).toPrecision(6)));

describe('the same volume', async () => {
  const withUnitAxes = Buffer.from(
    npy(volume).toString('latin1').replace('(3, 4, 5)', '(1,3,4,5,1)').replace('  \n', '\n'),
    'latin1',
  );
  const slices = slicesOf((z) => `scan/rock/s${z + 9}.png`, png);

  test.each([
    ['a_5x4x3.raw.gz', gzipSync(bytes)],
    ['a.tif.gz', gzipSync(tiff(volume))],
    ['slices.zip', zip({ ...slices, '__MACOSX/scan/._s9.png': 'x', 'README.txt': 'A rock' })],
    ['slices.tar', tar({ ...slices, latest: { linkpath: 'scan' } })],
    ['slices.tgz', gzipSync(tar(slices))],
    ['detached.zip', zip({ 'a.mhd': metaHeader(volume, {}, 'a.raw'), 'a.raw': bytes })],
    ['nested.zip', zip({ 'a.npy.gz': gzipSync(npy(volume)) })],
    [
      'chosen.zip',
      zip({ 'a.npy': npy(picture), 'b.npz': npz({ p: npy(picture), v: npy(volume) }) }),
      { array: 'b.npz:v' },
    ],
    ['header.raw', joined(Buffer.alloc(12, 9), bytes), { shape: [5, 4, 3], header: 12 }],
    ['column.dat', values.join('\r\n'), { shape: [5, 4, 3] }],
    ['line_5_4_3.txt', values.map((value) => value.toExponential(6)).join(' ')],
    ['sized.dat', `5 4 3\n${values.join(' ')}\n`],
    ['titled.dat', `rock\nphase\n${values.join('\n')}`, { shape: [5, 4, 3] }],
    ['blocks.csv', [0, 1, 2].map((z) => `# slice ${z}\n${rowsOf(sliceOf(volume, z), ',')}\n`).join('')],
    ['utf16.txt', Buffer.from(`\ufeff${values.join('\t')}`, 'utf16le'), { shape: [5, 4, 3] }],
    ...['ASCII', 'BINARY', 'HxByteRLE', 'HxZip'].map((form) => [`${form}.am`, avizo(volume, form)]),
    ['plain.mrc', mrc(volume)],
    ['turned.rec', mrc(volume, { axes: [2, 3, 1] })],
    ['plain.mat', matlab({ im: volume, row: { shape: [4, 1], at: () => 1 } })],
    ['packed.mat', matlab({ a: picture, im: volume }, { isPacked: true }), { array: 'im' }],
    ['a.h5', await hdf5Bytes(volume)],
    ['batch.h5', await hdf5Bytes(volume, undefined, [1, 3, 1, 4, 5]), { array: '/scan/rock' }],
    ['batch.npy', withUnitAxes],
    ['batch.mha', joined(metaHeader({ shape: [5, 4, 3, 1] }), bytes)],
    ['batch.nrrd', joined(nrrdHeader({ shape: [1, 5, 4, 3] }, { kinds: 'list domain domain domain' }), bytes)],
  ])('%s', async (name, contents, options = {}) => {
    expect(await read(save(name, contents), options)).toMatchObject(expected(volume));
  });
});

test.each([
  ['a.csv', rowsOf(picture, ',')],
  ['decimal.csv', `sep=;\n${rowsOf(picture, ',0;')}`],
  ['a.mat', matlab({ im: picture })],
])('the picture %s has its first row on top', async (name, contents) => {
  expect(await read(save(name, contents))).toMatchObject(expected(picture));
});

describe('text and bytes', () => {
  const text = values.map((value) => `${value % 2}\n`).join('');

  test('text is not read as bytes, even where they would fit the shape', async () => {
    const path = save('fits.dat', text);
    await expect(read(path, { shape: [5, 4, 6] })).rejects.toThrow(/text with 60 numbers.*needs 120.*--dtype uint8/);
    expect((await read(path, { shape: [5, 4, 6], dtype: 'uint8' })).warnings[0]).toMatch('was read as bytes');
  });

  test('rows of digits are read a digit at a time', async () => {
    const path = save('digits.dat', '00110\n01000\n11101\n');
    expect((await read(path, { shape: [5, 3] })).values.join('')).toBe('001100100011101');
    await expect(read(path, { shape: [6, 3] })).rejects.toThrow('it is text');
  });

  test('labels that are the codes of a digit and a line end stay bytes', async () => {
    const labels = values.map((_, i) => (i % 7 < 2 || i % 5 === 0 ? 10 : 50));
    expect((await read(save('labels_5x4x3.raw', bytesOf(labels)))).values).toEqual(labels);
  });

  test('rows that run along another axis draw a warning', async () => {
    const path = save('z-fastest.dat', '0 1 1\n'.repeat(20));
    expect((await read(path, { shape: [5, 4, 3] })).warnings[0]).toMatch('rows have 3 numbers');
  });
});

describe('what a file says of its values and its voxels', () => {
  test('Avizo: the box joins the centres of voxels, and a transformation scales it', async () => {
    const box = 'Units { Coordinates "nm" }\nBoundingBox 100 8100 0 6000 0 8000';
    expect(inMicrometres((await read(save('a.am', avizo(volume, 'BINARY', box)))).spacing)).toEqual([2, 2, 4]);
    const scaled = `${box},\nTransformationMatrix 0 3 0 0 -3 0 0 0 0 0 1 0 5 5 5 1`;
    expect(inMicrometres((await read(save('a.am', avizo(volume, 'BINARY', scaled)))).spacing)).toEqual([6, 6, 4]);
  });

  test('MRC: the edges follow the axes, and bytes are signed unless the header shows otherwise', async () => {
    const turned = mrc(volume, { edges: [1e4, 2e4, 3e4], axes: [3, 1, 2] });
    expect(inMicrometres((await read(save('a.mrc', turned))).spacing)).toEqual([1, 2, 3]);
    const bright = { shape: [2, 2, 2], at: () => 200 };
    const firstOf = async (fields) => (await read(save('a.mrc', mrc(bright, { fields })))).values[0];
    expect(await firstOf({})).toBe(-56);
    expect(await firstOf({ 20: bytesOf([200], 'float32') })).toBe(200);
    expect(await firstOf({ 38: bytesOf([1146047817, 0], 'int32') })).toBe(200);
  });

  test('HDF5: scale, offset, missing values and the size of an element', async () => {
    const contents = await hdf5Bytes(volume, (dataset) => {
      dataset.create_attribute('scale_factor', 0.5);
      dataset.create_attribute('add_offset', -3);
      dataset.create_attribute('_FillValue', 7);
      dataset.create_attribute('element_size_um', [4, 3, 2]);
    });
    const found = await read(save('scaled.h5', contents));
    expect(found.values).toEqual(values.map((value) => (value === 7 ? NaN : value / 2 - 3)));
    expect(inMicrometres(found.spacing)).toEqual([2, 3, 4]);
  });

  test('HDF5: named axes, and those of MATLAB', async () => {
    const transposed = { shape: [3, 4, 5], at: (z, y, x) => volume.at(x, y, z) };
    const named = (...labels) =>
      hdf5Bytes(transposed, (dataset) => labels.forEach((label, k) => dataset.set_dimension_label(k, label)));
    expect(await read(save('named.h5', await named('x', 'y', 'z')))).toMatchObject(expected(volume));
    await expect(read(save('times.h5', await named('time', 'y', 'x')))).rejects.toThrow('along "time"');
    const saved = await hdf5Bytes(transposed, (dataset) => dataset.create_attribute('MATLAB_class', 'int16'));
    const found = await read(save('v73.mat', saved));
    expect(found).toMatchObject(expected(volume));
    expect(found.warnings[0]).toMatch('rock(z, y, x)');
  });

  test.each([2, 5])('a TIFF of 3 pages that states %i', async (stated) => {
    const path = save('pages.tif', tiff(volume, { tags: { 270: `ImageJ=1\nimages=${stated}\n` } }));
    expect((await readScan(path, { pore: 7 })).warnings[0]).toMatch(new RegExp(`states ${stated} .* 3 pages`));
  });

  test('NaN lies outside the sample', async () => {
    const image = ndarray(
      Float32Array.from(values, (value, i) => (i % 20 === 0 ? NaN : value % 2)),
      [3, 4, 5],
    );
    const { masked, warnings } = await readScan(image, { pore: 0 });
    expect(masked.fraction).toBeCloseTo(0.95, 12);
    expect(warnings[0]).toMatch('--mask nan');
    expect((await readScan(image, { pore: 0, mask: 'nan', voxel: '1um' })).warnings).toEqual([]);
  });

  test('black in a JPEG stands for all that is dark', async () => {
    const grains = { shape: [24, 16], at: (x, y) => ((x - 9) ** 2 + (y - 6) ** 2 < 30 ? 255 : 0) };
    const path = save('a.jpg', jpeg(grains));
    const { image, warnings } = await readScan(path, { pore: 0 });
    const upwards = { ...grains, at: (x, y) => Number(grains.at(x, 15 - y) === 0) };
    expect([...image.pore]).toEqual(valuesOf(upwards));
    expect(warnings.join()).toMatch(/JPEG compression.*taken as --pore dark/);
    await expect(readScan(path, { pore: 128 })).rejects.toThrow('Give a range');
  });
});

describe("a scanner's folder", () => {
  const small = { shape: [2, 2], at: () => 0 };
  const log = (more = '') => `[Acquisition]\r\nPixel Size (um)=9\r\n[Reconstruction]\r\nPixel Size (um)=4,5\r\n${more}`;
  const slices = (step) => slicesOf((z) => `rock_rec00${100 + step * z}.bmp`, bmp);

  test('gives the slices that its log names, and their size', async () => {
    const projections = Object.fromEntries([0, 1, 2, 3].map((k) => [`rock000${k}.tif`, tiff(small)]));
    const files = { ...slices(1), ...projections, 'rock_rec_spr.bmp': bmp(picture), 'rock_rec.log': log() };
    const found = await read(saveFolder('whole', files));
    expect(found).toMatchObject(expected(volume));
    expect(inMicrometres(found.spacing)).toEqual([4.5, 4.5, 4.5]);
    expect(found.warnings).toEqual([expect.stringMatching('and 4 more were left out')]);
  });

  test('with every other slice, has them twice as far apart', async () => {
    const found = await read(saveFolder('thinned', { ...slices(2), 'rock_rec.log': log('Sections Count=6') }));
    expect(inMicrometres(found.spacing)).toEqual([4.5, 4.5, 9]);
    expect(found.warnings[0]).toMatch('lists 6 slices');
  });

  test('with resized slices, takes no size from the log', async () => {
    const sizes = 'Result Image Width (pixels)=10\nResult Image Height (pixels)=8';
    const found = await read(saveFolder('resized', { ...slices(1), 'rock_rec.log': log(sizes) }));
    expect(found.spacing).toBeUndefined();
    expect(found.warnings[0]).toMatch('was not taken');
  });

  test('with no log, leaves out a picture of another size, and JPEG copies', async () => {
    const copies = slicesOf((z) => `copy${z}.jpg`, jpeg);
    const folder = saveFolder('unlogged', { ...slices(1), ...copies, 'side.png': png(small) });
    expect(await read(folder)).toMatchObject(expected(volume));
  });
});

describe('refusals', () => {
  const array = npy(volume);
  const zeros = Buffer.alloc(4 << 20);
  const nested = (depth) => (depth === 0 ? array : zip({ [depth > 1 ? 'a.zip' : 'a.npy']: nested(depth - 1) }));

  test.each([
    ['bomb_5x4x3.raw.gz', gzipSync(zeros), /unpacks to far more/],
    ['bomb.npy.gz', gzipSync(joined(array, zeros)), /unpacks to far more/],
    ['bomb.zip', zip({ 'a.raw': bytes }, 4e9), /more than 500 times its size/],
    ['lying.zip', zip({ 'a.raw': zeros }, 60), /more than its ZIP directory gives/],
    ['deep.zip', nested(4), /nest more than 3 deep/],
    ['outside.zip', zip({ '../a.npy': array }), /outside itself/],
    ['outside.tar', tar({ 'b/../../a.npy': array }), /outside itself/],
    ['link.tar', tar({ 's1.png': png(picture), 's2.png': { linkpath: 's1.png' } }), /s2\.png is a link/],
    ['cut.tar', tar(slicesOf((z) => `s${z}.png`, png)).subarray(0, 2048), /cut short/],
    ['cut.npy.gz', gzipSync(array).subarray(0, -6), /cut short/],
    ['two.zip', zip({ 'a.npy': array, 'b.npy': array }), /Choose among "a.npy", "b.npy" with --array/],
    ['head_5x4x3.raw', joined(Buffer.alloc(8), bytes), /--header 8/],
    ['ragged.csv', '0,1,0\n1,0\n0,0,1', /text with 8 numbers/],
    ['points.csv', 'x,y\n0,1\n1,0\n', /heading "x,y"/],
    ['commas.txt', '0,5 1,5\n1,5 0,5\n', /decimal/],
    ['stacked.am', avizo(volume, 'BINARY', 'CoordType "stacked"'), /"stacked"/],
    ['skewed.mrc', mrc(volume, { fields: { 15: bytesOf([120], 'float32') } }), /not right angles/],
    ['octave.mat', '# Created by Octave\n', /save it with -v7/],
    ['classic.nc', 'CDF\x01', /nccopy/],
    ['brain.nii.gz', gzipSync(bytes), /NIfTI.*SimpleITK/],
    ['IM0001', joined(Buffer.alloc(128), 'DICM'), /DICOM.*Fiji/],
    ['series.zip', zip({ '1.dcm': bytes, '2.dcm': bytes }), /DICOM/],
    ['scan.txm', bytes, /Xradia/],
  ])('%s', async (name, contents, message) => {
    await expect(read(save(name, contents))).rejects.toThrow(message);
  });

  test('an archive is unpacked once, and a refused one leaves nothing behind', async () => {
    const temporary = saveFolder('temporary', { mine: '' });
    vi.stubEnv('TMPDIR', temporary);
    await expect(read(save('half.zip', zip({ 'a.npy': array, '../b': bytes })))).rejects.toThrow('outside');
    expect(readdirSync(temporary)).toEqual(['mine']);
    const path = save('once.npy.gz', gzipSync(array));
    await read(path);
    await read(path);
    expect(readdirSync(temporary)).toHaveLength(2);
    vi.unstubAllEnvs();
  });
});
