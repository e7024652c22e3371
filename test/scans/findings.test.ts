// Each fault of a scan draws a warning, and the option that the warning names gives the right value.
import type { NdArray } from 'ndarray';
import { describe, expect, test } from 'vitest';
import { computeCell, runStudy, solveCase, type CellOptions, type CellResult } from '../../src/index.js';
import { defaultBoundary } from '../../src/offline/voxel/image/boundary.js';
import { findingsOf } from '../../src/scan/findings.js';
import { readScan } from '../../src/scan/scan.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { ductFlux } from '../voxel/shapes.js';
import { drawn, greyPack, noise, packPores, type Field } from './samples.js';

const save = scratchFiles();
const solve = (image: NdArray | string, options: CellOptions) =>
  computeCell(image, { voxel: '1um', threads: 1, ...options });
const findings = async (image: NdArray, options: CellOptions = { pore: 1 }) =>
  findingsOf(await readScan(image, options));
const kinds = async (image: NdArray, options?: CellOptions) => (await findings(image, options)).map(({ kind }) => kind);

/** Solves, takes the option that the first warning names, and solves again. */
async function mended(image: NdArray, options: CellOptions, key: string): Promise<CellResult> {
  const { warnings } = await solve(image, options);
  const [, value] = new RegExp(`--${key}(?: (\\S+))?\\.$`).exec(warnings[0]) ?? expect.unreachable(warnings.join('\n'));
  return solve(image, { ...options, [key]: value ?? true });
}

function expectK({ permeability: { value, error } }: CellResult, axis: number, exact: number, mostError = 0.15): void {
  expect(Math.abs(value[axis][axis] - exact)).toBeLessThanOrEqual(error[axis][axis]);
  expect(error[axis][axis]).toBeLessThan(mostError * exact);
}

/** A core of radius 26, off the centre, with five ducts of 8 × 10 voxels. The label is 0 outside, 1 in a duct, else 2. */
const DUCTS = [
  [12, 22],
  [25, 8],
  [25, 22],
  [38, 24],
  [26, 36],
];
const coreLabel = (u: number, v: number): number => {
  if (Math.hypot(u - 29.3, v - 27.6) > 26) return 0;
  return DUCTS.some(([left, low]) => u >= left && u < left + 8 && v >= low && v < low + 10) ? 1 : 2;
};
const CORE = { K: (5 * ductFlux(10, 8)) / (Math.PI * 26 ** 2), porosity: 400 / (Math.PI * 26 ** 2) };

describe('a round core', () => {
  const next = noise(1);
  test.each<[string, number[], Field, CellOptions, number]>([
    ['in air', [60, 56, 4], (x, y) => (coreLabel(x, y) === 2 ? 255 : 0), { pore: 0 }, 2],
    ['in air, along x', [4, 60, 56], (_, y, z) => Number(coreLabel(y, z) === 2), { pore: 0 }, 0],
    [
      'whose pores are much brighter than the air',
      [60, 56, 4],
      (x, y) => (Math.hypot(x - 29.5, y - 27.5) > 33 ? 0 : [60, 190, 230][coreLabel(x, y)] + 3 * next()),
      { pore: 'dark' },
      2,
    ],
    ['with a label outside, along y', [60, 4, 56], (x, _, z) => coreLabel(x, z), { pore: 1 }, 1],
    [
      'in grey, with zero outside',
      [60, 56, 4],
      (x, y) => coreLabel(x, y) && 120 + 40 * coreLabel(x, y) + 3 * next(),
      { pore: 'dark' },
      2,
    ],
  ])('%s', async (_, size, valueAt, options, axis) => {
    const result = await mended(drawn(size, valueAt), { ...options, axis: (['x', 'y', 'z'] as const)[axis] }, 'mask');
    expectK(result, axis, CORE.K);
    expect(result.porosity / CORE.porosity).toBeCloseTo(1, 1.7);
    expect(result.warnings.join()).not.toMatch(/--(mask|crop|denoise|boundary)/);
  });

  test('has no K across it, but the box that is named lies within it', async () => {
    const image = drawn([60, 56, 4], coreLabel);
    const { permeability, warnings } = await solve(image, { pore: 1, mask: 0 });
    expect(permeability.value.map((row, axis) => row[axis] === null)).toEqual([true, true, false]);
    const box = await readScan(image, { pore: 1, mask: 0, crop: /--crop (\S+)\./.exec(warnings[0])[1] });
    expect(box.masked?.fraction ?? 1).toBeGreaterThan(0.995);
    expect(box.image.pore.length / 4).toBeGreaterThan(0.9 * 2 * 26 ** 2);
  });

  const rock = packPores({ size: [90, 84, 40], radius: 4, porosity: 0.3 });
  const distance = (x: number, y: number, z: number) => Math.hypot(x - 41 - 0.1 * z, y - 42 + 0.04 * z);
  test.each<[string, Field]>([
    ['leaning in air', (x, y, z) => (distance(x, y, z) > 30 ? 1 : rock(x, y, z))],
    ['in a holder', (x, y, z) => (distance(x, y, z) > 30 ? 0 : rock(x, y, z))],
    ['in a sleeve in air', (x, y, z) => (distance(x, y, z) > 38 ? 1 : distance(x, y, z) > 30 ? 0 : rock(x, y, z))],
  ])('of rock is found %s', async (_, valueAt) => {
    const image = drawn([90, 84, 40], valueAt);
    expect((await findings(image))[0].options).toEqual({ mask: 'cylinder' });
    const { cylinder } = (await readScan(image, { pore: 1, mask: 'cylinder', crop: '40:90,:,:' })).survey.mask;
    expect(Math.abs(cylinder.radius - 30)).toBeLessThan(0.4);
    expect(Math.hypot(cylinder.centre[0] - 41, cylinder.centre[1] - 42, 40 * (cylinder.lean[0] - 0.1))).toBeLessThan(
      0.8,
    );
  });

  test.each([
    ['z', [45, 84, 12], '2um,1um,3um', (x, y, z) => [2 * x + 0.5, y, z]],
    ['y', [90, 12, 56], '1um,1um,1.5um', (x, y, z) => [x, 1.5 * z + 0.25, y]],
  ])('along %s is found if the voxels are oblong across it', async (_, shape, voxel, inRock) => {
    const isOutside = (x, y) => distance(x, y, 0) > 30;
    const image = drawn(shape, (...place) =>
      isOutside(...inRock(...place)) ? 1 : rock(...inRock(...place).map(Math.floor)),
    );
    expect((await findings(image, { pore: 1, voxel }))[0].options).toEqual({ mask: 'cylinder' });
    const { survey } = await readScan(image, { pore: 1, voxel, mask: 'cylinder' });
    expect(survey.sampleFraction / ((Math.PI * 30 ** 2) / (90 * 84))).toBeCloseTo(1, 1);
  });

  test('is not made periodic by the air at its ends', async () => {
    const image = drawn([90, 84, 40], (x, y, z) => (distance(x, y, 0) > 30 || z < 2 || z > 37 ? 1 : rock(x, y, z)));
    const scan = await readScan(image, { pore: 1, mask: 'cylinder' });
    expect(findingsOf(scan).map(({ options }) => options)).toEqual([{ crop: '0:90,0:84,2:38' }]);
    expect(defaultBoundary(scan.image)).toBe('sealed');
  });

  test('is not made up', async () => {
    await expect(solve(drawn([90, 84, 40], rock), { pore: 1, mask: 'cylinder' })).rejects.toThrow(
      'finds no round core',
    );
  });

  test('gives a study only subvolumes that lie within it', { tags: ['slow'] }, async () => {
    const input = save('core.npy', npy({ shape: [60, 56, 12], at: (x, y) => [1, 1, 0][coreLabel(x, y)] }));
    const options = { pore: 1, mask: 'cylinder', axis: 'z', boundary: 'mirror', tol: 0.1 };
    const { rows } = await runStudy(
      { run: 'cell', input, options, subvolumes: { sizes: [12] }, outputs: ['porosity'] } as never,
      { threads: 1 },
    );
    expect(rows.length).toBeGreaterThan(3);
    for (const { inputs } of rows) {
      const [xs, ys] = String(inputs.crop)
        .split(',')
        .map((range) => range.split(':').map(Number));
      for (const x of xs) for (const y of ys) expect(Math.hypot(x - 29.8, y - 28.1)).toBeLessThan(27);
    }
  });
});

describe('borders', () => {
  test('an open one does not make a tilted slit periodic', async () => {
    const [slope, height] = [0.2, 15];
    const slit = drawn([162, 70], (x, y) => Number(x === 0 || x === 161 || Math.abs(y - 18 - slope * x) < height / 2));
    expect((await solve(slit, { pore: 1, axis: 'x' })).boundary).toBe('sealed');
    const cosine = 1 / Math.hypot(1, slope);
    expectK(await mended(slit, { pore: 1, axis: 'x' }, 'crop'), 0, ((height * cosine) ** 3 * cosine) / 12 / 70);
  });

  test('buffer layers at the ends of a duct are cut off', async () => {
    const padded = drawn([16, 25, 14], (x, y, z) => Number(y < 3 || y >= 20 || (x > 1 && x < 12 && z > 2 && z < 11)));
    const result = await mended(padded, { pore: 1 }, 'crop');
    expect(result.input.options.crop).toBe('0:16,3:20,0:14');
    expectK(result, 1, ductFlux(10, 8) / (16 * 14));
    expect([result.permeability.value[0][0], result.porosity]).toEqual([0, expect.closeTo(80 / (16 * 14), 12)]);
  });

  const grains = packPores({ size: [150, 120], radius: 5, porosity: 0.6 });
  test.each<[string, Field, string]>([
    ['a frame', (x, y) => (x < 1 || y < 1 || x > 148 || y > 118 ? 1 : grains(x, y, 0)), '1:149,1:119'],
    ['solid padding on one side', (x, y) => (y > 99 ? 0 : grains(x, y, 0)), '0:150,0:100'],
    [
      'buffers between walls',
      (x, y) => (y < 8 || y > 113 ? 0 : x < 12 || x > 139 ? 1 : grains(x, y, 0)),
      '12:140,8:114',
    ],
  ])('%s', async (_, valueAt, crop) => {
    const scan = await readScan(drawn([150, 120], valueAt), { pore: 1 });
    expect(findingsOf(scan).map(({ options }) => options)).toEqual([{ crop }]);
    expect(defaultBoundary(scan.image)).toBe('sealed');
  });

  test('a crop is given in the voxels of the file, also after a crop and binning', async () => {
    const image = drawn([150, 120], (x, y) => (x < 20 ? 1 : grains(x, y, 0)));
    expect((await findings(image, { pore: 1, crop: '10:150,4:120', bin: 2 }))[0].options).toEqual({
      crop: '20:150,4:120',
    });
  });
});

test('side walls that carry the drag are told of, and mirrors remove it', async () => {
  // Sangani and Acrivos (1982), for a square array of cylinders that fill a fraction c.
  const c = (Math.PI * 6 ** 2) / 36 ** 2;
  const exact = (36 ** 2 / (8 * Math.PI)) * (-Math.log(c) - 1.476 + 2 * c - 1.774 * c ** 2 + 4.076 * c ** 3);
  const fibres = drawn([90, 36], (x, y) => Number(Math.hypot((x % 36) - 17.5, y - 17.5) > 6));
  expectK(await mended(fibres, { pore: 1, axis: 'x' }, 'boundary'), 0, exact);
});

test('the sides of a plain channel carry all its drag', async () => {
  const { image } = await solve(
    drawn([9, 12, 30], () => 1),
    { pore: 1, boundary: 'sealed' },
  );
  for (const drag of image.sideWallDrag) expect(drag).toBeCloseTo(1, 1);
});

test('speckle is told of, and the median removes it', async () => {
  const next = noise(2);
  const valueAt: Field = (x, y) => Math.max(0, (x > 3 && x < 18 && y > 3 && y < 16 ? 300 : 500) + 45 * next());
  expectK(
    await mended(drawn([22, 20, 24], valueAt, Uint16Array), { pore: 'dark', axis: 'z', boundary: 'sealed' }, 'denoise'),
    2,
    ductFlux(14, 12) / (22 * 20),
  );
});

test('a drift of porosity is told of, along its axis alone', async () => {
  const grey = greyPack({ size: [64, 80, 56], radius: 2.5, porosity: 0.35 }, 2, 0);
  const [found, ...others] = await findings(
    drawn([64, 80, 56], (x, y, z) => grey(x, y, z) + 0.4 * (y - 40)),
    { pore: '0..130' },
  ).then((all) => all.filter(({ kind }) => kind === 'drift'));
  expect(found.message).toMatch(/drifts along y, from about 0\.[56]\d to 0\.1\d.*--crop 0:64,26:54,0:56/);
  expect(others).toEqual([]);
});

test.each([
  ['dark', (value: number) => value, (threshold: number) => `0..${threshold}`],
  ['bright', (value: number) => 260 - value, (threshold: number) => `${threshold}..255`],
])('one solution gives the change of K with the threshold, for %s pores', async (_, shade, range) => {
  const grey = greyPack({ size: [110, 90], radius: 7, porosity: 0.72, seed: 8 }, 2, 3);
  const image = drawn([110, 90], (x, y) => shade(grey(x, y, 0)));
  const at = (threshold: number) => solve(image, { pore: range(threshold), axis: 'y', boundary: 'mirror' });
  const { step, change } = (await at(130)).image.threshold;
  const [lower, higher] = [await at(130 - step), await at(130 + step)].map(
    ({ permeability }) => permeability.value[1][1],
  );
  expect(Math.abs(Math.log1p(change[1]) / (Math.log(higher / lower) / 2) - 1)).toBeLessThan(0.35);
});

describe('drawn cells draw no finding, and stay periodic:', () => {
  const within = (place: number, low: number, high: number) => place >= low && place < high;
  test.each<[string, number[], (x: number, y: number, z: number) => boolean]>([
    ['a disc', [64, 64], (x, y) => Math.hypot(x - 31.5, y - 31.5) > 26],
    ['a square', [40, 40], (x, y) => !(within(x, 1, 39) && within(y, 1, 39))],
    ['a triangle', [64, 64], (x, y) => !(y > 8 && y < 56 - 2 * Math.abs(x - 32))],
    ['rows of squares', [96, 96], (x, y) => !(within(x % 12, 3, 9) && within(y % 12, 3, 9))],
    ['rows of close discs', [72, 60], (x, y) => Math.hypot((x % 12) - 5.5, (y % 12) - 5.5) > 5],
    ['a channel with a post', [80, 40], (x, y) => within(y, 1, 39) && Math.hypot(x - 40, y - 20) > 8],
    ['a tube', [54, 54, 6], (x, y) => Math.hypot(x - 26.5, y - 26.5) < 25],
    ['four ducts', [32, 32, 6], (x, y) => within(x % 16, 4, 12) && within(y % 16, 4, 12)],
    ['four wide ducts', [40, 40, 6], (x, y) => within(x % 20, 4, 16) && within(y % 20, 4, 16)],
    ['overlapping spheres', [40, 40, 40], (x, y, z) => Math.hypot(x - 19.5, y - 19.5, z - 19.5) > 23],
  ])('%s', async (_, size, isPore) => {
    const image = drawn(size, (x, y, z) => Number(isPore(x, y, z)));
    expect(await kinds(image)).toEqual([]);
    expect(defaultBoundary((await readScan(image, { pore: 1 })).image)).toBe('periodic');
  });
});

test('a third label marks the outside of a ragged fragment, but not the walls of a plugged duct', async () => {
  const grains = packPores({ size: [120, 100], radius: 3, porosity: 0.6 });
  const fragment: Field = (x, y) =>
    Math.abs(x - 60) + Math.abs(y - 50) > 75 + 5 * Math.sin(x / 4) ? 2 : grains(x, y, 0);
  expect((await findings(drawn([120, 100], fragment)))[0].options).toEqual({ mask: '2' });
  const plugged: Field = (x, y, z) => (Math.min(y, z, 15 - y, 15 - z) < 3 ? 2 : Number(x < 14 || x > 17));
  expect(await kinds(drawn([32, 16, 16], plugged))).toEqual([]);
});

test('a case takes a masked, noisy and oversampled picture as it takes the clean one', async () => {
  const isPore = (x: number, y: number) => !(x >= 3 && x < 9 && y >= 4 && y < 8);
  const scanned: Field = (x, y) => (x < 4 ? 7 : Number(isPore((x - 4) >> 1, y >> 1) !== (x === 6 && y === 3)));
  const velocity = async (shape: number[], at: Field, image: object, scale: number) => {
    const bed = { cell: save(`bed-${shape[0]}.npy`, npy({ shape, at })), image, scale, top: 0 };
    const boundary = [{ side: 'top', velocity: [1, 0] }];
    const flow = { domain: { x: [0, 1], y: [-0.5, 0.5], periodic: 'x' }, fluid: { viscosity: 1 }, bed, boundary };
    return (await solveCase({ ...flow, method: { resolution: 4 }, probes: [[0.5, 0.1]] } as never, { threads: 1 }))
      .probes[0].velocity[0];
  };
  const clean = await velocity([12, 12], (x, y) => Number(isPore(x, y)), { pore: 1 }, 0.01);
  expect(await velocity([28, 24], scanned, { pore: 1, mask: 7, denoise: true, bin: 2 }, 0.005)).toBeCloseTo(clean, 10);
});
