import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { rotate } from '../../src/geometry/plane/point.js';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { solveTable } from '../../src/report/tables/solve.js';
import { total } from '../../src/linalg/vector.js';
import { bisected } from '../../src/macro/meshes/refine.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { solved } from '../hybrid/tools.js';
import { annulus, swirlAt, turnedSquare } from '../hybrid/user-cases.js';
import { cutGrid, flowOn, writeParts } from './meshes.js';
import { channelErrors, nonMatchingChannel } from './stabilized-paper.js';

const near = (value: number, digits: number) => expect.closeTo(value, digits);
const problemOf = async (description) => new Problem((await readCase(description)).flowCase, undefined);
const SQUARE = { domain: { x: [0, 1], y: [-0.5, 0.5] }, fluid: { viscosity: 1 }, bed: { permeability: 0.01, top: 0 } };
const LID = { ...SQUARE, boundary: [{ side: 'top', velocity: ['sin(pi*x)^2', 0] }], probes: [[0.3, 0.2]] };

describe.each([
  { scheme: 'stabilized-p1p0' },
  { scheme: 'fully-mixed' },
  { scheme: 'cg-dg', form: 'incomplete' },
  { scheme: 'dg-dg', degree: 1 },
  { scheme: 'dg-fv', layers: 1 },
])('$scheme', (method) => {
  test('balances every kind of boundary, and turns with the case', async () => {
    const [plain, turned] = [solved(await turnedSquare(0), method), solved(await turnedSquare(117), method)];
    expect(total(turned.balance.pieces)).toBeCloseTo(0, 12);
    expect(turned.balance.pieces[1]).toBeCloseTo(0, 12);
    for (const point of [
      [0.31, 0.1],
      [0.8, -0.22],
    ]) {
      const { velocity, pressure } = plain.at(point);
      const wanted = { velocity: rotate(velocity, 117).map((part) => near(part, 9)), pressure: near(pressure, 8) };
      expect(turned.at(rotate(point, 117))).toMatchObject(wanted);
    }
  });

  test('keeps water at rest under gravity and a traction, over a tight bed', async () => {
    const problem = await problemOf({
      domain: { x: [0, '10 mm'], y: ['-5 mm', '1 mm'] },
      fluid: { viscosity: '1 mPa s', density: 1000 },
      gravity: [0, -10],
      bed: { permeability: '1 mD', top: 0 },
      boundary: [{ side: 'top', traction: [0, -100] }],
    });
    const { at } = solved(problem, { ...method, resolution: 6 });
    expect(Math.hypot(...at([3e-3, 4e-4]).velocity)).toBeLessThan(1e-11);
    expect(at([3e-3, -2e-3]).pressure).toBeCloseTo(130, 6);
  });

  test('drives an enclosed fluid through two tight layers', async () => {
    const problem = await problemOf({
      ...SQUARE,
      bed: { permeability: '1e-12 * (2 + (y + 0.25) / (abs(y + 0.25) + 1e-30))', top: 0 },
      boundary: [
        { side: 'top', flux: -1 },
        { side: 'left', slip: true },
        { side: 'right', slip: true },
        { side: 'bottom', pressure: 0 },
      ],
    });
    // The stabilised scheme's fluid feels the pressure of the cell below it, which is of first order.
    const resolution = method.scheme === 'stabilized-p1p0' ? 32 : 8;
    const { at, balance } = solved(problem, { ...method, resolution });
    expect(balance.pieces[3]).toBeCloseTo(1, 8);
    const [u, v] = at([0.4, 0.3]).velocity;
    expect(Math.hypot(u, v + 1)).toBeLessThan(0.01);
    expect(at([0.4, 0.3]).pressure / (0.25e12 * (1 + 1 / 3))).toBeCloseTo(1, 1);
  });

  test('meets a closed form on curved cells', async () => {
    const { at, balance } = solved(await annulus([32, 8]), method);
    expect(at([1.6, 0]).velocity).toEqual([near(1 / 1.6, 1), near(swirlAt(1.6), 1)]);
    expect(at(rotate([2.4, 0], 3)).pressure / (25 * Math.log(3 / 2.4))).toBeCloseTo(1, 0);
    expect(total(balance.pieces)).toBeCloseTo(0, 10);
  });

  test('takes a case with no bed, and estimates its error', async () => {
    const { probes, converged } = await solveCase({
      domain: { x: [0, 1], y: [0, 1], periodic: 'x' },
      fluid: { viscosity: 1, force: [2, 0] },
      method: { ...method, resolution: 8 },
      probes: [[0.4, 0.3]],
    });
    expect(converged).toBe(true);
    expect(Math.abs(probes[0].velocity[0] - 0.21)).toBeLessThan(Math.min(0.02, probes[0].error.velocity));
  });
});

describe('meshes that do not match', () => {
  test('are exact for the broken schemes on a cubic flow', async () => {
    for (const scheme of ['cg-dg', 'dg-dg'] as const)
      for (const error of channelErrors(solveProblem(await nonMatchingChannel(1), { scheme, degree: 3 })))
        expect(error).toBeLessThan(1e-7);
  });

  test('are refused by the other schemes', async () => {
    const problem = await nonMatchingChannel(1);
    expect(() => solveProblem(problem)).toThrow(
      'These schemes take this case: staggered-dg, stabilized-p1p0, cg-dg, dg-dg, dg-fv',
    );
  });

  test('are refused for transport', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const mesh = join(folder, 'mesh.msh');
    writeParts(mesh, [
      cutGrid(
        [2, 1],
        (i, j) => [i / 2, j - 1],
        () => 'bed',
      ),
      cutGrid(
        [3, 1],
        (i, j) => [i / 3, j],
        () => 'fluid',
      ),
    ]);
    const transport = { fluid: { diffusivity: 1 }, bed: { diffusivity: 1, porosity: 0.5 }, time: { end: 1 } };
    const description = { domain: { mesh }, fluid: { viscosity: 1 }, bed: { permeability: 1 }, transport };
    await expect(solveCase({ ...description, method: { scheme: 'cg-dg' } })).rejects.toThrow(
      'transport: no scheme takes a solute with meshes that do not share',
    );
  });

  test.each([
    ['do not lie on one line', (i, j) => [i / 3, j + 0.01 * i]],
    ['ends within an edge of the fluid', (i, j) => [i / 2.5, j]],
  ])('are refused with "%s"', async (cause, place) => {
    const parts = [
      cutGrid(
        [2, 1],
        (i, j) => [i / 2, j - 1],
        () => 'bed',
      ),
      cutGrid([3, 1], place, () => 'fluid'),
    ];
    const flowCase = await flowOn(parts, { fluid: { viscosity: 1 }, bed: { permeability: 1 } });
    expect(() => new Problem(flowCase, undefined)).toThrow(cause);
  });
});

describe('adaptive refinement', () => {
  const method = { scheme: 'fully-mixed', resolution: 6 } as const;

  test('reaches its tolerance, with errors that hold', async () => {
    const result = await solveCase({ ...LID, method: { ...method, adapt: { tolerance: 0.6 } } });
    const estimates = result.adaptation.history.map(({ estimate }) => estimate);
    expect([result.converged, estimates.at(-2) > 0.6, estimates.at(-1) <= 0.6]).toEqual([true, true, true]);
    const { velocity } = solved(await problemOf(LID), { degree: 4, resolution: 8 }).at(LID.probes[0]);
    expect(Math.abs(result.probes[0].velocity[0] - velocity[0])).toBeLessThan(result.probes[0].error.velocity);
  });

  test('says so where it does not', async () => {
    const result = await solveCase({ ...LID, method: { ...method, adapt: { tolerance: 1e-3, maxUnknowns: 100 } } });
    expect(result.warnings).toEqual([
      expect.stringContaining('Raise method.adapt.maxUnknowns'),
      expect.stringContaining('larger than the value of the speed at (0.3, 0.2)'),
    ]);
    expect(solveTable(result)).toContain('NOT CONVERGED: the mesh misses its tolerance');
  });

  test('has an estimator that does not depend on the units', async () => {
    const scaled = {
      domain: { x: [0, 1e-3], y: [-5e-4, 5e-4] },
      fluid: { viscosity: 1e-3 },
      bed: { permeability: 1e-8, top: 0 },
      boundary: [{ side: 'top', velocity: ['1e-5 * sin(1000*pi*x)^2', 0] }],
    };
    const estimateOf = async (description) =>
      solveProblem(await problemOf(description), { ...method, adapt: { tolerance: 100 } }).adaptation.history[0]
        .estimate;
    expect(await estimateOf(scaled)).toBeCloseTo(await estimateOf(LID), 7);
  });

  test('puts new vertices on curved edges', async () => {
    const { coarseMesh } = await annulus([8, 2]);
    const halved = (mesh) =>
      bisected(
        mesh,
        mesh.interface.map(([bedSide]) => bedSide),
      );
    const { mesh, interface: pairs, walls } = halved(halved(coarseMesh));
    expect([pairs.length, walls.fluid.length, walls.bed.length]).toEqual([32, 0, 0]);
    for (const [{ cell, index }] of pairs)
      for (const end of mesh.cells[cell].corners.toSpliced(index, 1)) expect(Math.hypot(...end)).toBeCloseTo(2, 10);
  });
});

test.each([
  [
    { form: 'incomplete' },
    'method.form: taylor-hood does not take it. These schemes take this case: cg-dg, dg-dg, dg-fv',
  ],
  [
    { scheme: 'cg-dg', adapt: { tolerance: 0.1 } },
    'method.adapt: cg-dg does not take it. These schemes take this case: fully-mixed',
  ],
  [{ scheme: 'dg-dg', form: 'symetric' }, 'Did you mean "symmetric"?'],
  [{ scheme: 'dg-dg', solver: 'robin-robin' }, 'does not take the dg-dg scheme'],
])('%j is refused', async (method, message) => {
  await expect(solveCase({ ...LID, method } as never)).rejects.toThrow(message);
});

test('a weak penalty draws a warning', async () => {
  const { warnings } = solveProblem(await problemOf(LID), { scheme: 'cg-dg', penalty: 10, resolution: 4 });
  expect(warnings).toEqual([expect.stringContaining('may be unstable')]);
});
