// What goes wrong for people who compute permeability, each with the right answer.
import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { computeCell } from '../../dist/index.js';
import { bytesOf, scratchFiles, valuesOf } from '../images/volume.js';
import { tiff } from '../images/write-tiff.js';
import { inEveryFormat, npy, png } from '../images/write.js';
import { interstice } from '../interstice.js';
import { ductFlux } from '../voxel/shapes.js';

const save = scratchFiles();
const within = (value, low, high) => value >= low && value < high;
const volume = (shape, isPore) => ({ shape, at: (x, y, z) => Number(isPore(x, y, z)) });
const solve = (name, image, options = {}) => computeCell(save(name, npy(image)), { pore: 1, ...options });

/** 10 × 14 voxels across, along y. */
const duct = volume([12, 16, 20], (x, _, z) => within(x, 1, 11) && within(z, 2, 16));
const ductK = ductFlux(14, 10) / (12 * 20);
/** The scheme is out by 2 / w² for each pair of walls w voxels apart. */
const DUCT_TOLERANCE = 2 / 10 ** 2 + 2 / 14 ** 2;
const slit = volume([4, 22], (_, y) => within(y, 1, 21));

test('pore and solid are never guessed', () => {
  const { status, stdout, stderr } = interstice('cell', save('duct.tif', tiff(duct)));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/duct\.tif.*--pore 0 +porosity 0\.4167.*--pore 1 +porosity 0\.5833/s);
});

describe('a raw file', () => {
  const bytes = bytesOf(valuesOf(duct));

  test('takes its shape from its name', async () => {
    expect((await computeCell(save('rock_12_16_20.raw', bytes), { pore: 1 })).image.shape).toEqual([12, 16, 20]);
  });

  test.each([
    ['rock.raw', []],
    ['rock_12_16_21.raw', []],
    ['rock.raw', ['--shape', '12x16x21']],
  ])('%s %s is refused with its size and shapes that fit', (name, options) => {
    const { status, stderr } = interstice('cell', save(name, bytes), '--pore', '1', ...options);
    expect(status).toBe(2);
    expect(stderr).toMatch(/3840.*16x16x15/);
  });
});

test('x is the same axis in every format', { tags: ['slow'] }, async () => {
  const tensors = [];
  for (const path of inEveryFormat(duct, save)) {
    const { permeability, percolates } = await computeCell(path, { pore: 1, threads: 1 });
    expect(percolates, path).toEqual([false, true, false]);
    expect(Math.abs(permeability.value[1][1] / ductK - 1), path).toBeLessThan(DUCT_TOLERANCE);
    tensors.push(String(permeability.value));
  }
  expect(new Set(tensors).size).toBe(1);
});

test('K has physical units only where the voxel has a size', { tags: ['slow'] }, () => {
  const path = save('slit.png', png(slit));
  const bare = interstice('cell', path, '--pore', '1');
  expect(bare.stdout).toMatch('voxel²');
  expect(bare.stdout).not.toMatch(/m²|mD/);
  expect(bare.stderr).toMatch('--voxel');

  expect(interstice('cell', path, '--pore', '1', '--voxel', '2um').stdout).toMatch(
    /K11 .* 1\.2\d*e-10 ± \S+ m² .* ± \S+ mD/,
  );
  const { value, m2, mD } = JSON.parse(
    interstice('cell', path, '--pore=1', '--voxel=2um', '--json').stdout,
  ).permeability;
  expect(m2[0][0] / value[0][0] / 4e-12).toBeCloseTo(1, 12);
  expect(mD[0][0] / m2[0][0] / 1.01325e15).toBeCloseTo(1, 12);
});

test.each(['periodic', 'sealed'])('the flux is averaged over the whole sample, N voxels long: %s', async (boundary) => {
  const { permeability } = await solve('slit.npy', slit, { boundary });
  expect(Math.abs(permeability.value[0][0] / 30.3 - 1)).toBeLessThan(0.01);
});

test('an unconverged run says so, gives its result, and exits 3', () => {
  const options = ['cell', save('duct.npy', npy(duct)), '--pore', '1', '--max-iterations', '1'];
  const table = interstice(...options);
  expect(table.status).toBe(3);
  expect(table.stdout).toMatch('NOT CONVERGED');
  const json = interstice(...options, '--json');
  expect([json.status, JSON.parse(json.stdout).converged]).toEqual([3, false]);
});

test.each(['periodic', 'sealed', 'mirror'])('a dead end gives exactly 0, at once: %s', async (boundary) => {
  const deadEnd = volume([12, 8, 8], (x, y, z) => x < 11 && within(y, 2, 6) && within(z, 2, 6));
  const result = await solve('dead-end.npy', deadEnd, { boundary });
  expect([0, 1, 2].map((axis) => result.permeability.value[axis][axis])).toEqual([0, 0, 0]);
  expect(result).toMatchObject({ converged: true, iterations: 0, connectedPorosity: 0 });
  expect(result.warnings[1]).toMatch('No pore path crosses the sample along x');
});

test('two channels that do not touch both carry flow', async () => {
  const slits = volume([4, 40], (_, y) => within(y, 1, 21) || within(y, 23, 39));
  const { permeability } = await solve('two.npy', slits);
  expect(Math.abs(permeability.value[0][0] / ((20 ** 3 + 16 ** 3) / 12 / 40) - 1)).toBeLessThan(0.01);
});

test.each([
  [2000, 1, /2000×2000×2000 voxels.* GiB.*--crop.*--bin.*subvolumes/],
  [
    600,
    8,
    /600×600×600 voxels, an estimated 220 million of them pore, needs about [\d.]+ GiB.*--crop.*--bin.*subvolumes/,
  ],
])('a sample of %d³ is refused with an estimate, and a part of it runs', async (side, refine, message) => {
  // The file is a hole: all zeros, and no room on the disk.
  const path = save(`huge_${side}_${side}_${side}.raw`, '');
  truncateSync(path, side ** 3);
  await expect(computeCell(path, { pore: 0, refine })).rejects.toThrow(message);
  const crop = `0:12,0:10,${side - 14}:${side}`;
  const { permeability } = await computeCell(path, { pore: 0, crop, boundary: 'sealed', axis: 'x' });
  expect(Math.abs(permeability.value[0][0] / (ductFlux(14, 10) / 140) - 1)).toBeLessThan(DUCT_TOLERANCE);
});

test('an ImageJ stack with one directory is read whole', async () => {
  const path = save('imagej.tif', tiff(duct, { described: 1, tags: { 270: 'ImageJ=1.54f\nimages=20\n' } }));
  expect((await computeCell(path, { pore: 1 })).image.shape).toEqual([12, 16, 20]);
});

test('coarse voxels are reported, with an error that covers theirs', () => {
  const narrow = volume([4, 6], (_, y) => within(y, 1, 4));
  const options = ['cell', save('narrow.npy', npy(narrow)), '--pore', '1'];
  const { permeability, image, warnings } = JSON.parse(interstice(...options, '--json').stdout);
  const miss = Math.abs(permeability.value[0][0] - 3 ** 3 / 12 / 6);
  expect(permeability.discretisationError[0][0]).toBeGreaterThan(miss);
  expect(permeability.discretisationError[0][0]).toBeLessThan(5 * miss);
  expect(image.throatWidth).toBeCloseTo(3, -0.3);
  expect(warnings.join()).toMatch('voxels wide');
  expect(interstice(...options).stdout).toMatch(/Throats +about \d\.\d voxels wide.*discretisation/s);
});
