import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Workspace } from '../../src/kernels/dense.js';
import { total } from '../../src/linalg/vector.js';
import { methodFor } from '../../src/macro/method.js';
import { taylorHood } from '../../src/macro/schemes/taylor-hood.js';
import { solveFlow } from '../../src/macro/solve-flow.js';
import { solveProblem } from '../../src/macro/solve.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { multigrid } from '../../src/macro/solvers/multigrid/solver.js';
import { History } from '../../src/macro/solvers/solver.js';
import { writeTetrahedra } from '../macro/write-tetrahedra.js';
import { boxCase, CROSS_FLOW, DEAD_END, differenceOf, DRAIN, LID, problemOf } from './multigrid-cases.js';

const workspace = new Workspace();
const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));

const INLET = { side: 'left', range: [0, 0.5], velocity: ['8 * y * (0.5 - y)', 0] };
const OUTLET = { side: 'right', range: [0, 0.5], pressure: 1 };
const PLANE = { ...boxCase(1e-5, [INLET, OUTLET, DRAIN]), domain: { x: [0, 1], y: [-0.3, 0.5] } };
const WITH_INERTIA = { viscosity: 1, density: 30, inertia: true };

/** A bent and twisted channel, with a curved slip wall and a slanted outlet. */
const BENT = {
  ...boxCase(1e-9, [
    { tag: 'r0-fluid', pressure: 2 },
    { tag: 'r1', pressure: 0 },
    { tag: 't1', slip: true },
  ]),
  bed: { permeability: 1e-9 },
  domain: {
    mesh: writeTetrahedra(join(folder, 'bent.msh'), {
      steps: [3, 2, 2],
      order: 2,
      map: (r, s, t) => [r + 0.2 * t + 0.1 * s, 0.8 * s + 0.1 * r * t, t + 0.15 * r * r + 0.1 * s * s],
    }),
  },
};

test.each<[string, object, object]>([
  ['a cross-flow over a tight bed', boxCase(1e-12, CROSS_FLOW), { resolution: 3 }],
  ['a dead end', boxCase(1e-7, DEAD_END), { resolution: 3 }],
  ['a closed box', boxCase(1e-2, [LID]), { resolution: 3 }],
  ['curved tetrahedra', BENT, {}],
  [
    'a tight Brinkman bed',
    { ...PLANE, bed: { model: 'brinkman', permeability: 1e-11, top: 0 }, interface: undefined },
    { resolution: 8 },
  ],
  [
    'a cavity that drains',
    { ...PLANE, boundary: [{ side: 'top', velocity: ['x * (1 - x)', 0] }, DRAIN] },
    { resolution: 8, degree: 3 },
  ],
  [
    'a periodic bed under the generalized law',
    {
      ...PLANE,
      domain: { ...PLANE.domain, periodic: 'x' },
      bed: {
        cell: { solids: [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.35, 0.2], angle: 30 }] },
        scale: 0.1,
        top: 0,
      },
      interface: { law: 'generalized' },
      boundary: [{ side: 'top', velocity: ['sin(2*pi*x) + 0.3', 0] }],
    },
    { resolution: 8 },
  ],
  [
    'a plug and a bed of another K',
    {
      ...PLANE,
      bed: undefined,
      beds: [
        { name: 'floor', y: [-0.3, 0], permeability: 1e-4 },
        { name: 'plug', x: [0.4, 0.6], y: [0, 0.5], permeability: 1e-9 },
      ],
    },
    { resolution: 8 },
  ],
  [
    "inertia and Forchheimer's law",
    { ...PLANE, fluid: WITH_INERTIA, bed: { permeability: 1e-3, forchheimer: 500, top: 0 } },
    { resolution: 6 },
  ],
  [
    'short time steps',
    { ...PLANE, fluid: { viscosity: 1, density: 1 }, time: { end: 3e-4, step: 1e-4 } },
    { resolution: 6 },
  ],
])('multigrid agrees with the direct solver on %s', async (_, description, method) => {
  const problem = await problemOf(description);
  const [found, expected] = (['multigrid', 'direct'] as const).map((solver) =>
    solveProblem(problem, { ...method, solver }, workspace),
  );
  expect(found.failure).toBeUndefined();
  expect(found.history.length).toBeGreaterThan(5);
  expect(differenceOf(found, expected)).toBeLessThan(1e-7);
});

test('the mass balance shows what a bed of K = 1e-12 takes from a cross-flow', async () => {
  const problem = await problemOf({ ...PLANE, bed: { permeability: 1e-12, top: 0 } });
  const { pieces } = solveProblem(problem, { resolution: 8, solver: 'multigrid' }, workspace).balance;
  expect(Math.abs(total(pieces))).toBeLessThan(1e-4 * pieces[2]);
});

test('a permeable layer between two that are 10¹² times tighter leaves the flux of resistances in series', async () => {
  const layers = [
    { x: [0, 0.3], permeability: 1e-14 },
    { x: [0.3, 0.8], permeability: 1e-2 },
    { x: [0.8, 1], permeability: 3e-14 },
  ];
  const beds = layers.map((layer, k) => ({ name: `layer ${k}`, ...layer }));
  const boundary = [
    { side: 'left', pressure: 1 },
    { side: 'right', pressure: 0 },
  ];
  const problem = await problemOf({ domain: PLANE.domain, fluid: PLANE.fluid, beds, boundary });
  const { balance, failure } = solveProblem(problem, { resolution: 12, solver: 'multigrid' }, workspace);
  expect(failure).toBeUndefined();
  expect(balance.pieces[1] * total(layers.map(({ x, permeability }) => (x[1] - x[0]) / permeability))).toBeCloseTo(
    0.8,
    8,
  );
});

test('as the default, an iteration that fails gives way to the direct solver', async () => {
  const problem = await problemOf(boxCase(1e-4, CROSS_FLOW));
  const method = { ...methodFor(problem, { resolution: 3 }), maxIterations: 3 };
  const discretisation = taylorHood.discretise(workspace, problem, { ...method, defersBlocks: true });
  const history = new History(method);
  const linearSolver = multigrid.linearSolver({
    problem,
    method,
    discretisation,
    history,
    closers: [],
    fallback: factoring,
  });
  const { balance } = solveFlow({ problem, method, discretisation, linearSolver });
  expect(history).toMatchObject({ hasFallenBack: true, failure: undefined });
  expect(balance.pieces[2] / solveProblem(problem, { resolution: 3 }, workspace).balance.pieces[2]).toBeCloseTo(1, 10);
});

test('an iteration that runs out says so', async () => {
  const problem = await problemOf(PLANE);
  const { failure } = solveProblem(problem, { resolution: 6, solver: 'multigrid', maxIterations: 3 }, workspace);
  expect(failure).toContain('multigrid did not reach its tolerance in 3 iterations');
});
