import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildBasis } from '../../src/api/basis/build.js';
import { solveCase, solveWholeCase } from '../../src/api/solve/solve.js';
import { readCase } from '../../src/input/case/read.js';
import { solveProblem } from '../../src/macro/solve.js';
import { interstice } from '../interstice.js';
import { outflow, permeameter, selfDual } from './beds.js';
import { scratchFiles } from '../images/volume.js';
import {
  departureFromLinear,
  departureFromUnity,
  errorsOf,
  HONG_CASE,
  hongProblem,
  resolvedFlow,
  samples,
} from './hong.js';

const saved = scratchFiles();
const folder = dirname(saved('any'));

const small = { scheme: 'msfem', resolution: 4, subdivisions: 4, estimate: false };
const LAYERS = Array.from({ length: 16 }, (_, layer) => [10 ** (3 * Math.sin(5 * layer))]);
const meanOf = (power: number) => (LAYERS.reduce((sum, [K]) => sum + K ** power, 0) / LAYERS.length) ** power;
const ROUGH = 'exp(sin(40*x + 9*y) + cos(31*y))';

test.each([0, 0.5])('a uniform K gives linear elements, with an oversampling of %d', async (oversampling) => {
  expect(await departureFromLinear(oversampling)).toBeLessThan(1e-10);
});

test('the basis functions sum to 1', async () => {
  expect(await departureFromUnity()).toBeLessThan(1e-10);
});

test('layers within the blocks give their exact means, and their exact fine field', async () => {
  const across = await solveCase({ ...permeameter({ values: LAYERS }, small), probes: [[0.3, 1 - 0.7 / 16]] });
  expect(outflow(across) / meanOf(-1)).toBeCloseTo(1, 8);
  expect(across.probes[0].velocity[1] / meanOf(-1)).toBeCloseTo(-1, 8);
  expect(across.probes[0].pressure).toBeCloseTo(1 - ((0.7 / 16) * meanOf(-1)) / LAYERS[0][0], 10);
  const along = await solveCase(permeameter({ values: LAYERS }, small, ['left', 'right']));
  expect(outflow(along) / meanOf(1)).toBeCloseTo(1, 8);
});

test.each([
  ['msfem', '0.01 * exp(8*y)'],
  ['msfem', { values: [[1], [0.01]], y: [-1, 1] }],
  ['mini', { values: [[1], [0.01]], y: [-1, 1] }],
])("the slip of %s follows the bed's K at its very top: %j", async (scheme, permeability) => {
  const { probes } = await solveCase({
    domain: { x: [0, 1], y: [-1, 1], periodic: 'x' },
    fluid: { viscosity: 1 },
    bed: { permeability, top: 0 },
    interface: { law: 'saffman' },
    boundary: [{ side: 'top', velocity: [1, 0] }],
    method: { scheme, resolution: 4, estimate: false },
    probes: [[0.3, 0]],
  });
  // Couette flow with the slip length √K = 0.1.
  expect(probes[0].velocity[0]).toBeCloseTo(0.1 / 1.1, 10);
});

test('a fluid at rest under its weight stays so, in a stepped bed', async () => {
  const boxes = [
    { x: [0, 1], y: [0.5, 1.25] },
    { x: [0, 0.5], y: [0, 0.5] },
  ];
  const { solution } = await solveWholeCase(
    {
      ...permeameter(`1e-3 * ${ROUGH}`, small),
      domain: { boxes },
      fluid: { viscosity: 1, density: 1 },
      gravity: [0, -1],
      boundary: [{ side: 'top', pressure: 0 }],
    },
    {},
  );
  const { points, data } = solution.fields();
  expect(Math.max(...data[0].values.map(Math.abs))).toBeLessThan(1e-12);
  data[1].values.forEach((pressure, k) => expect(pressure).toBeCloseTo(1.25 - points[3 * k + 1], 10));
});

test('oversampling removes the resonance', { tags: ['slow'] }, async () => {
  const problem = await hongProblem(0.128);
  const reference = samples(resolvedFlow(problem, 16, 4));
  const errorAt = (resolution: number, oversampling: number) => {
    const method = { scheme: 'msfem', resolution, subdivisions: 128 / resolution, oversampling } as const;
    return errorsOf(samples(solveProblem(problem, method)), reference).L2;
  };
  expect(errorAt(16, 0.5)).toBeLessThan(errorAt(16, 0) / 3);
});

test('the estimate covers the error of a flux', { tags: ['slow'] }, async () => {
  const exact = outflow(await solveCase(permeameter(ROUGH, { resolution: 16, degree: 4, estimate: false })));
  const { value, error } = (await solveCase(permeameter(ROUGH, { scheme: 'msfem', resolution: 8, subdivisions: 8 })))
    .fluxes.boundary[1];
  expect(Math.abs(value - exact)).toBeLessThan(error ?? 0);
  expect(error).toBeLessThan(0.1 * exact);
});

test.each(['taylor-hood', 'mixed', 'msfem'])(
  'the estimate of %s covers the slow error of a chessboard',
  async (scheme) => {
    const method = scheme === 'msfem' ? { ...small, estimate: true } : { scheme, resolution: 8 };
    const { fluxes, warnings } = await solveCase(
      permeameter(
        selfDual(2, () => Math.log(10)),
        method,
      ),
    );
    const { value, error } = fluxes.boundary[1];
    expect(Math.abs(value - 1)).toBeLessThan(error);
    expect(Math.abs(value - 1)).toBeGreaterThan(error / 4);
    expect(warnings.join()).toContain('touch only at a corner');
  },
);

test.each(['robin-robin', 'optimized-robin', 'neumann-neumann'])('%s reaches the direct solution', async (name) => {
  const { description } = await readCase(HONG_CASE);
  const [direct, split] = await Promise.all(
    ['direct', name].map((solver) =>
      solveCase({ ...description, bed: { permeability: ROUGH, top: 1 }, method: { ...small, solver } }),
    ),
  );
  expect(split.converged).toBe(true);
  expect(split.probes[1].pressure / direct.probes[1].pressure).toBeCloseTo(1, 6);
});

describe('a stored basis', async () => {
  const basis = join(folder, 'basis');
  const description = { ...permeameter('k * exp(sin(40*x + 9*y))', small), constants: { k: 1, other: 1 } };
  await buildBasis(description, { out: basis });

  test('serves other boundary data and another fluid', async () => {
    const { boundary } = permeameter(1, {}, ['left', 'right']);
    const other = { ...description, boundary, fluid: { viscosity: 2 }, constants: { k: 1, other: 2 } };
    const [stored, cached] = [await solveCase(other, { basis }), await solveCase(other)];
    const fresh = await solveCase({ ...other, constants: { k: 3 } });
    expect([stored, cached, fresh].map((result) => result.basis?.origin)).toEqual(['stored', 'cache', 'computed']);
    expect(outflow(fresh) / outflow(stored)).toBeCloseTo(3, 10);
  });

  test.each([
    [{ constants: { k: 2 } }, /built for another permeability/],
    [{ method: { ...small, resolution: 5 } }, /has 4 × 4 blocks, and the case has 5 × 5/],
    [{ method: { ...small, subdivisions: 8 } }, /has 4 subdivisions/],
    [{ method: { ...small, oversampling: 0 } }, /another oversampling/],
    [{ domain: { x: [1, 2], y: [0, 1] } }, /another grid/],
    [{ method: {} }, /only the scheme msfem takes it/],
  ])('is refused for %j', async (change, message) => {
    await expect(solveCase({ ...description, ...change }, { basis })).rejects.toThrow(message);
  });

  test('is refused if it is damaged, newer or missing', async () => {
    const bytes = readFileSync(join(basis, 'basis.bin'));
    const solve = () => solveCase(description, { basis: folder });
    await expect(solve()).rejects.toThrow(/there is no basis/);
    saved('basis.bin', bytes.subarray(0, -8));
    await expect(solve()).rejects.toThrow(/damaged or cut short/);
    saved('basis.bin', bytes.toString('latin1').replace('"version":1', '"version":2'));
    await expect(solve()).rejects.toThrow(/version 2/);
  });
});

test('the upscaled tensors of layers are their means, and come back from GRDECL', async () => {
  const out = join(folder, 'layers');
  await buildBasis(permeameter({ values: LAYERS, unit: 'mD' }, small), { out });
  const solveIn = (sides?: string[]) =>
    solveCase(permeameter(join(out, 'upscaled.grdecl'), { resolution: 4, estimate: false }, sides));
  const millidarcy = 9.86923266716013e-16;
  expect(outflow(await solveIn()) / millidarcy / meanOf(-1)).toBeCloseTo(1, 7);
  expect(outflow(await solveIn(['left', 'right'])) / millidarcy / meanOf(1)).toBeCloseTo(1, 7);
});

test('threads build the same basis as one does', { tags: ['slow'] }, async () => {
  const description = permeameter(ROUGH, { ...small, resolution: 16, subdivisions: 16, basis: 'threads' });
  const file = join(folder, 'case.json');
  writeFileSync(file, JSON.stringify(description));
  const { status, stdout } = interstice('basis', file, '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout).upscaled).toEqual((await buildBasis(file, { threads: 1 })).upscaled);
  expect((await solveCase(file)).basis?.origin).toBe('stored');
});

test('a K that fails in the last row ends the threads that wait for it', () => {
  const file = saved(
    'negative.json',
    JSON.stringify(permeameter('0.99 - y', { ...small, resolution: 16, subdivisions: 16 })),
  );
  const { status, stderr } = interstice('basis', file);
  expect(status).toBe(2);
  expect(stderr).toMatch(/bed.permeability: is not positive/);
});

test('a grid of K that is finer than the fine grid draws a warning', async () => {
  const method = { scheme: 'msfem', resolution: 4, subdivisions: 2, estimate: false };
  const { warnings } = await solveCase(permeameter({ values: LAYERS }, method));
  expect(warnings.join()).toMatch(/bed.permeability has steps or thin layers.*Raise method.subdivisions/);
});
