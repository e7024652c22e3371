import { expect, test } from 'vitest';
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { solved } from './solved.js';

const [mu, rho, K, beta] = [1e-3, 1000, 2e-9, 3e4];
const fluid = { viscosity: mu, density: rho };
const gradientAt = (speed: number) => (mu * speed) / K + beta * rho * speed ** 2;
const relativeError = (value: number, exact: number) => Math.abs(value / exact - 1);
const method = { resolution: 4 };
const block = {
  domain: { x: [0, 0.1], y: [0, 0.04] },
  fluid,
  bed: { permeability: K, forchheimer: beta, top: 0.04 },
  method,
};
const drivenAt = (speed: number) => [
  { side: 'left', pressure: 0.1 * gradientAt(speed) },
  { side: 'right', range: [0, 0.01], pressure: 0 },
  { side: 'right', range: [0.01, 0.04], pressure: 0 },
];

test.each([1e-5, 0.3, 200])('a pressure drives a speed of %f through a block', async (speed) => {
  const { at, balance } = await solved({ ...block, boundary: drivenAt(speed) });
  expect(relativeError(at([0.03, 0.02]).velocity[0], speed)).toBeLessThan(1e-8);
  [-0.04, 0.01, 0.03].forEach((width, k) => expect(relativeError(balance.pieces[k], width * speed)).toBeLessThan(1e-8));
});

test('a Brinkman bed between slip walls does the same', async () => {
  const boundary = [...drivenAt(0.3), ...['top', 'bottom'].map((side) => ({ side, slip: true }))];
  const { at } = await solved({ ...block, bed: { ...block.bed, model: 'brinkman' }, boundary });
  expect(relativeError(at([0.03, 0.02]).velocity[0], 0.3)).toBeLessThan(1e-8);
});

test('a well loses μQ ln(b/a)/(2πLK) + βρ (Q/2πL)² (1/a − 1/b)', async () => {
  const { at } = await solved({
    ...block,
    domain: { x: [0.05, 0.1], y: [0, 0.04], axisymmetric: 'y' },
    boundary: [
      { side: 'left', rate: 2e-3 },
      { side: 'right', pressure: 0 },
    ],
    method: { resolution: 4, degree: 6 },
  });
  const q = 2e-3 / (2 * Math.PI * 0.04);
  expect(relativeError(at([0.05, 0.01]).pressure, (mu * q * Math.LN2) / K + beta * rho * q * q * 10)).toBeLessThan(
    1e-7,
  );
});

test('a tensor K turns the flow, in 3D', async () => {
  // G = μK⁻¹v + βρ|v|v for v = (0.2, −0.1, 0.2), whose length is 0.3.
  const v = [0.2, -0.1, 0.2];
  const permeability = [
    [2, 1, 0],
    [1, 1, 0],
    [0, 0, 4],
  ].map((row) => row.map((entry) => entry * 1e-10));
  const drive = [0.3, -0.4, 0.05].map((entry, axis) => mu * entry * 1e10 + beta * rho * 0.3 * v[axis]);
  const pressure = `-(${drive.map((part, axis) => `(${part})*${'xyz'[axis]}`).join(' + ')})`;
  const { at } = await solved({
    domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
    fluid,
    bed: { permeability, forchheimer: beta, top: 1 },
    boundary: [
      { side: 'top', pressure },
      ...['left', 'right', 'front', 'back', 'bottom'].map((side) => ({ side, velocity: v })),
    ],
    method: { resolution: 2 },
  });
  at([0.3, 0.6, 0.2]).velocity.forEach((part, axis) => expect(part).toBeCloseTo(v[axis], 8));
});

test.each([false, true])('a channel slips relative to the true flow in its bed; inertia %s', async (inertia) => {
  const [H, seepage, permeability] = [0.5, 0.02, 0.01];
  const G = seepage / permeability + 5000 * seepage ** 2;
  const { at } = await solved({
    domain: { x: [0, 1], y: [-0.5, H], periodic: 'x' },
    fluid: { viscosity: 1, density: 1, inertia, force: [G, 0] },
    bed: { permeability, forchheimer: 5000, top: 0, force: [G, 0] },
    method,
  });
  expect(relativeError(at([0.3, -0.2]).velocity[0], seepage)).toBeLessThan(1e-9);
  // u − u_pm = √K ∂u/∂y, with ∂u/∂y = GH/2 − u/H.
  expect(relativeError(at([0.3, 0]).velocity[0], (seepage + (0.1 * G * H) / 2) / (1 + 0.1 / H))).toBeLessThan(1e-8);
});

test('a flow in time follows its force', async () => {
  const { at } = await solved({
    ...block,
    bed: { ...block.bed, force: [`${gradientAt(0.3)} * t`, 0] },
    boundary: ['left', 'right'].map((side) => ({ side, pressure: 0 })),
    time: { end: 1, step: 0.25 },
  });
  expect(relativeError(at([0.03, 0.02]).velocity[0], 0.3)).toBeLessThan(1e-8);
});

test.each([
  [{ fluid: { viscosity: mu } }, /fluid.density: is missing, and Forchheimer's law needs it/],
  [{ bed: { ...block.bed, forchheimer: 'cell' } }, /bed.forchheimer: the bed has no cell/],
  [{ method: { scheme: 'mixed' } }, /mixed does not take Forchheimer's law/],
  [
    { method: { ...method, nonlinear: { maxSteps: 2 } } },
    /bed.forchheimer: Newton's iteration did not converge in 2 steps/,
  ],
])('%j gives no result', async (change, message) => {
  await expect(solved({ ...block, boundary: drivenAt(200), ...change })).rejects.toThrow(message);
});

test('a turned cell lends the flow the β of its own axis', async () => {
  const cell = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.3 }] };
  const beds = [{ cell, scale: 1e-3, angle: 90, forchheimer: 'cell' }];
  const { flowCase } = await readCase({ ...block, bed: undefined, beds, boundary: drivenAt(0.3) } as never);
  // In cell units, β is 8 along the cell's x and 30 along its y, which is the domain's x.
  const inertia = {
    tensor: [
      [4, 0],
      [0, 30 ** (2 / 3)],
    ],
    reynolds: 500,
    misfit: 0,
  };
  const { at } = solveProblem(
    new Problem(flowCase, [
      {
        K: [
          [5e-3, 0],
          [0, 2e-3],
        ],
        sides: [],
        inertia,
      },
    ]),
    method,
  );
  expect(relativeError(at([0.03, 0.02]).velocity[0], 0.3)).toBeLessThan(1e-8);
});
