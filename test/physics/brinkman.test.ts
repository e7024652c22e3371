import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import { channel, darcyLimit, linearFlow, nitscheRun, shearOver } from './brinkman-cases.js';

const isNear = (ours: number, wanted: number, share: number) => expect(Math.abs(ours / wanted - 1)).toBeLessThan(share);

test.each([
  ['taylor-hood', undefined, { resolution: 4, degree: 4 }, 1e-4],
  ['taylor-hood', 3, { resolution: 4, degree: 4 }, 1e-4],
  ['nitsche-p1p1', 3, { resolution: 12 }, 2e-2],
])('%s gives the shear flow over a bed whose effective viscosity is %s', async (scheme, viscosity, fineness, share) => {
  const { case: description, exact } = shearOver(0.04, viscosity);
  const { probes, warnings } = await solveCase({ ...description, method: { scheme, ...fineness } });
  expect(warnings).toEqual([]);
  probes.forEach(({ velocity, error }, k) => {
    isNear(velocity[0], exact[k], share);
    expect(error.velocity).toBeGreaterThan(Math.abs(velocity[0] - exact[k]));
  });
});

test('a layer that the mesh misses draws a warning', async () => {
  const { warnings } = await solveCase({ ...shearOver(1e-6).case, method: { resolution: 4, estimate: false } });
  expect(warnings).toEqual([expect.stringContaining('too coarse for the layer')]);
});

test.each(['taylor-hood', 'nitsche-p1p1'])('%s presses an enclosed fluid through the bed', async (scheme) => {
  const boundary = [
    { side: 'top', flux: -2 },
    { side: 'bottom', pressure: 1 },
  ];
  const { probes, fluxes } = await solveCase({ ...shearOver(0.04).case, boundary, method: { scheme, resolution: 3 } });
  expect(probes[0].pressure).toBeCloseTo(51, 9);
  [...fluxes.boundary, fluxes.interface].forEach(({ value }, k) => expect(value).toBeCloseTo([-2, 2, -2][k], 10));
});

test("the Nitsche scheme has the errors of an independent program on the paper's examples", async () => {
  const viscous = await nitscheRun(channel(1, 1), 8);
  isNear(viscous.velocity, 1.159e-2, 0.02);
  isNear(viscous.pressure, 1.189e-2, 0.02);
  isNear((await nitscheRun(darcyLimit(1000), 16)).velocity, 6.745e-2, 0.02);
  expect(Math.min(...(await nitscheRun(channel(0.001, 10), 8)).nodal)).toBeCloseTo(0.0967, 3);
});

test.each([
  [1, 1e-30],
  [1, 1],
  [0, 1],
])('it gives any linear flow at μ = %d and σ = %d', async (mu, sigma) => {
  const errors = await nitscheRun(linearFlow(mu, sigma), 3);
  expect(errors.velocity + errors.pressure).toBeLessThan(1e-10);
});

const { bed } = shearOver(1).case;
test.each([
  [{ interface: { law: 'saffman' } }, 'interface.law: a Brinkman bed takes no law'],
  [
    { bed: { ...bed, effectiveViscosity: 0 } },
    'an effective viscosity of 0. These schemes take this case: nitsche-p1p1',
  ],
  [{ bed: { ...bed, model: 'darcy', effectiveViscosity: 2 } }, 'only a brinkman bed takes it'],
  [{ bed: { ...bed, model: 'darcy' }, method: { scheme: 'nitsche-p1p1' } }, 'does not take a Darcy bed'],
  [{ method: { scheme: 'staggered' } }, 'staggered does not take a Brinkman bed'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...shearOver(1).case, ...change })).rejects.toThrow(message);
});

test('in 3D, shear flow slips by the K of each axis', async () => {
  const { probes } = await solveCase({
    domain: { x: [0, 1], y: [0, 1], z: [-1, 0.5], periodic: ['x', 'y'] },
    fluid: { viscosity: 1 },
    bed: {
      model: 'brinkman',
      permeability: [
        [0.25, 0, 0],
        [0, 1, 0],
        [0, 0, 2],
      ],
      top: 0,
    },
    boundary: [{ side: 'top', velocity: [1, 2, 0] }],
    method: { resolution: 3, estimate: false },
    probes: [[0.3, 0.6, 0]],
  });
  // Over a wall at the depth 1, the slip length is √K tanh(1/√K).
  const slips = [0.5, 1].map(
    (root, axis) => ((axis + 1) * root * Math.tanh(1 / root)) / (0.5 + root * Math.tanh(1 / root)),
  );
  expect(probes[0].velocity).toEqual([...slips, 0].map((slip) => expect.closeTo(slip, 2)));
});
