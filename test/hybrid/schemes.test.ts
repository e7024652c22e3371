import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rotate } from '../../src/geometry/plane/point.js';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { total } from '../../src/linalg/vector.js';
import { estimateError } from '../../src/macro/accuracy/estimate.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { BOX, COEFFICIENTS, LAW_CASES, manufactured, ordersWith } from '../macro/law-cases.js';
import { mshText } from '../macro/write-mesh.js';
import { divergenceOver, largestDivergence, largestJump } from './conservation.js';
import { meshedApart, quadrangles, writePolygons } from './polygon-meshes.js';
import { readOnMesh, solved } from './tools.js';
import { annulus, swirlAt, turnedSquare } from './user-cases.js';

const near = (value: number, digits: number) => expect.closeTo(value, digits);
const HYBRID = ['hdiv-hdg', 'edg-hdg', 'hdg'];
const [GENERALIZED, , JONES] = LAW_CASES;

describe.each([...HYBRID, 'staggered-dg'])('%s', (scheme) => {
  test('balances every kind of boundary, and turns with the case', async () => {
    const [plain, turned] = [solved(await turnedSquare(0), { scheme }), solved(await turnedSquare(117), { scheme })];
    expect(total(turned.balance.pieces)).toBeCloseTo(0, 13);
    expect(turned.balance.pieces.slice(0, 2)).toEqual([near(-0.4 / Math.PI, 13), near(0, 13)]);
    for (const point of [
      [0.31, 0.1],
      [0.8, -0.22],
    ]) {
      const { velocity, pressure } = plain.at(point);
      const wanted = { velocity: rotate(velocity, 117).map((part) => near(part, 10)), pressure: near(pressure, 9) };
      expect(turned.at(rotate(point, 117))).toMatchObject(wanted);
    }
  });

  test('keeps water at rest under gravity, on flat cells over a tight bed', async () => {
    const { flowCase } = await readCase({
      domain: { x: [0, '10 mm'], y: ['-5 mm', '0.1 mm'] },
      fluid: { viscosity: '1 mPa s', density: 1000, force: ['1e-12 * y', '1e-12 * x'] },
      gravity: [0, -9.81],
      bed: { permeability: '1 mD', top: 0 },
    });
    const { at } = solved(new Problem(flowCase, undefined), { scheme, resolution: 6 });
    expect(Math.hypot(...at([3e-3, 4e-5]).velocity)).toBeLessThan(1e-12);
  });
});

describe.each(HYBRID)('%s', (scheme) => {
  test('converges at its proper order under the generalized law', async () => {
    const orders = ordersWith(await manufactured(GENERALIZED), { scheme, resolution: 8 });
    [2.85, 1.7, 2.85, 1.85].forEach((least, k) => expect(orders[k]).toBeGreaterThan(least));
  });

  test('agrees with Taylor–Hood on a dual-porosity bed under an enclosed fluid', async () => {
    const { flowCase } = await readCase({
      domain: { x: [0, 1], y: [-0.5, 0.5], periodic: 'x' },
      fluid: { viscosity: 2, density: 1 },
      gravity: [0.5, -1],
      bed: {
        model: 'dual-porosity',
        top: 0,
        permeability: 3,
        matrix: { permeability: '1 + y', shapeFactor: 3, source: 1 },
      },
      boundary: [
        { side: 'top', velocity: [1, 0.2] },
        { side: 'bottom', flux: 0.1, matrixPressure: 1 },
      ],
    });
    const figuresOf = (method) => {
      const { at, balance } = solved(new Problem(flowCase, undefined), { ...method, degree: 5, resolution: 3 });
      const bed = at([0.4, -0.2]);
      const values = [at([0.4, 0.2]), bed, bed.matrix].flatMap(({ velocity, pressure }) => [...velocity, pressure]);
      return [...values, ...balance.pieces, balance.sources, balance.exchange];
    };
    expect(figuresOf({ scheme })).toEqual(figuresOf({}).map((figure) => near(figure, 5)));
  });

  test('refuses a bed that is sealed in one direction', async () => {
    const problem = new Problem((await readCase(BOX)).flowCase, [
      {
        ...COEFFICIENTS,
        K: [
          [0, 0],
          [0, 1],
        ],
      },
    ]);
    expect(() => solved(problem, { scheme, resolution: 4 })).toThrow('method.scheme: it needs K⁻¹');
  });

  test('conserves mass at every point', async () => {
    const solution = solved(await turnedSquare(117), { scheme });
    expect(largestDivergence(solution)).toBeLessThan(1e-10);
    expect(largestJump(solution)).toBeLessThan(1e-10);
  });

  test('meets a closed form on curved cells, with no divergence', async () => {
    const { at } = solved(await annulus([20, 4]), { scheme, degree: 4 });
    expect(at([1.6, 0]).velocity).toEqual([near(1 / 1.6, 3), near(swirlAt(1.6), 3)]);
    expect(at([0, 2.4])).toMatchObject({
      velocity: [near(0, 3), near(1 / 2.4, 3)],
      pressure: near(25 * Math.log(3 / 2.4), 2),
    });
    const inCurvedCell = [rotate([1.9, 0], 10), rotate([1.99, 0], 10), rotate([1.99, 0], 12)];
    expect(Math.abs(divergenceOver(inCurvedCell, (x) => at(x).velocity))).toBeLessThan(1e-10);
  });
});

describe('staggered-dg', () => {
  const scheme = 'staggered-dg';

  test.each([GENERALIZED, JONES])('is of first order at least under $name', async (lawCase) => {
    for (const order of ordersWith(await manufactured(lawCase), { scheme, resolution: 8 }))
      expect(order).toBeGreaterThan(0.95);
  });

  test('takes the triangles of a polygon that is no star', async () => {
    const squares = quadrangles(
      3,
      3,
      (i, j) => [i, j],
      () => 'fluid',
    );
    const description = { fluid: { viscosity: 1 }, boundary: [{ tag: 'fluid-rim', velocity: ['y', 'x'] }] };
    const { flowCase } = await readOnMesh((path) => writePolygons(path, squares), description);
    // The squares around the middle one become a ring.
    for (const triangle of flowCase.domain.triangles.toSpliced(8, 2)) triangle.polygon = 0;
    const { at } = solved(new Problem(flowCase, undefined), { scheme });
    expect(at([0.4, 2.3]).velocity).toEqual([near(2.3, 12), near(0.4, 12)]);
  });

  test('refuses a polygon that is not a list of triangles', async () => {
    const write = (path) => writeFileSync(path, mshText([], [], [[1, 34, 0, 5, 1, 2, 3, 4, 5]]));
    await expect(readOnMesh(write, { fluid: { viscosity: 1 } })).rejects.toThrow('a polygon has 5 nodes');
  });

  test('estimates its error where the regions were meshed apart', async () => {
    const { flowCase } = await readOnMesh((path) => writePolygons(path, meshedApart(4, 5), 1), {
      fluid: { viscosity: 1, force: [2, 0] },
      bed: { permeability: 1 },
      boundary: [
        { tag: 'fluid-rim', velocity: ['3*y - y^2 - 1', -1] },
        { tag: 'bed-rim', pressure: 'y' },
      ],
    });
    const solution = solveProblem(new Problem(flowCase, undefined, { law: 'saffman' }), { scheme });
    const miss = Math.abs(solution.at([0.43, 1.5]).velocity[0] - 1.25);
    const { velocity } = estimateError(solution, new Workspace(), 0).at([0.43, 1.5], 'fluid');
    expect(velocity).toBeGreaterThan(miss);
    expect(velocity).toBeLessThan(0.05);
  });

  test('has values between a curved edge and its chord', async () => {
    const { at } = solved(await annulus([40, 8]), { scheme });
    expect(at(rotate([2.999, 0], 4.5)).pressure).toBeCloseTo(0, 1);
    expect(at([1.6, 0]).velocity).toEqual([near(1 / 1.6, 1), near(swirlAt(1.6), 1)]);
  });

  test('estimates its error on a mesh, though it has no degree to raise', async () => {
    const { probes } = await solveCase({
      domain: { mesh: 'test/case/meshes/square-4.1-ascii.msh' },
      fluid: { viscosity: 1, force: [2, 0] },
      boundary: ['sides', 7].map((tag) => ({ tag, velocity: ['y * (1 - y)', 0] })),
      method: { scheme },
      probes: [[0.4, 0.3]],
    });
    const [{ velocity, error }] = probes;
    expect(error.velocity).toBeGreaterThan(Math.abs(velocity[0] - 0.21));
  });
});
