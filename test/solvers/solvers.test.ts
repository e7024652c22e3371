import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { solved } from '../hybrid/tools.js';
import { interstice } from '../interstice.js';
import { LAW_CASES, manufactured } from '../macro/law-cases.js';
import { distances, ITERATIVE, lawFor, needsBoxes, USER_CASES } from './user-cases.js';

const { 'at rest': atRest, 'slanted mesh': onMesh } = USER_CASES;
/** `npm run verify` has all the cases. */
const ON_BOXES = ['periodic, in SI units', 'closed cavity', 'filtration through clay'];
const expectDirect = (flow) => expect(Math.max(...distances(flow))).toBeLessThan(1e-6);

describe.each(ITERATIVE)('%s reaches the direct solution', (solver) => {
  test.each(ON_BOXES)('%s', async (name) =>
    expectDirect(solved(await USER_CASES[name](lawFor(solver)), { solver, resolution: 8 })),
  );

  test.skipIf(needsBoxes(solver))('on a mesh with slanted boundaries', async () =>
    expectDirect(solved(await onMesh(lawFor(solver)), { solver })),
  );

  test('of a fluid at rest', async () => {
    const { at } = solved(await atRest(lawFor(solver)), { solver, resolution: 8 });
    expect(at([0.3, -0.25]).pressure).toBeCloseTo(9810 * 0.5, 8);
    expect(Math.hypot(...at([0.3, 0.2]).velocity)).toBeLessThan(1e-9);
  });
});

test.each(LAW_CASES.filter(({ choice }) => !/jaeger|forced/.test(choice.law)))(
  'robin-robin takes $name',
  async (lawCase) => {
    for (const scheme of ['taylor-hood', 'mixed'])
      expectDirect(solved(await manufactured(lawCase), { solver: 'robin-robin', scheme, resolution: 6 }));
  },
);

test.each([
  ['closed cavity', [16, 16]],
  ['periodic, in SI units', [1, 2]],
  ['T-shaped', [3, 5]],
])('interface-cg takes %s in %j subdomains', async (name, subdomains) =>
  expectDirect(solved(await USER_CASES[name]('saffman'), { solver: 'interface-cg', resolution: 6, subdomains })),
);

const CAVITY = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: 1 },
  bed: { permeability: 0.01, top: 0 },
  boundary: [{ side: 'top', velocity: ['sin(pi*x)^2', 0] }],
  probes: [[0.3, 0.1], [0.6, -0.2]], // prettier-ignore
};
const solving = (method, more = {}) => solveCase({ ...CAVITY, ...more, method: { resolution: 8, ...method } } as never);
const SAFFMAN = { interface: { law: 'saffman' } };
const FAST = { fluid: { viscosity: 0.01, density: 1, inertia: true }, bed: { permeability: 1e-3, top: 0 } };

test('the subdomains give the same digits on any number of cores', { tags: ['slow'] }, async () => {
  const method = { solver: 'interface-cg', scheme: 'taylor-hood', resolution: 40, subdomains: [2, 1], estimate: false };
  const on = (threads) => solveCase({ ...CAVITY, ...SAFFMAN, method } as never, { threads });
  expect((await on(2)).history).toEqual((await on(1)).history);
});

test.each([
  ['robin-robin', 'mini'],
  ['optimized-robin', 'mixed'],
  ['two-grid', 'taylor-hood'],
  ['two-grid', 'cg-dg'],
])('%s takes inertia with %s', async (solver, scheme) => {
  const [ours, direct] = [await solving({ solver, scheme }, FAST), await solving({ scheme }, FAST)];
  expect(ours.probes[0].velocity[0]).toBeCloseTo((await solving({ resolution: 16 }, FAST)).probes[0].velocity[0], 1);
  expect(ours.probes[0].velocity[0]).toBeCloseTo(direct.probes[0].velocity[0], 8);
});

test.each([{}, FAST])("two-grid's one pass nears the direct solution, within its estimate", async (more) => {
  const direct = await solving({ resolution: 16, estimate: false }, more);
  const results = [4, 10].map((coarse) =>
    solving({ solver: 'two-grid', resolution: 16, coarse, corrections: false }, more),
  );
  const gaps = (await Promise.all(results)).map(({ probes, warnings }) => {
    const gap = probes.map(({ velocity }, k) =>
      Math.hypot(...velocity.map((u, i) => u - direct.probes[k].velocity[i])),
    );
    probes.forEach(({ error }, k) => expect(gap[k]).toBeLessThan(error.velocity));
    expect(warnings.join()).toContain('solves each region once');
    return Math.max(...gap);
  });
  expect(gaps[1]).toBeGreaterThan(0);
  expect(gaps[1]).toBeLessThan(gaps[0] / 4);
});

test("the estimate of two-grid's one pass holds where its error cancels that of the second solve", async () => {
  const { description } = await readCase('examples/t-shaped.yaml');
  const bed = { ...description.bed, cell: join('examples', description.bed.cell) };
  const probeWith = async (method) => (await solveCase({ ...description, bed, method })).probes[0];
  const ours = await probeWith({ solver: 'two-grid', resolution: 60, corrections: false });
  const better = await probeWith({ degree: 3, resolution: 60, estimate: false });
  expect(Math.abs(ours.pressure - better.pressure)).toBeLessThan(ours.error.pressure);
});

test('a result carries its history', async () => {
  const { iterations, history, converged, method } = await solving({ solver: 'minres' }, SAFFMAN);
  expect([converged, method.scheme, history.length]).toEqual([true, 'mixed', iterations]);
  expect(history.at(-1)).toBeLessThan(1e-3);
  expect(await solving({})).not.toHaveProperty('iterations');
});

test.each(ITERATIVE)('%s says when it runs out of iterations', async (solver) => {
  const { converged, failure, probes } = await solving({ solver, maxIterations: 2 }, SAFFMAN);
  expect([converged, probes[0].error]).toEqual([false, null]);
  expect(failure).toContain(`${solver} did not reach its tolerance in 2 iterations`);
});

test('a solver that diverges gives exit status 3', { tags: ['slow'] }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  const method = { solver: 'robin-robin', resolution: 8, robin: { fluid: 1, bed: 0.1 } };
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...CAVITY, bed: { permeability: 1, top: 0 }, method }));
  const { status, stdout, stderr } = interstice('solve', join(folder, 'case.json'));
  rmSync(folder, { recursive: true });
  expect(status).toBe(3);
  expect(stdout).toContain('NOT CONVERGED: these values are no solution');
  expect(stderr).toContain('robin-robin diverges');
});

test.each([
  [
    { solver: 'minres' },
    {},
    /minres does not take the beavers-joseph law. These solvers take this case: direct, multigrid, robin-robin.*law: saffman/,
  ],
  [
    { solver: 'minres', scheme: 'mini' },
    SAFFMAN,
    /does not take the mini scheme. These solvers take this case: direct/,
  ],
  [{ solver: 'robin-robin', scheme: 'staggered' }, {}, /does not take the staggered scheme/],
  [{ solver: 'robin-robin' }, { bed: undefined }, /does not take a case with no interface/],
  [{ solver: 'neumann-neumann' }, { bed: { permeability: 1e-18, top: 0 } }, /so tight.*Take robin-robin/],
  [{ solver: 'minres' }, { ...FAST, ...SAFFMAN }, /minres does not take inertia/],
  [{ rule: 'max-line' }, {}, /method.rule: direct does not take it. These solvers take this case: optimized-robin/],
  [{ solver: 'nested', levels: [4, 8] }, {}, /method.levels: must rise/],
  [{ solver: 'two-grid', corrections: false, tolerance: 1e-6 }, {}, /method.tolerance: without corrections/],
  [{ solver: 'two-grid', coarse: 8 }, {}, /method.coarse: must be below/],
])('%o is refused by name', (method, more, message) => expect(solving(method, more)).rejects.toThrow(message));
