// Scans are read as streams: in any stored order, on several threads, and through the filters.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { wholeBox } from '../../src/geometry/pore-image.js';
import { openImage } from '../../src/io/images/read.js';
import { readLabels, readLevels } from '../../src/scan/passes.js';
import { readScan } from '../../src/scan/scan.js';
import { readPreview, streamedVolume } from '../../src/scan/volume.js';
import { joined, scratchFiles, valuesOf } from '../images/volume.js';
import { npy, nrrdHeader } from '../images/write.js';
import { randomStream } from '../random.js';
import { drawn, type Field } from './samples.js';

const save = scratchFiles();
const NO_MASK = { values: [], hasNaN: false };
const SHAPE = [12, 10, 38];
const random = randomStream(5);
const greys = Array.from({ length: 12 * 10 * 38 }, () => Math.floor(200 * random()));
const greyAt: Field = (x, y, z) => greys[x + 12 * (y + 10 * z)];
const listed = (shape: number[], at: Field) => valuesOf({ shape, at });

/** The median of the values around a voxel, by sorting them. The voxels at the faces are repeated. */
function medianAt(shape: number[], x: number, y: number, z: number): number {
  const around = (index: number, size = 1) => [-1, 0, 1].map((step) => Math.max(0, Math.min(size - 1, index + step)));
  const values = around(z, shape[2]).flatMap((k) =>
    around(y, shape[1]).flatMap((j) => around(x, shape[0]).map((i) => greyAt(i, j, k))),
  );
  return values.sort((a, b) => a - b)[13];
}

describe('--denoise', () => {
  test.each([[SHAPE], [SHAPE.slice(0, 2)]])('is the threshold of the median, in %j', async (shape) => {
    const { image, threshold, nearThreshold } = await readScan(drawn(shape, greyAt), { pore: '0..90', denoise: true });
    const medians = listed(shape, (x, y, z) => medianAt(shape, x, y, z));
    expect([...image.pore]).toEqual(medians.map((value) => Number(value <= 90)));
    const isNear = medians.map((_, voxel) => Boolean((nearThreshold[voxel >> 3] >> (voxel & 7)) & 1));
    expect(isNear).toEqual(medians.map((value) => Math.abs(value - 90.5) < threshold.step));
  });
});

describe('--bin', () => {
  test('takes the majority of each block, drops what fills none, and widens the voxel', async () => {
    const { image, length } = await readScan(drawn(SHAPE, greyAt), { pore: '0..99', bin: 3, voxel: '2um' });
    const poresIn: Field = (x, y, z) =>
      listed([3, 3, 3], (i, j, k) => greyAt(3 * x + i, 3 * y + j, 3 * z + k)).filter((value) => value < 100).length;
    expect(image.shape).toEqual([4, 3, 12]);
    expect([...image.pore]).toEqual(listed([4, 3, 12], (x, y, z) => Number(poresIn(x, y, z) > 13)));
    expect(length).toBeCloseTo(6e-6, 15);
  });

  test('keeps the width of a slit whose walls halve its blocks', async () => {
    const slit = drawn([8, 16], (_, y) => Number(y >= 3 && y < 11));
    const { image } = await readScan(slit, { pore: 1, bin: 2 });
    expect(image.pore.filter(Boolean)).toHaveLength(4 * 4);
  });

  test('is refused if it leaves next to nothing', async () => {
    await expect(readScan(drawn(SHAPE, greyAt), { pore: 0, bin: 6 })).rejects.toThrow(
      'fewer than 2 of the 10 voxels along y',
    );
  });
});

describe('a stream of slices', () => {
  const volume = { shape: SHAPE, at: greyAt };
  const files = {
    'c.npy': npy(volume),
    'fortran.npy': npy(volume, { fortran: true, type: 'float32' }),
    'packed.nrrd': joined(nrrdHeader(volume, { encoding: 'gzip' }), gzipSync(Buffer.from(greys))),
  };
  const opened = async (name: string, ranges = wholeBox([12, 10, 38])) => {
    const path = save(name, files[name]);
    return streamedVolume(await openImage(path), ranges, { path, options: {} });
  };

  test.each(Object.keys(files))(
    'of %s gives a crop the labels that its array gives, on two threads too',
    async (name) => {
      const cylinder = { axis: 1, edges: [1, 1], centre: [6, 20], lean: [0.1, -0.3], radius: 15 };
      const rule = { pore: [{ low: 0, high: 90 }], near: [], mask: { ...NO_MASK, cylinder }, denoise: true, bin: 2 };
      const part = await opened(name, [
        [1, 11],
        [2, 10],
        [1, 37],
      ]);
      const held = (await readScan(drawn(SHAPE, greyAt), { pore: 0, crop: '1:11,2:10,1:37' })).volume;
      const expected = [...(await readLabels(held, rule))];
      expect(new Set(expected)).toEqual(new Set([0, 1, 4]));
      expect([...(await readLabels(part, rule))]).toEqual(expected);
      if (name !== 'c.npy') expect([...(await readLabels(part, rule, 2))]).toEqual(expected);
    },
  );

  test('counts each value once on two threads', async () => {
    const levels = await readLevels(await opened('c.npy'), { low: 0, high: 255 }, NO_MASK, 2);
    expect(levels.map(({ fraction }) => Math.round(fraction * greys.length))).toEqual(
      levels.map(({ low }) => greys.filter((value) => value === low).length),
    );
  });

  test.each(['c.npy', 'packed.nrrd'])('of %s has a preview with the right slices', async (name) => {
    const { spread } = await readPreview(await opened(name));
    expect(spread.picked).toHaveLength(36);
    expect([...spread.values]).toEqual(spread.picked.flatMap((z) => listed([12, 10], (x, y) => greyAt(x, y, z))));
  });
});

test('another set of values is marked with the same crop and mask', async () => {
  const labelAt: Field = (x, y) => (x < 2 ? 9 : (x + 2 * y) % 3);
  const scan = await readScan(drawn([8, 5], labelAt), { pore: 0, mask: 9, crop: ':,1:5' });
  expect([...(await scan.markValues([{ low: 2, high: 9 }]))]).toEqual(
    listed([6, 4], (x, y) => Number(labelAt(x + 2, y + 1, 0) === 2)),
  );
});
