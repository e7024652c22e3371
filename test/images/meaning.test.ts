import ndarray from 'ndarray';
import { describe, expect, test } from 'vitest';
import { boxOf, parseCrop } from '../../src/io/images/crop.js';
import { openImage } from '../../src/io/images/read.js';
import { readScan } from '../../src/scan/scan.js';
import { voxelSize } from '../../src/scan/voxel-size.js';
import { bytesOf, joined, scratchFiles } from './volume.js';
import { tiff } from './write-tiff.js';
import { metaHeader, netpbm, nrrdHeader, png, vtk } from './write.js';

const save = scratchFiles();
const volume = { shape: [2, 2, 2], at: (x) => x };
const picture = { ...volume, shape: [2, 2] };

describe('--pore', () => {
  const row = (values, Type = Uint16Array) => ndarray(Type.from(values), [1, values.length]);
  const segment = (image, pore) => readScan(image, { pore, voxel: '1um' });
  const poresOf = async (image, pore) => [...(await segment(image, pore)).image.pore];

  test.each([
    [0, [1, 0, 0, 0, 0]],
    ['1,2', [0, 1, 1, 0, 0]],
    [
      [0, 90],
      [1, 0, 0, 0, 1],
    ],
    ['1..89', [0, 1, 1, 1, 0]],
    ['0, 89..90', [1, 0, 0, 1, 1]],
    ['dark', [1, 1, 1, 0, 0]],
    ['Bright', [0, 0, 0, 1, 1]],
  ])('%s', async (choice, pores) => {
    expect(await poresOf(row([0, 1, 2, 89, 90]), choice)).toEqual(pores);
  });

  test('takes single-precision values as they print', async () => {
    expect(await poresOf(row([-0.5, 0.1, 0.3], Float32Array), '-1..0.1')).toEqual([1, 1, 0]);
    await expect(segment(row([0.1, 0.3], Float32Array), undefined)).rejects.toThrow('--pore 0.1 ');
  });

  test('says when it chose a threshold, or did not meet a value', async () => {
    expect((await segment(row([0, 255]), 'dark')).warnings).toEqual([]);
    expect((await segment(row([0, 10, 200]), 'dark')).warnings[0]).toMatch('took 0..10');
    expect((await segment(row([0, 1]), '1,2')).warnings[0]).toMatch('value 2');
  });

  test.each([
    [255, /no voxel has the value.*--pore 1 +porosity 0\.7500/s],
    ['5..1', /must be like/],
    ['', /must be like/],
  ])('refuses "%s"', async (choice, message) => {
    await expect(segment(row([0, 1, 1, 1]), choice)).rejects.toThrow(message);
  });

  test('refuses NaN', async () => {
    await expect(segment(row([0, NaN], Float32Array), 0)).rejects.toThrow(/NaN.*--mask nan/);
  });

  test.each([
    ['a.pbm', netpbm(picture, 1)],
    ['white-is-zero.tif', tiff(picture, { bits: 1, tags: { 262: 0 } })],
    ['palette.tif', tiff(picture, { bits: 1, tags: { 262: 3, 320: [65535, 0, 65535, 0, 65535, 0] } })],
    ['palette.png', png(picture, { chunks: { PLTE: [255, 255, 255, 0, 0, 0] } })],
  ])('dark is what looks dark in %s', async (name, contents) => {
    expect(await segment(save(name, contents), 'dark')).toMatchObject({ values: '1', shade: 'black' });
  });

  test('y points up in 2D, and follows the rows in 3D', async () => {
    expect(await poresOf(ndarray([1, 0, 0, 0], [2, 2]), 1)).toEqual([0, 0, 1, 0]);
    expect(await poresOf(ndarray([1, 0, 0, 0], [2, 2, 1]), 1)).toEqual([1, 0, 0, 0]);
  });
});

describe('--crop', () => {
  test('takes open ends, and counts y upwards in 2D', () => {
    expect(parseCrop('1:3,:,5:', [4, 6, 8])).toEqual([
      [1, 3],
      [0, 6],
      [5, 8],
    ]);
    expect(boxOf(parseCrop(':,0:2', [4, 6, 1]), [4, 6, 1])).toEqual([
      [0, 4],
      [4, 6],
      [0, 1],
    ]);
  });

  test.each(['0:4,0:6', '0:5,:,:', '2:2,:,:', '-1:2,:,:', '1,2,3', ':,:,:,:'])('refuses %s', (crop) => {
    expect(() => parseCrop(crop, [4, 6, 8])).toThrow('The whole image is 0:4,0:6,0:8');
  });
});

describe('the voxel size', () => {
  async function sizeOf(name, contents, voxel = undefined) {
    const { spacing, shape } = await openImage(save(name, contents));
    return voxelSize(voxel, spacing, shape[2] > 1 ? 3 : 2);
  }
  const resolution = (count, unit, tags = {}) => tiff(volume, { tags: { 282: count, 283: count, 296: unit, ...tags } });
  const imageJ = (lines) => resolution(0.25, 1, { 270: `ImageJ=1.54f\nimages=2\n${lines}\n` });
  const nrrd = (fields) => joined(nrrdHeader(volume, fields), Buffer.alloc(8));
  const pHYs = (count) => png(picture, { chunks: { pHYs: joined(bytesOf([count, count], 'uint32', true), [1]) } });

  test.each([
    ['imagej.tif', imageJ('unit=micron\nspacing=4'), 4e-6],
    ['escaped.tif', imageJ('unit=\\u00B5m\nzunit=nm\nspacing=4000'), 4e-6],
    ['pixels.tif', imageJ('unit=pixel'), null],
    [
      'ome.tif',
      resolution(1, 1, { 270: '<OME><Pixels SizeZ="2" PhysicalSizeX="3" PhysicalSizeY="3" PhysicalSizeZ="3">' }),
      3e-6,
    ],
    ['centimetre.tif', resolution(2000, 3), 5e-6],
    ['screen.tif', resolution(72, 2), null],
    ['printer.tif', resolution(600 / 2.54, 3), null],
    ['printer.png', pHYs(11811), null],
    ['scan.png', pHYs(100000), 1e-5],
    [
      'units.nrrd',
      nrrd({ 'space directions': '(0,-2,0) (2,0,0) (0,0,2)', 'space units': '"millimeters" "mm" "mm"' }),
      2e-3,
    ],
    ['unitless.nrrd', nrrd({ spacings: '2 2 2' }), null],
    ['unitless.mha', joined(metaHeader(volume, { ElementSpacing: '4 4 4' }), Buffer.alloc(8)), null],
    ['flat.vtk', vtk(picture, { spacing: '2 2 1' }), null],
  ])('in %s', async (name, contents, metres) => {
    expect((await sizeOf(name, contents)).length).toBe(metres);
  });

  test('warns of what it assumes or replaces', async () => {
    expect((await sizeOf('a.tif', imageJ('unit=um'))).warnings[0]).toMatch('no distance between slices');
    expect(await sizeOf('a.tif', imageJ('unit=um\nspacing=4'), '2um')).toEqual({
      length: 2e-6,
      warnings: [expect.stringMatching('4 µm')],
    });
  });

  test('may differ between the axes, unless one edge is given for all', async () => {
    expect(await sizeOf('a.tif', imageJ('unit=um\nspacing=8'))).toEqual({
      length: 4e-6,
      edges: [1, 1, 2],
      warnings: [],
    });
    const stretched = vtk(volume, { spacing: '1 1 2' });
    expect(await sizeOf('a.vtk', stretched)).toMatchObject({ length: null, edges: [1, 1, 2] });
    await expect(sizeOf('a.vtk', stretched, '5um')).rejects.toThrow('unequal spacing (x 1, y 1, z 2)');
    expect(await sizeOf('a.vtk', stretched, '5um,5um,15um')).toMatchObject({ length: 5e-6, edges: [1, 1, 3] });
    expect((await sizeOf('a.vtk', stretched, '5um,5um,5um')).length).toBe(5e-6);
  });

  test('is in metres if bare, unless that is absurd', () => {
    expect(voxelSize('2e-05', undefined, 3).length).toBe(2e-5);
    expect(() => voxelSize('5.3', undefined, 3)).toThrow('with a unit');
  });
});
