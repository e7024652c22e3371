import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { infiltrationOf } from '../../src/macro/schemes/parts/outflows.js';
import { writeMesh } from '../macro/write-mesh.js';
import { solved } from './solved.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));

const polar = (radius: number, turns: number) => [Math.cos, Math.sin].map((part) => radius * part(2 * Math.PI * turns));
const ring = (name: string, isCurved: boolean, steps: [number, number], radiusAt: (t: number) => number) =>
  writeMesh(join(folder, name), { steps, isCurved, isClosed: true, map: (s, t) => polar(radiusAt(t), s + 0.013) });
const wavy = writeMesh(join(folder, 'wavy.msh'), {
  steps: [6, 4],
  isCurved: true,
  map: (s, t) => [0.2 * s, 0.1 * (t - 0.5) + 0.01 * t * Math.sin(7 * s + 1)],
});
const WATER = { viscosity: 1e-3, density: 1000 };

test('infiltration counts a change of sign within an edge', async () => {
  // The fluid is at rest with p = cos(kx + 0.4), so the bed takes in 2 (K/μ) tanh(kd) over a period.
  const { balance } = await solved({
    domain: { x: [0, 1], y: [-0.3, 0.2], periodic: 'x' },
    fluid: { viscosity: 1, force: ['-2*pi*sin(2*pi*x + 0.4)', 0] },
    bed: { permeability: 1e-9, top: 0 },
    method: { resolution: 5, degree: 7 },
  });
  expect(infiltrationOf(balance) / (2e-9 * Math.tanh(0.6 * Math.PI))).toBeCloseTo(1, 5);
});

test('infiltration counts a change of sign within a face', async () => {
  const { balance } = await solved({
    domain: { x: [0, 1], y: [0, 1], z: [-0.5, 0.5] },
    fluid: { viscosity: 1 },
    bed: { permeability: 1e-9, top: 0 },
    // The fluid's pressure is 0, and the bed's is −z (x + 0.3y − 0.6) K⁻¹.
    boundary: [
      { side: 'top', traction: [0, 0, 0] },
      ...['left', 'right', 'front', 'back'].flatMap((side) => [
        {
          side,
          range: [
            [0, 1],
            [-0.5, 0],
          ],
          pressure: '-1e9*z*(x + 0.3*y - 0.6)',
        },
        {
          side,
          range: [
            [0, 1],
            [0, 0.5],
          ],
          traction: [0, 0, 0],
        },
      ]),
      { side: 'bottom', pressure: '-1e9*z*(x + 0.3*y - 0.6)' },
    ],
    method: { resolution: 2, degree: 3 },
  });
  // ∫∫ max(0, 0.6 − 0.3y − x) = (0.6³ − 0.3³)/1.8.
  expect(Math.abs(infiltrationOf(balance) / ((0.6 ** 3 - 0.3 ** 3) / 1.8) - 1)).toBeLessThan(0.01);
});

test.each([
  ['arcs', true, 1e-4],
  ['straight edges', false, 5e-3],
])('a fluid turns rigidly around a slip wall of %s', async (name, isCurved, tolerance) => {
  const description = {
    domain: { mesh: ring(`${isCurved}.msh`, isCurved, [32, 4], (t) => 1 + t) },
    fluid: { viscosity: 2 },
    boundary: [
      { tag: 'top', velocity: ['-y/2', 'x/2'] },
      { tag: 'bottom', slip: true },
    ],
  };
  const { at, warnings } = await solved(description);
  expect(Math.abs(at([0, 1.2]).velocity[0] + 0.6), name).toBeLessThan(tolerance);
  expect(warnings.join()).not.toMatch(/slip wall/);
  expect((await solved(description, { scheme: 'hdg' })).warnings.join()).toMatch(
    /hdg does not free a curved slip wall/,
  );
});

test.each([
  ['a closed tank', {}],
  [
    'a curved slip surface and an outlet at 1 bar',
    {
      boundary: [
        { tag: 'top', slip: true },
        { tag: 'left-fluid', pressure: '1e5 - 9810*y' },
      ],
    },
  ],
  [
    'a uniform force in place of gravity',
    {
      gravity: undefined,
      fluid: { ...WATER, force: [0, -9810] },
      bed: { permeability: 1e-9, force: [0, -9810] },
    },
  ],
  ['a Brinkman bed', { bed: { permeability: 1e-4, model: 'brinkman' } }],
  ['the scheme mini', { method: { scheme: 'mini' } }],
  [
    'stored water in two porosities',
    {
      bed: {
        permeability: 1e-9,
        storage: 1e-6,
        model: 'dual-porosity',
        matrix: { permeability: 1e-12, shapeFactor: 1e3, storage: 1e-6 },
      },
      time: { end: 1, step: 0.5, initial: { pressure: '50 - 9810*y', matrixPressure: '50 - 9810*y' } },
    },
  ],
])('water stays still on a curved mesh: %s', async (_, change) => {
  const { at } = await solved({
    domain: { mesh: wavy },
    fluid: WATER,
    gravity: [0, -9.81],
    bed: { permeability: 1e-9 },
    ...change,
  });
  const [high, low] = [at([0.07, 0.03]), at([0.13, -0.02])];
  expect(Math.hypot(...high.velocity, ...low.velocity)).toBeLessThan(1e-8);
  expect(low.pressure - high.pressure).toBeCloseTo(9810 * 0.05, 6);
  if (low.matrix) expect(low.matrix.pressure).toBeCloseTo(50 + 9810 * 0.02, 6);
});
