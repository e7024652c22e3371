import { expect, test } from 'vitest';
import { runStudy, upscaleGrid } from '../../dist/index.js';
import { planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';

const save = scratchFiles();
const SHAPE = [13, 20, 6];

/** A slit 8 voxels wide across y, in the lower half. The grey values rise along x, so each block has its own range. */
const slit = Uint8Array.from({ length: 13 * 20 * 6 }, (_, voxel) => {
  const [x, y] = [voxel % 13, Math.floor(voxel / 13) % 20];
  return (y >= 1 && y < 9 ? 20 : 180) + 3 * x + (voxel % 7);
});
const studyOf = (options = {}, subvolumes = {}) => ({
  run: 'cell' as const,
  input: save('slit.raw', slit),
  options: { pore: 'dark', shape: SHAPE, voxel: '2um', ...options },
  subvolumes: { sizes: [10], cover: true, ...subvolumes },
  outputs: ['porosity'],
});

test('the blocks of a scan share one threshold, and join to the K of its slit', async () => {
  const out = save('scan');
  const { rows } = await runStudy(studyOf(), { out, threads: 1 });
  expect(rows.map(({ inputs }) => inputs.crop)).toEqual([
    '0:7,0:10,0:6',
    '7:13,0:10,0:6',
    '0:7,10:20,0:6',
    '7:13,10:20,0:6',
  ]);
  expect(rows.map(({ outputs }) => outputs.porosity)).toEqual([0.8, 0.8, 0, 0]);
  const { permeability, porosity, warnings, upscaling } = await upscaleGrid(`${out}/blocks.grdecl`, { threads: 1 });
  const poiseuille = ((8 / 20) * 8 ** 2 * 4e-12) / 12;
  for (const axis of [0, 2]) {
    expect(permeability.value[axis][axis] / poiseuille).toBeCloseTo(1, 1);
    expect(permeability.error[axis][axis]).toBeGreaterThan(upscaling.scan.cutError * permeability.value[axis][axis]);
  }
  expect(permeability.value[1][1]).toBe(0);
  expect(porosity).toBeCloseTo(0.4, 10);
  expect(warnings.join()).toMatch(/approximation.*mirror sides/);
});

test('a channel that winds out of its block and back is told of, and straight ones are not', async () => {
  const warningsOf = async (name, isPore) => {
    const input = save(`${name}.npy`, npy({ shape: [24, 24], at: (x, y) => Number(isPore(x, y)) }));
    const options = { pore: 1, voxel: '1um' };
    await runStudy(
      { ...studyOf(), input, options, subvolumes: { sizes: [12], cover: true } },
      { out: save(name), threads: 1 },
    );
    return (await upscaleGrid(save(`${name}/blocks.grdecl`), { threads: 1 })).warnings.join();
  };
  const winding = (x, y) => Math.abs(y - 11.5 - 8 * Math.sin((x * Math.PI) / 12)) < 3;
  expect(await warningsOf('winding', winding)).toMatch('blocks the pores do not connect');
  expect(await warningsOf('crossing', (x, y) => x % 12 < 4 || y % 12 < 3)).not.toMatch('do not connect');
});

test('blocks of a thin layer have no throat width, and join to its K within a tenth', async () => {
  const input = save(
    'posts.npy',
    npy({ shape: [80, 80], at: (x, y) => Number(Math.hypot((x % 40) - 19.5, (y % 40) - 19.5) > 9) }),
  );
  const options = { pore: 1, voxel: '1um', depth: '1um' };
  const subvolumes = { sizes: [40], cover: true };
  const { rows } = await runStudy(
    { run: 'cell', input, options, subvolumes, outputs: ['image.throatWidth'] },
    { out: save('posts'), threads: 1 },
  );
  expect(rows[0].outputs).toEqual({ 'image.throatWidth': null });
  const { value, error } = (await upscaleGrid(save('posts/blocks.grdecl'), { threads: 1 })).permeability;
  // Hele-Shaw flow is a potential flow, for which Rayleigh (1892) gives (1 − c)/(1 + c) to the third order in c.
  const c = (Math.PI * 9 ** 2) / 40 ** 2;
  expect(Math.abs(value[0][0] - (1e-12 / 12) * ((1 - c) / (1 + c)))).toBeLessThan(error[0][0]);
  expect(error[0][0] / value[0][0]).toBeLessThan(0.1);
});

test.each([
  [{ voxel: undefined }, {}, /options\.voxel: is missing/],
  [{ axis: 'x' }, {}, /options\.axis/],
  [{}, { count: 2 }, /subvolumes\.count/],
])('blocks that could not be joined are refused before they run: %#', async (options, subvolumes, message) => {
  await expect(readStudy(studyOf(options, subvolumes)).then(planStudy)).rejects.toThrow(message);
});
