// The cache, the runs of a study and checkpoints: damaged, outdated, or as version 0.1.0 stored them.
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { runJob } from '../../src/api/study/run.js';
import { runStudy } from '../../src/api/study/study.js';
import { packageVersion } from '../../src/base/package.js';
import { cellContent } from '../../src/input/case/cell-coefficients.js';
import { cached } from '../../src/io/disk/cache.js';
import { checkpointFile } from '../../src/results/checkpoint.js';
import { jobsOf, planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import { RunStore } from '../../src/study/runs/store.js';
import { scratchFiles } from '../images/volume.js';
import { CIRCLE } from '../study/studies.js';
import { contentsOf } from './contents.js';

vi.mock('../../src/base/package.js', { spy: true });
vi.mock('../../src/api/study/output.js', () => ({ saveStudy: async () => undefined }));
afterEach(() => void vi.unstubAllEnvs());

const save = scratchFiles();
const STORED = 'test/release/stored';

test("a cached result with a changed digit, or under another's name, is computed again", async () => {
  vi.stubEnv('INTERSTICE_CACHE', save('cache'));
  const find = (name, K) => cached({ name: 'tests', isWorthKeeping: () => true }, [name], async () => ({ K }));
  await find('a', 0.125);
  const [a] = readdirSync(save('cache/tests')).map((name) => save(`cache/tests/${name}`));
  writeFileSync(a, readFileSync(a, 'utf8').replace('0.125', '0.135'));
  expect(await find('a', 0.125)).toEqual({ result: { K: 0.125 }, wasCached: false });
  expect(await find('a', NaN)).toEqual({ result: { K: 0.125 }, wasCached: true });

  await find('b', 0.5);
  for (const name of readdirSync(save('cache/tests'))) copyFileSync(a, save(`cache/tests/${name}`));
  expect((await find('b', 0.5)).result).toEqual({ K: 0.5 });
});

test('3D cells are cached by their shapes, and by the surfaces that they name', async () => {
  const contentOf = (cell) =>
    cellContent({ kind: 'solids' }, { source: save('solid.json', JSON.stringify(cell)), settings: {} });
  const box = (width) => ({ solids: [{ shape: 'box', center: [0.5, 0.5, 0.5], size: [width, 0.5, 0.3] }] });
  expect(await contentOf(box(0.4))).toEqual(await contentOf(box(0.4)));
  expect(await contentOf(box(0.4))).not.toEqual(await contentOf(box(0.8)));
  const surface = (text) => (save('grain.stl', text), contentOf({ solids: [{ shape: 'stl', file: 'grain.stl' }] }));
  expect(await surface('solid a')).not.toEqual(await surface('solid b'));
});

test('a run is not stored if a file that it reads has changed since the study began', async () => {
  const cell = save('edited/cell.json', JSON.stringify(CIRCLE));
  const study = { run: 'cell', vary: { input: [cell] }, input: CIRCLE, options: { tol: 0.1 }, outputs: ['porosity'] };
  const [job] = jobsOf(await planStudy(await readStudy(study)));
  const store = new RunStore(save('edited/out'));
  store.prepare();
  writeFileSync(cell, JSON.stringify({ ...CIRCLE, size: [2, 1] }));
  await expect(runJob({ job, store: store.folder, threads: 1 })).rejects.toThrow('cell.json: it has changed');
  expect(store.read(job.key)).toBeUndefined();

  writeFileSync(cell, JSON.stringify(CIRCLE));
  await runJob({ job, store: store.folder, threads: 1 });
  expect(store.read(job.key).result.porosity).toBeCloseTo(1 - Math.PI / 16, 9);
});

test("a released study's runs open; a later version computes its own, and leaves them as they are", async () => {
  const out = save('study');
  cpSync(`${STORED}/study-1`, out, { recursive: true });
  const rowUnder = async (version, options) => {
    vi.mocked(packageVersion).mockReturnValue(version);
    return (await runStudy(`${STORED}/study.yaml`, { out, ...options })).rows[0];
  };
  const [stored, later] = [await rowUnder('0.1.0', { dryRun: true }), await rowUnder('99.0.0', { threads: 1 })];
  expect(later.key).not.toBe(stored.key);
  const K = 'permeability.value.0.0';
  expect(stored.outputs[K]).toBeCloseTo(later.outputs[K], 7);
  expect(contentsOf(out)).toMatchObject(contentsOf(`${STORED}/study-1`));
});

test.each([1, 2])('a checkpoint of version %i spares sweeps; saved again, it has a checksum', async (version) => {
  const checkpoint = save('checkpoint.bin');
  copyFileSync(`${STORED}/checkpoint-${version}.bin`, checkpoint);
  const solve = (options) => resolveCase(`${STORED}/channel.yaml`, { resolution: 12, threads: 1, ...options });
  const [fresh, resumed] = [await solve({}), await solve({ checkpoint })];
  expect(resumed.iterations).toBeLessThan(fresh.iterations);
  expect(resumed.probes[0].velocity[0]).toBeCloseTo(fresh.probes[0].velocity[0], 5);

  const bytes = readFileSync(checkpoint);
  bytes[5000] ^= 1;
  writeFileSync(checkpoint, bytes);
  await expect(solve({ checkpoint })).rejects.toThrow('it is damaged');
});

test('a checkpoint that cannot be saved does not end the run', () => {
  const checkpoint = checkpointFile(save('blocked/state'), 'input');
  mkdirSync(join(save('blocked/state'), 'folder'), { recursive: true });
  checkpoint.offer(4, new Float64Array(9), true);
  expect(checkpoint.warnings).toEqual([expect.stringMatching(/not up to date: .*state: cannot write it/)]);
});
