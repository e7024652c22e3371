import { expect, test } from 'vitest';
import { runStudy, upscaleGrid } from '../../dist/index.js';
import { planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import { scratchFiles } from '../images/volume.js';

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

test.each([
  [{ voxel: undefined }, {}, /options\.voxel: is missing/],
  [{ axis: 'x' }, {}, /options\.axis/],
  [{}, { count: 2 }, /subvolumes\.count/],
])('blocks that could not be joined are refused before they run: %#', async (options, subvolumes, message) => {
  await expect(readStudy(studyOf(options, subvolumes)).then(planStudy)).rejects.toThrow(message);
});
