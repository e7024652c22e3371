import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import { POLYNOMIAL_VALUES, polynomial } from './dual-porosity-cases.js';

test('a polynomial flow in time is exact under the full law, and not under Saffman', async () => {
  const { probes, fluxes, massDefect } = await solveCase(polynomial('beavers-joseph'));
  const [fluid, bed] = probes;
  const ours = [fluid, bed, bed.matrix].flatMap(({ velocity, pressure }) => [...velocity, pressure]);
  POLYNOMIAL_VALUES.forEach((exact, k) => expect(ours[k]).toBeCloseTo(exact, 10));
  expect(fluxes.exchange.value).toBeCloseTo(0.2 * (1 / 3 + 1 / 2 + 1 / 4), 10);
  expect(massDefect).toBeLessThan(1e-10);
  expect(Math.abs((await solveCase(polynomial('saffman'))).probes[0].velocity[0] - 2.6)).toBeGreaterThan(0.01);
});

/** The matrix is fed from below, and drains through the fractures into the fluid. */
const column = (shapeFactor: number) => ({
  domain: { x: [0, 1], y: [-1, 1], periodic: 'x' },
  fluid: { viscosity: 2 },
  bed: { model: 'dual-porosity', top: 0, permeability: 3, matrix: { permeability: 1, shapeFactor } },
  boundary: [
    { side: 'top', pressure: 0 },
    { side: 'bottom', flux: 0, matrixPressure: 1 },
  ],
  method: { resolution: 3, degree: 4 },
  probes: [
    [0.5, -0.5],
    [0.2, 0.1],
  ],
});

test('a steady column has its closed form, and the estimate covers the error', async () => {
  // p_m − p = a cosh λy + b sinh λy with λ² = σ (1 + k/K), and K p + k p_m is linear. These hold for μ × outflow = 1.
  const lambda = Math.sqrt(3 * (1 + 1 / 3));
  const [c, s] = [Math.cosh(lambda), Math.sinh(lambda)];
  const b = 1 / (3 * lambda);
  const a = (b * c + 1 / lambda) / s;
  const inletPressure = (a + 1 + 3 * (a * c - b * s)) / 4;
  const outflow = 1 / (2 * inletPressure);
  const { fluxes, probes } = await solveCase(column(3));
  expect(fluxes.boundary[0].value).toBeCloseTo(outflow, 7);
  expect(fluxes.boundary[1].value).toBeCloseTo(-outflow, 7);
  expect(fluxes.exchange.error).toBeGreaterThan(Math.abs(fluxes.exchange.value - outflow));
  expect(probes[0].error.matrix.pressure).toBeGreaterThan(0);
});

test('no exchange gives a single porosity', async () => {
  const lid = { side: 'top', velocity: ['sin(2*pi*x)', 0] };
  const dual = { ...column(0), boundary: [lid, column(0).boundary[1]], method: { resolution: 4, estimate: false } };
  const single = { ...dual, bed: { top: 0, permeability: 3 }, boundary: [lid] };
  const [{ probes }, { probes: wanted }] = [await solveCase(dual), await solveCase(single)];
  probes.forEach(({ velocity, pressure }, k) => {
    expect(velocity[0]).toBeCloseTo(wanted[k].velocity[0], 11);
    expect(pressure).toBeCloseTo(wanted[k].pressure, 11);
  });
  expect(probes[0].matrix.pressure).toBeCloseTo(1, 11);
});

test.each([
  [{ bed: { model: 'dual-porosity', top: 0, permeability: 3 } }, 'bed.matrix: is missing'],
  [{ bed: { top: 0, permeability: 3 } }, 'boundary[1].matrixPressure: only a dual-porosity bed'],
  [{ boundary: [{ side: 'top', pressure: 0, matrixPressure: 1 }] }, 'does not touch the bed'],
  [{ bed: column(0).bed, boundary: [] }, "nothing sets the matrix's pressure"],
  [{ bed: column(-1).bed }, 'shapeFactor: must be 0 or more'],
  [{ method: { scheme: 'staggered' } }, 'staggered does not take a dual-porosity bed'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...column(1), ...change })).rejects.toThrow(message);
});
