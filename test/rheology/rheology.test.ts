import { describe, expect, test } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import { resolveCase } from '../../src/api/pore/resolve.js';
import { solveCase } from '../../src/api/solve/solve.js';
import { validateCase } from '../../src/api/validate/validate.js';
import { viscosityLaw } from '../../src/model/rheology.js';
import {
  bars,
  BARS_K,
  binghamSlit,
  CONCRETE,
  CONCRETE_FLUXES,
  powerLaw,
  powerLawSlit,
  SLIT,
  tangentGap,
  throughFlow,
} from './fluids.js';

const CARREAU = { viscosity: 3, rheology: { model: 'carreau', index: 0.4, time: 2, infiniteViscosity: 0.1 } } as const;
const NO_YIELD = { ...CONCRETE, rheology: { ...CONCRETE.rheology, yieldStress: 0 } };
const quick = { resolution: 3, estimate: false };

async function curveOf(cell, fluid, gradients, tol = 1e-2) {
  return (await computeCell({ ...cell, fluid, gradients }, { tol, threads: 1 })).flowCurve ?? [];
}

test("Carreau's viscosity has its two plateaus, and the power law between", () => {
  const law = viscosityLaw(CARREAU);
  expect(law(0)[0]).toBeCloseTo(3, 12);
  expect(law(1e20)[0]).toBeCloseTo(0.1, 10);
  expect((law(500)[0] - 0.1) / 2.9).toBeCloseTo(1000 ** -0.6, 7);
});

describe('a cell', () => {
  test('gives the flux of a Bingham fluid past bars', async () => {
    const [G, expected] = CONCRETE_FLUXES[1];
    const [{ flux }] = await curveOf(bars(), CONCRETE, [[-G, 0]]);
    expect(flux.value[0] / expected).toBeCloseTo(1, 2);
  });

  test.each([CONCRETE, CARREAU])('has a consistent tangent for $rheology.model', (fluid) => {
    expect(tangentGap(fluid, [-90, 40])).toBeLessThan(1e-5);
  });

  test('without a yield stress gives the Newtonian K, in physical units', async () => {
    const [{ flux, tangent }] = await curveOf({ ...bars(), length: '2 mm' }, NO_YIELD, [[0, '-1 kPa/m']]);
    const mobility = (BARS_K * 0.002 ** 2) / 10;
    expect(flux.value[1] / (1000 * mobility)).toBeCloseTo(1, 4);
    expect(Math.abs(flux.value[1] - 1000 * mobility)).toBeLessThan(flux.error[1]);
    expect(tangent.value[0][0] / mobility).toBeCloseTo(-1, 3);
  });

  test.each([0.3, 1.6])(
    'gives a power law of index %d in a slit, within its estimate, and nothing across',
    async (n) => {
      const [{ flux }] = await curveOf(SLIT, powerLaw(n), [[-7, 5]], 1e-3);
      expect(Math.abs(flux.value[0] - powerLawSlit(n, 0.25, 7))).toBeLessThan(flux.error[0]);
      expect(flux.value[1]).toBe(0);
    },
  );

  test('with a plug in a slit has an honest estimate, though two degrees agree on the first mesh', async () => {
    const stiff = { viscosity: 1, rheology: { model: 'bingham', yieldStress: 1, regularization: 1e4 } };
    const [{ flux }] = await curveOf(SLIT, stiff, [[-20, 0]]);
    expect(Math.abs(flux.value[0] - binghamSlit(1, 1, 0.25, 20))).toBeLessThan(flux.error[0]);
  });

  test.each([
    [{ fluid: CONCRETE }, /gradients: the fluid needs some/],
    [{ gradients: [[1, 0]] }, /fluid: is missing/],
    [{ fluid: CONCRETE, gradients: [['1 kPa/m', 0]] }, /length: is missing/],
    [{ fluid: { viscosity: 1, rheology: { model: 'bingam' } } }, /Did you mean "bingham"/],
  ])('refuses %j', async (keys, message) => {
    await expect(computeCell({ ...bars(), ...keys })).rejects.toThrow(message);
  });
});

describe('a case', () => {
  const channel = (fluid, G: number) => ({
    domain: { x: [0, 1], y: [-1, 1] },
    fluid,
    boundary: [
      { side: 'left', pressure: G },
      { side: 'right', pressure: 0 },
    ],
  });

  test('of a channel gives the closed forms, on both scales', { tags: ['slow'] }, async () => {
    const stiff = { viscosity: 1, rheology: { model: 'bingham', yieldStress: 1, regularization: 200 } };
    const macro = await solveCase({ ...channel(stiff, 4), method: { resolution: 8, estimate: false } });
    expect(macro.fluxes.boundary[1].value / binghamSlit(1, 1, 1, 4)).toBeCloseTo(1, 3);
    const resolved = await resolveCase(
      { ...channel(powerLaw(0.5), 3), domain: { x: [0, 2], y: [-1, 1] } },
      { method: 'fem', tol: 1e-2 },
    );
    expect(resolved.fluxes.boundary[1].value / powerLawSlit(0.5, 1, 1.5)).toBeCloseTo(1, 4);
  });

  test("of uniform flow through bars has the cell's gradient", async () => {
    const [G, speed] = CONCRETE_FLUXES[2];
    const { probes, converged } = await solveCase(throughFlow(CONCRETE, speed, quick), { threads: 2 });
    expect(converged).toBe(true);
    expect(probes[0].pressure / (4 * G)).toBeCloseTo(1, 2);
    expect(probes[1].velocity[1] / speed).toBeCloseTo(-1, 5);
  });

  test('without a yield stress is the Newtonian one, with slip, weight and a scale', { tags: ['slow'] }, async () => {
    const description = {
      domain: { x: [0, 1], y: [-0.5, 0.5] },
      bed: { cell: 'cells/ellipse.json', scale: 0.2, top: 0 },
      interface: { law: 'saffman', alpha: 0.3 },
      gravity: [0.3, -1],
      boundary: [{ side: 'top', velocity: ['sin(pi*x)', 0] }],
      probes: [
        [0.3, 0],
        [0.2, -0.2],
      ],
    };
    const [plain, general] = [{ viscosity: 10 }, NO_YIELD].map((fluid) => ({
      ...description,
      fluid: { ...fluid, density: 5 },
    }));
    const expected = await solveCase({ ...plain, method: quick });
    const { probes } = await solveCase(
      { ...general, method: { ...quick, cellDegree: 4, nonlinear: { tolerance: 1e-4 } } },
      { threads: 1 },
    );
    for (const k of [0, 1]) {
      expect(probes[k].velocity[0] / expected.probes[k].velocity[0]).toBeCloseTo(1, 2);
      expect(probes[k].pressure / expected.probes[k].pressure).toBeCloseTo(1, 3);
    }
  });

  test('without a yield stress is the Newtonian one in a listed block of turned cells', async () => {
    const description = {
      domain: { x: [0, 3], y: [0, 2] },
      beds: [{ name: 'block', x: [1, 2], y: [0, 1], cell: 'cells/ellipse.json', scale: 0.25, angle: 25 }],
      interface: { law: 'saffman' },
      boundary: [
        { side: 'left', velocity: ['y*(2 - y)', 0] },
        { side: 'right', pressure: 0 },
      ],
      probes: [[1.4, 0.6]],
    };
    const method = { resolution: 3, estimate: false };
    const [expected] = (await solveCase({ ...description, fluid: { viscosity: 10 }, method })).probes;
    const { probes } = await solveCase({ ...description, fluid: NO_YIELD, method }, { threads: 1 });
    expect(probes[0].bed).toBe('block');
    for (const axis of [0, 1]) expect(probes[0].velocity[axis] / expected.velocity[axis]).toBeCloseTo(1, 1);
  });

  test('that does not converge says so, with its history', async () => {
    const result = await solveCase(throughFlow(CONCRETE, 0.03, { ...quick, nonlinear: { maxSteps: 1 } }), {
      threads: 1,
    });
    expect(result.converged).toBe(false);
    expect(result.warnings.join()).toMatch(/did not converge in 1 steps. Its residuals were \d/);
  });

  test.each([
    [{ method: { scheme: 'staggered' } }, /staggered does not take a non-Newtonian fluid.*taylor-hood/],
    [
      { interface: { law: 'generalized' } },
      /generalized does not take a non-Newtonian fluid. These laws take this case: saffman/,
    ],
    [{ bed: { permeability: 1, top: 0 }, interface: {} }, /needs the grains/],
    [{ fluid: { ...CONCRETE, stress: 'gradient' } }, /symmetric/],
    [{ fluid: { ...CONCRETE, density: 1 }, time: { end: 1 } }, /non-Newtonian fluid.*a flow in time/],
  ])('with %j is refused', async (change, message) => {
    await expect(solveCase({ ...throughFlow(CONCRETE, 1), ...change })).rejects.toThrow(message);
  });

  test('is refused by the lattice and by validate', async () => {
    await expect(resolveCase(throughFlow(CONCRETE, 1), { method: 'lbm' })).rejects.toThrow(/Take --method fem/);
    await expect(validateCase(throughFlow(CONCRETE, 1))).rejects.toThrow(/Newtonian fluids only/);
  });
});
