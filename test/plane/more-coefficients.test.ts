// Values by fundamental solutions and multipole series; those of dispersion and inertia by FreeFEM, extrapolated.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { computeCell } from '../../src/index.js';
import { determinant } from '../../src/linalg/small-matrix.js';
import { PeriodicCellSolver } from '../../src/offline/plane/periodic/solve.js';
import { cellTable } from '../../src/report/tables/cell.js';

const circle = (radius, more = {}) => ({ shape: 'circle', center: [0.5, 0.5], radius, ...more });
const rectangle = (center, size, more = {}) => ({ shape: 'rectangle', center, size, ...more });
const ELLIPSE = { shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 45 };
const ALONG_X = { axis: 0, grain: 1 };

const solver = (solids, more = {}, tolerance = undefined) =>
  new PeriodicCellSolver({ size: [1, 1], solids, ...more }, { tolerance });
const entry = ({ value, error }, i, j = i) => ({ value: value[i][j], error: error[i][j] });

/** The estimate covers the true error, but for the reference's own, and meets the relative tolerance. */
function expectValue({ value, error }, exact, tolerance = 1e-6, referenceError = 1e-9) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error + referenceError * Math.abs(exact));
  expect(error).toBeLessThanOrEqual(tolerance * Math.abs(exact));
}

test('an ellipse has its diffusivity, conductivity and axial K, in the result and in the table', async () => {
  const options = { diffusion: true, conductivity: 'pore=2,solid=20', axial: true };
  const result = await computeCell({ length: '1 mm', solids: [ELLIPSE] }, options);
  expect(result.converged).toBe(true);
  expectValue(entry(result.diffusivity, 0), 0.5747326733);
  expectValue(entry(result.diffusivity, 0, 1), 0.0993608725);
  expectValue(entry(result.conductivity, 1), 2 * 1.5698794321);
  expectValue(entry(result.conductivity, 0, 1), 2 * 0.1716041557);
  expectValue(result.axialPermeability, 0.02613485804);
  expect(result.axialPermeability.m2 / 2.613485804e-8).toBeCloseTo(1, 6);
  expect(result.tortuosity.value[0]).toBeCloseTo((1 - 0.08 * Math.PI) / 0.5747326733, 6);
  expect(cellTable(result)).toMatch(/K33 +0\.0261348[^]*F1 +1\.73993[^]*sigma12 +0\.343208/);
});

describe('conduction', () => {
  test.each([
    [0, 0.01778442],
    [50, 23.39664063],
    [1e12, 56.2289808],
  ])('through close hexagonal cylinders of σ = %d', (sigma, exact) => {
    const radius = Math.sqrt((0.9 * Math.sqrt(3)) / (2 * Math.PI));
    const solids = [circle(radius, { center: [0, 0] }), circle(radius, { center: [0.5, Math.sqrt(3) / 2] })];
    const found = solver(solids, { size: [1, Math.sqrt(3)] }).conductivity(1, [sigma, sigma]);
    for (const axis of [0, 1]) expectValue(entry(found, axis), exact, 1e-6, 5e-9 / exact);
  });

  test.each([0, 1e6])("past squares of σ = %d follows Obnosov's formula", (sigma) => {
    const found = solver([rectangle([0.3, 0.9], [0.5, 0.5])]).conductivity(1, [sigma]);
    expectValue(entry(found, 0), Math.sqrt((1 + 3 * sigma) / (3 + sigma)));
  });

  test('through overlapping layers takes the later shape, by its phase or its own value', async () => {
    const solids = [
      rectangle([0.5, 0.2], [1, 0.3], { phase: 'metal' }),
      rectangle([0.5, 0.4], [1, 0.3], { conductivity: 5 }),
    ];
    const { conductivity } = await computeCell({ solids }, { conductivity: { pore: 1, metal: 1e6 }, tol: 1e-4 });
    expectValue(entry(conductivity, 0), 0.5 + 0.2e6 + 0.3 * 5);
    expectValue(entry(conductivity, 1), 1 / (0.5 + 0.2e-6 + 0.3 / 5));
    await expect(computeCell({ solids }, { conductivity: 'pore=1' })).rejects.toThrow(/"metal" has none/);
    await expect(computeCell({ solids }, { conductivity: 'pore=1,metl=2' })).rejects.toThrow(/unknown phase "metl"/);
  });

  test('does not feel a coated grain whose own conductivity is that of the pores (Hashin and Shtrikman)', () => {
    const [core, shell, fraction] = [100, 0.01, (0.29 / 0.3) ** 2];
    const neutral = (shell * (core + shell + fraction * (core - shell))) / (core + shell - fraction * (core - shell));
    expectValue(entry(solver([circle(0.3), circle(0.29)]).conductivity(neutral, [shell, core]), 0), neutral);
  });

  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
  const ellipses = fc.record({
    shape: fc.constant('ellipse'),
    center: fc.tuple(between(0, 1), between(0, 1)),
    semiAxes: fc.tuple(between(0.1, 0.4), between(0.05, 0.2)),
    angle: between(0, 180),
  });

  test("obeys Keller's identity between insulating and perfectly conducting grains", () => {
    const property = fc.property(ellipses, (shape) => {
      const [insulating, conducting] = [0, 1e9].map((sigma) => solver([shape]).conductivity(1, [sigma]).value);
      conducting
        .flat()
        .forEach((value, k) => expect(value * determinant(insulating)).toBeCloseTo(insulating.flat()[k], 5));
    });
    fc.assert(property, { seed: 19, numRuns: 5 });
  });

  test("lies within Wiener's bounds for any three phases", () => {
    const property = fc.property(ellipses, between(0.2, 0.8), between(-6, 6), between(-6, 6), (shape, scale, a, b) => {
      const core = { ...shape, semiAxes: shape.semiAxes.map((length) => scale * length) };
      const { value } = solver([shape, core], {}, 1e-3).conductivity(1, [10 ** a, 10 ** b]);
      const area = Math.PI * shape.semiAxes[0] * shape.semiAxes[1];
      const mean = (power) => 1 - area + area * ((1 - scale ** 2) * 10 ** (power * a) + scale ** 2 * 10 ** (power * b));
      for (const axis of [0, 1]) {
        expect(value[axis][axis]).toBeLessThanOrEqual(mean(1) * (1 + 1e-9));
        expect(value[axis][axis]).toBeGreaterThanOrEqual((1 - 1e-9) / mean(-1));
      }
    });
    fc.assert(property, { seed: 19, numRuns: 5 });
  });
});

test('a closed square pore carries the axial flow of a duct, and nothing else', async () => {
  const solids = [rectangle([0.5, 0], [1, 0.4]), rectangle([0, 0.5], [0.4, 1])];
  const result = await computeCell({ solids }, { all: true, tol: 1e-4 });
  expectValue(result.axialPermeability, 0.03514425374 * 0.6 ** 4, 1e-4);
  expect(result.formationFactor.value).toEqual([null, null]);
  expect(result.dispersion).toBeUndefined();
  expect(result.warnings.join()).toContain('No flux can pass along x');
});

describe('with a mean flow', () => {
  test('a slit along y has the dispersion of Taylor and Aris, and no inertia', async () => {
    const slit = { size: [2, 1], solids: [rectangle([0, 0.5], [0.8, 1])] };
    const { dispersion, inertia } = await computeCell(slit, {
      peclet: 30,
      reynolds: 20,
      axis: 'y',
      grain: 0.5,
      tol: 1e-3,
    });
    const [width, porosity] = [1.2, 0.6];
    expectValue(entry(dispersion[0], 1), porosity * (1 + ((30 / 0.5 / porosity) * width) ** 2 / 210));
    expect(dispersion[0].value[0]).toEqual([0, 0]);
    expectValue(inertia.points[0].permeability, (porosity * width ** 2) / 12);
    expect(inertia.forchheimer.value).toBeCloseTo(0, 8);
    await expect(computeCell(slit, { peclet: 30, tol: 0.1 })).rejects.toThrow(
      /no flux can pass along x. Give --axis y/,
    );
  });

  test('circles disperse', () => {
    const points = solver([circle(0.25)]).dispersion([1, 10, 100], ALONG_X);
    const exact = [0.69074, 0.67281, 1.8475, 0.73457, 74.36, 0.9574];
    exact.forEach((value, k) => expectValue(entry(points[k >> 1], k % 2), value, 1e-3, 2e-4));
  });

  test('circles lose permeability, until the flow is no longer steady', { tags: ['slow'] }, () => {
    const circles = solver([circle(0.25)]);
    const { darcy, points } = circles.inertia([10, 50, 400, 500], ALONG_X);
    expectValue(darcy, 0.01990143535, 1e-3);
    [0.019376, 0.017019].forEach((exact, k) => expectValue(points[k].permeability, exact, 1e-3, 2e-4));
    expect(points.slice(2).map(({ permeability }) => permeability.value)).toEqual([null, null]);
    expect(circles.warnings).toEqual([expect.stringContaining('does not become steady at Re 400')]);
  });

  test('the flux is held across its direction too', () => {
    const [K11, K12] = [0.01227733246, 0.002688919863];
    expectValue(solver([ELLIPSE]).inertia([], { axis: 1, grain: 1 }).darcy, K11 - K12 ** 2 / K11, 1e-3);
  });
});

describe('with drag', () => {
  test.each([
    [1e-1, 0.5426927],
    [1e-4, 0.02247414],
  ])('porous cylinders of k = %d', (permeability, exact) => {
    expectValue(entry(solver([circle(0.25, { permeability })]).permeability().permeability, 0), exact, 1e-6, 1e-6);
  });

  test('the error covers a layer that the mesh misses', () => {
    const { permeability } = solver([circle(0.25, { permeability: 1e-6 })], {}, 0.05).permeability();
    expectValue(entry(permeability, 0), 0.02012117, 0.05);
  });

  test('porous layers, with K in units', { tags: ['slow'] }, async () => {
    const [a, b, k] = [0.3, 0.2, 1e-3];
    const solids = [rectangle([0.5, 0.5], [1, 2 * b], { permeability: '1000 um2' })];
    const result = await computeCell({ length: '1 mm', solids }, { axial: true });
    const along = (a ** 3 / 3 + (a * a * Math.sqrt(k)) / Math.tanh(b / Math.sqrt(k)) + 2 * a * k + b * k) / (a + b);
    expectValue(entry(result.permeability, 0), along);
    expectValue(result.axialPermeability, along);
    expectValue(entry(result.permeability, 1), (k * (a + b)) / b);
    expect(result).toMatchObject({ porosity: expect.closeTo(0.6, 12), interface: null });
    await expect(computeCell({ solids: [circle(0.2, { permeability: 1 })] }, { diffusion: true })).rejects.toThrow(
      /porous/,
    );
  });

  test('a channel with a depth has the K of its model, and an error that covers that of the duct', async () => {
    const [width, depth] = [0.7, 0.2];
    const { permeability } = await computeCell(
      { length: '1 mm', solids: [rectangle([0.5, 0], [1, 1 - width])] },
      { depth: '200 um' },
    );
    const half = (width * Math.sqrt(12)) / (2 * depth);
    const slit = (width * depth ** 2) / 12;
    expect(permeability.value[0][0] / slit).toBeCloseTo(1 - Math.tanh(half) / half, 6);
    expectValue(entry(permeability, 0), slit * (1 - (0.630249 * depth) / width), 0.04);
    await expect(computeCell({ depth, solids: [circle(0.2)] }, { interface: true })).rejects.toThrow(/not computed/);
  });
});
