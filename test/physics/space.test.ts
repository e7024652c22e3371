import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import { readCase } from '../../src/input/case/read.js';
import { identity, squareMatrix } from '../../src/linalg/small-matrix.js';
import { dot } from '../../src/linalg/vector.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { cubeErrors } from './space-cases.js';

const slab = {
  domain: { x: [0, 1], y: [0, 1], z: [-0.5, 0.5], periodic: ['x', 'y'] },
  fluid: { viscosity: 2 },
  bed: { permeability: 0.01, top: 0 },
  boundary: [{ side: 'top', velocity: [1, 0, 0] }],
  method: { resolution: 3, estimate: false },
  probes: [[0.3, 0.6, 0]],
};

test('the cube of Hu and Douglas has the errors of an independent program', { tags: ['slow'] }, async () => {
  const errors = await cubeErrors(4, 16);
  [5.484e-3, 9.033e-3, 2.491e-3, 6.143e-2].forEach((wanted, k) =>
    expect(Math.abs(errors[k] / wanted - 1)).toBeLessThan(0.03),
  );
});

test('every constant of a 3D cell acts in the generalized law, at any offset', async () => {
  const K = [2, 0.3, 0.2, 0.3, 1, -0.1, 0.2, -0.1, 1.5].map((entry) => entry / 100);
  const [N, Ns, M] = [
    [
      [-0.1, 0.02],
      [0.02, -0.2],
    ],
    [0.3, -0.4],
    [
      [-0.01, 0.002, 0.003],
      [0.001, -0.02, -0.004],
    ],
  ];
  const [scale, mu, force] = [0.1, 2, [30, -20, 0]];
  const { flowCase } = await readCase({
    ...slab,
    bed: { ...slab.bed, force },
    boundary: [
      { side: 'top', velocity: [1, 2, -0.01] },
      { side: 'bottom', pressure: 0 },
    ],
  });
  flowCase.beds[0] = {
    ...flowCase.beds[0],
    kind: 'cell',
    grains: undefined,
    headroom: 0,
    scale,
    top: 0,
    axes: identity(3),
    facesInterface: true,
  };
  const solve = (offset) =>
    solveProblem(
      new Problem(flowCase, [{ K: squareMatrix(K), sides: [{ normal: [0, 0, 1], offset: 0, N, Ns, M }] }], { offset }),
      { resolution: 3 },
    );
  const { at } = solve(0);
  const [fluid, bed, below] = [at([0.3, 0.6, 0], 'fluid'), at([0.3, 0.6, 0], 'bed'), at([0.3, 0.6, -0.25], 'bed')];
  const shear = [1, 2].map((lid, a) => (mu * (lid - fluid.velocity[a])) / 0.5);
  const drive = [-force[0], -force[1], (bed.pressure - below.pressure) / 0.25];
  expect(bed.velocity[2]).toBeCloseTo(-0.01, 12);
  expect(bed.pressure).toBeCloseTo(fluid.pressure + dot(Ns, shear), 9);
  for (const a of [0, 1])
    expect(fluid.velocity[a]).toBeCloseTo((-scale * dot(N[a], shear) + scale ** 2 * dot(M[a], drive)) / mu, 11);

  // With no force, the flow above the bed does not depend on where the interface is put.
  flowCase.beds[0].loads = {};
  const [low, high] = [0, 0.5].map((offset) => solve(offset).at([0.3, 0.6, 0.2]).velocity);
  for (const a of [0, 1]) expect(high[a]).toBeCloseTo(low[a], 3);
});

test('a flow that does not change along x is that of the plane', async () => {
  const method = { resolution: 3, degree: 3, estimate: false };
  const flat = await solveCase({
    ...slab,
    domain: { x: [0, 1], y: [-0.5, 0.5] },
    boundary: [{ side: 'top', velocity: ['x * (1 - x)', 0] }],
    method: { ...method, resolution: 12 },
    probes: [
      [0.3, 0.1],
      [0.3, -0.2],
    ],
  });
  const { probes } = await solveCase({
    ...slab,
    domain: { ...slab.domain, x: [0, 0.5], periodic: undefined },
    boundary: [
      { side: 'top', velocity: [0, 'y * (1 - y)', 0] },
      { side: 'left', slip: true },
      { side: 'right', slip: true },
    ],
    method: { ...method, resolution: 2 },
    probes: [
      [0.2, 0.3, 0.1],
      [0.2, 0.3, -0.2],
    ],
  });
  probes.forEach(({ velocity }, k) => {
    const [u, v] = flat.probes[k].velocity;
    expect(Math.hypot(velocity[0], velocity[1] - u, velocity[2] - v)).toBeLessThan(0.03 * Math.hypot(u, v));
  });
});

test('a plug between walls carries its whole flux, and the files are 3D', { tags: ['slow'] }, async () => {
  const out = mkdtempSync(join(tmpdir(), 'space-'));
  const { fluxes, massDefect } = await solveCase(
    {
      ...slab,
      domain: { ...slab.domain, periodic: undefined },
      boundary: [
        {
          side: 'left',
          range: [
            [0, 1],
            [0, 0.5],
          ],
          velocity: [2, 0, 0],
        },
        { side: 'right', pressure: 0 },
      ],
      profiles: [{ from: [0.5, 0.5, -0.5], to: [0.5, 0.5, 0.5], points: 3 }],
    },
    { out },
  );
  expect(fluxes.boundary.map(({ value }) => value)).toEqual([expect.closeTo(-1, 12), expect.closeTo(1, 10)]);
  expect(massDefect).toBeLessThan(1e-10);
  expect(readFileSync(join(out, 'profile-1.csv'), 'utf8')).toMatch(/^distance,x,y,z,u,v,w,p,region/);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('In the plane y = 0.5');
  rmSync(out, { recursive: true });
});

test.each([
  [
    {
      interface: {
        law: 'stress-jump',
        beta: [
          [2, 1],
          [1, 2],
        ],
      },
    },
    'no single tangent',
  ],
  [{ method: { scheme: 'hdg' } }, 'hdg does not take a 3D domain'],
  [{ method: { resolution: 100 } }, 'boxes do not fit in memory'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...slab, ...change })).rejects.toThrow(message);
});
