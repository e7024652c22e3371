import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStudy } from '../../dist/index.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { interstice } from '../interstice.js';
import { CIRCLE, COLUMN, FLUX, SMALL_STUDY } from './studies.js';

const save = scratchFiles();
const run = (study, options = {}) => runStudy(study, { threads: 1, ...options });
const column = (study, options?) => run({ run: 'solve', input: COLUMN, outputs: [FLUX], ...study }, options);

test('a sweep reads its input beside the study, and a changed input is run anew', { tags: ['slow'] }, () => {
  save('sweep/cells/cell.json', JSON.stringify(CIRCLE));
  const study = { run: 'cell', input: 'cells/cell.json', options: { tol: 1e-3 }, outputs: ['permeability.value.0.0'] };
  const file = save('sweep/study.json', JSON.stringify({ ...study, vary: { 'solids.0.radius': [0.25, -1] } }));
  const { status, stdout, stderr } = interstice('study', file, '--threads', '1');
  expect(status).toBe(3);
  expect(stdout).toMatch(/0.25 +0.0199.*\n-1 .*FAILED/);
  expect(stderr).toMatch(/^2 runs.\nwarning: 1 of 2 runs failed, as in row 2: .*radius: must be a positive number/);
  expect(interstice('study', file, '--dry-run').stderr).toMatch('2 stored already');
  save('sweep/cells/cell.json', JSON.stringify({ ...CIRCLE, size: [1, 2] }));
  expect(interstice('study', file, '--dry-run')).toMatchObject({ status: 0, stderr: '2 runs.\n' });
});

test(
  'chaos gives the exact indices of a product, for a number and a field, and reports them',
  { tags: ['slow'] },
  async () => {
    const vary = { 'constants.a': { uniform: [1, 3] }, 'constants.b': { uniform: [1, 2] } };
    const study = { vary, outputs: [FLUX, 'fields.v', 'fields.p'], fields: { points: [2, 4] }, method: 'chaos' };
    const { statistics, rows } = await column({ ...study, description: AWKWARD_NAMES.join() }, { out: save('chaos') });
    // Var ab = 3/4 from a, 1/3 from b and 1/36 from both.
    const { mean, variance, sobol, interactions } = statistics[FLUX];
    expect(rows).toHaveLength(9);
    expect([mean, variance, interactions[0].share]).toEqual(
      [3, 10 / 9, 0.025].map((value) => expect.closeTo(value, 9)),
    );
    expect(sobol['constants.a']).toMatchObject({ first: expect.closeTo(0.675, 9), total: expect.closeTo(0.7, 9) });
    expect(statistics['fields.v'].averaged['constants.b'].total).toBeCloseTo(0.325, 9);
    expect(statistics['fields.p'].mean[3][0]).toBeCloseTo(0.875, 9);
    expect(statistics['fields.p'].sobol['constants.a'].total[3][0]).toBeNull();

    const report = readFileSync(save('chaos/report.html'), 'utf8');
    expect(report).toMatch('Total Sobol index');
    expect(report).not.toMatch(AWKWARD_NAMES[0]);
    expect(readFileSync(save('chaos/table.csv'), 'utf8')).toMatch(`constants.a,constants.b,${FLUX},status,cause,key\n`);
    expect(existsSync(save('chaos/statistics.vti'))).toBe(true);
  },
);

test(
  'a random field that is even along the flow gives the mean flux of a log-normal K',
  { tags: ['slow'] },
  async () => {
    const field = { median: 2, sigma: 0.2, correlationLength: 1000, terms: 1, along: 'x' };
    const { statistics } = await column({ vary: { 'bed.permeability': { field } }, method: 'sparse-grid' });
    expect(statistics[FLUX].mean).toBeCloseTo(2 * Math.exp(0.02), 4);
  },
);

test(
  'a failed run is left out of a sample with a warning, and leaves a sparse grid without statistics',
  { tags: ['slow'] },
  async () => {
    const vary = {
      'constants.a': { samples: save('a.csv', 'a;b\n1;1\n-1;1\n2;1,5\n') },
      'constants.b': { samples: save('a.csv') },
    };
    const sample = await column({ vary });
    expect(sample.statistics[FLUX]).toMatchObject({
      mean: expect.closeTo(2, 9),
      variance: expect.closeTo(2, 9),
      leftOut: 1,
    });
    expect(sample.rows[1]).toMatchObject({ status: 'failed', cause: expect.stringMatching('is not positive') });
    expect(sample.warnings.join()).toMatch(/1 of 3 runs failed.*expect a bias/);
    expect(sample.converged).toBe(false);
    const grid = await column({ vary: { 'constants.a': { normal: [1, 1] } }, method: 'sparse-grid' });
    expect(grid.statistics[FLUX]).toMatchObject({ mean: null, variance: null, runs: 0 });
  },
);

test('a sweep over random packs has statistics at each point', { tags: ['slow'] }, async () => {
  const study = {
    run: 'cell',
    pack: { grains: 2 },
    options: { tol: 0.1 },
    outputs: ['porosity', 'permeability.value'],
  };
  const { groups } = await run({ ...study, vary: { 'pack.porosity': [0.9, 0.95] }, samples: 2 });
  expect(groups.map(({ statistics }) => statistics.porosity.mean)).toEqual(
    [0.9, 0.95].map((value) => expect.closeTo(value, 9)),
  );
  expect(groups[0].statistics['permeability.value'].variance[0][0]).toBeGreaterThan(0);
});

test('each sample has a pack of its own, whether the method is named or not', async () => {
  const seedsOf = async (porosity, more = {}) => {
    const study = { run: 'cell', pack: { grains: 2 }, vary: { 'pack.porosity': porosity }, outputs: ['porosity'] };
    const { rows } = await run({ ...study, ...more }, { dryRun: true });
    return new Set(rows.map(({ inputs }) => inputs['pack.seed'])).size;
  };
  const file = { samples: save('porosities.csv', 'porosity\n0.7\n0.8\n0.9\n') };
  expect(await seedsOf({ uniform: [0.7, 0.9] })).toBe(100);
  expect([await seedsOf(file), await seedsOf(file, { method: 'monte-carlo' })]).toEqual([3, 3]);
});

test('subvolumes of slits become representative at their period', { tags: ['slow'] }, async () => {
  const slits = { shape: [16, 16], at: (x, y) => Number(y % 8 > 1) };
  const study = {
    run: 'cell',
    input: save('slits.npy', npy(slits)),
    options: { pore: 1, axis: 'x' },
    outputs: ['porosity'],
  };
  const { groups, representative } = await run({ ...study, subvolumes: { sizes: [16, 2, 8] } });
  expect(groups.map(({ statistics }) => statistics.porosity.runs)).toEqual([64, 4, 1]);
  // A quarter of the smallest are all solid.
  expect(groups[0].statistics.porosity.mean).toBeCloseTo(0.75, 12);
  expect(groups[1].statistics.porosity).toMatchObject({ mean: 0.75, variance: 0 });
  expect(representative[0].sizes).toEqual({ porosity: 8 });
  const poreless = run({ ...study, options: { pore: 7 }, subvolumes: { sizes: [16] } });
  await expect(poreless).rejects.toThrow('no subvolume has this value');
});

test.each([
  [{ vary: { 'solids.0.radiu': [0.1] } }, /unknown key "radiu". Did you mean "radius"/],
  [{ vary: { 'solids.1.radius': [0.1] } }, /vary: solids.1.radius: there is no entry "1" in a list of 1/],
  [{ vary: { offset: { unifrom: [0, 1] } } }, /vary: offset: unknown key "unifrom". Did you mean "uniform"/],
  [{ vary: { offset: { uniform: [1, 0] } } }, /uniform: must rise/],
  [{ vary: { offset: { from: 0, to: 0.5 } } }, /count: is missing/],
  [{ vary: { offset: { normal: [0, 1], within: [9, 10] } } }, /almost none/],
  [{ vary: { offset: { uniform: [0, 1] } }, method: 'grid' }, /a grid takes lists/],
  [{ vary: { offset: [0] }, method: 'chaos' }, /chaos needs a random input/],
  [{ level: 3 }, /level: only the method sparse-grid takes it/],
  [{ vary: { offset: { from: 1, to: 1000 }, length: { from: 1, to: 1000 } } }, /more than 100000 runs/],
  [{ outputs: ['permeability.valu.0'] }, /outputs: permeability.valu.0: unknown key "valu"/],
  [{ vary: { 'solids.0.radius': [1e-9] } }, /every run was refused. The first: .*thinner than/],
  [{ run: 'solve', input: COLUMN, options: {}, vary: { 'constants.c': [1] } }, /constants.c: unknown key "c"/],
])('%j is refused', async (change, message) => {
  const refusal = run({ ...SMALL_STUDY, samples: undefined, ...change });
  await expect(refusal).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});
