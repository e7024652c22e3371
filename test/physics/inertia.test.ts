import { expect, test } from 'vitest';
import { resolveCase } from '../../src/api/pore/resolve.js';
import { solveCase } from '../../src/api/solve/solve.js';
import { ordersOf } from '../manufactured/problem.js';
import { KOVASZNAY } from '../pore/flows.js';
import { cavity, example19, example21 } from './inertia-cases.js';
import { errorsAgainst, solved } from './solved.js';

test.each(['static', 'total', 'normal'] as const)(
  'the %s balance gives its polynomial flow, by either iteration',
  async (balance) => {
    const { case: description, exact } = example19(balance);
    const steps = [];
    for (const iteration of ['newton', 'picard']) {
      const solution = await solved(description, {
        resolution: 1,
        degree: 4,
        nonlinear: { iteration, tolerance: 1e-11 },
      });
      expect(Math.max(...errorsAgainst(solution, exact))).toBeLessThan(1e-9);
      steps.push(solution.nonlinear.history.length);
    }
    expect(steps[0]).toBeLessThanOrEqual(4);
    expect(steps[1]).toBeGreaterThan(steps[0]);
  },
);

test('another balance on the same data does not converge to that flow', async () => {
  const { case: description, exact } = example19('total');
  const wrong = { ...description, interface: { law: 'saffman' } };
  const errorsAt = async (resolution) => errorsAgainst(await solved(wrong, { resolution, degree: 3 }), exact);
  expect(Math.abs(ordersOf(await errorsAt(3), await errorsAt(6))[0])).toBeLessThan(0.2);
});

test('at a low viscosity', async () => {
  const { case: description, exact } = example21(0.01);
  const solution = await solved(description, { resolution: 3, degree: 3 });
  expect(Math.max(...errorsAgainst(solution, exact))).toBeLessThan(1e-8);
});

test("the estimate covers what a loose tolerance leaves of Picard's iteration", async () => {
  const method = { resolution: 2, degree: 4, nonlinear: { iteration: 'picard', tolerance: 1e-4 } };
  const [{ velocity, error }] = (await solveCase({ ...example21(0.01).case, method, probes: [[0.5, 1.5]] })).probes;
  const miss = Math.max(Math.abs(velocity[0] - 0.25), Math.abs(velocity[1] + 0.26));
  expect(miss).toBeGreaterThan(1e-8);
  expect(miss).toBeLessThan(error.velocity);
});

test('a vanishing density gives Stokes flow', async () => {
  const method = { resolution: 6, estimate: false };
  const flowOf = async (fluid) =>
    (await solveCase({ ...cavity(1), bed: { permeability: 0.01, top: 0.1 }, fluid, method })).probes[0];
  const [light, creeping] = [
    await flowOf({ viscosity: 1, density: 1e-12, inertia: true }),
    await flowOf({ viscosity: 1 }),
  ];
  expect(light.velocity[0]).toBeCloseTo(creeping.velocity[0], 12);
  expect(light.pressure).toBeCloseTo(creeping.pressure, 10);
});

test('water at rest under its weight converges', async () => {
  const fluid = { viscosity: 1e-3, density: 1000, inertia: true };
  const still = { ...cavity(1), fluid, boundary: [], gravity: [0, -9.81], method: { resolution: 6 } };
  const { converged, probes } = await solveCase(still);
  expect(converged).toBe(true);
  expect(probes[0].pressure).toBeCloseTo(9810 * (0.5 - 0.1719), 6);
});

test("Newton's method reaches Re = 1000 by way of lower densities", async () => {
  const { nonlinear } = await solveCase({ ...cavity(1000), method: { resolution: 16, estimate: false } });
  expect(nonlinear.converged).toBe(true);
  expect(nonlinear.history.some(({ share }) => share < 1)).toBe(true);
  expect(nonlinear.history.at(-1).share).toBe(1);
});

test.each(['newton', 'picard'] as const)('a %s iteration that fails says so, with its history', async (iteration) => {
  const result = await solveCase({ ...cavity(1e5), method: { resolution: 6, nonlinear: { iteration, maxSteps: 5 } } });
  expect(result.converged).toBe(false);
  expect(result.nonlinear.history).toHaveLength(5);
  expect(result.warnings[0]).toMatch(/did not converge in 5 steps. The velocity changed by \de/);
  expect(result.probes[0].error).toBeNull();
});

test("resolved elements give Kovasznay's flow", { tags: ['slow'] }, async () => {
  const { converged, probes } = await resolveCase(KOVASZNAY.case, { method: 'fem' });
  expect(converged).toBe(true);
  for (const { at, velocity, pressure } of probes)
    KOVASZNAY.exact(at[0], at[1]).forEach((exact, k) => expect([...velocity, pressure][k]).toBeCloseTo(exact, 3));
});

test.each([
  [{ fluid: { viscosity: 1 }, interface: { balance: 'total' } }, 'creeping flow has no dynamic pressure'],
  [{ fluid: { viscosity: 1 }, method: { nonlinear: {} } }, 'method.nonlinear: the flow has no inertia'],
  [{ method: { scheme: 'staggered' } }, 'staggered does not take inertia. These schemes take this case: taylor-hood'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...cavity(1), bed: { permeability: 1, top: 0.1 }, ...change })).rejects.toThrow(message);
});
