import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { scratchFiles } from '../images/volume.js';
import { knownCase, outcomesOf } from './known-cases.js';
import { writeMesh } from './write-mesh.js';

const scratch = scratchFiles();
const solve = (description) => solveCase(description, { threads: 1 });

function expectCovered({ value, error }, exact: number, within: number) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
  expect(Math.abs(value / exact - 1)).toBeLessThan(within);
}

test.each([
  ['inSeries', 18],
  ['inParallel', 19],
  ['linedChannel', 13],
  ['boundaryStep', 32],
  ['selfDual', 24],
  ['onMeshFile', 34],
  ['narrowWell', 8],
] as const)('with no method, a case of the family %s is within 0.1% and within its errors', async (family, seed) => {
  const known = knownCase(family, seed, dirname(scratch('mesh')));
  const result = await solve(known.description);
  expect(result.adaptation.converged).toBe(true);
  for (const { name, relative, overStated } of outcomesOf(known, result)) {
    expect(relative, name).toBeLessThan(1e-3);
    expect(overStated, name).toBeLessThanOrEqual(1);
  }
});

/** A bed of 2 × 1, with a unit drop of pressure across its height. */
const across = (permeability, method?) => ({
  domain: { x: [0, 2], y: [0, 1] },
  fluid: { viscosity: 1e6 },
  bed: { permeability, top: 1 },
  boundary: [
    { side: 'bottom', pressure: 0 },
    { side: 'top', pressure: 1e12 },
  ],
  method,
});
const LINER = 'if(abs(y - 0.613) < 5e-5, 1e-12, 1e-6)';
const THROUGH_LINER = 2 / (0.9999 + 100);

describe('on a given grid', () => {
  test.each(['taylor-hood', 'staggered', 'mini', 'mixed', 'hdiv-hdg', 'fully-mixed', 'cg-dg', 'dg-fv'])(
    '%s sees a liner',
    async (scheme) => {
      const { fluxes, warnings } = await solve(across(LINER, { scheme, resolution: 4 }));
      expect(fluxes.boundary[0].value / THROUGH_LINER).toBeCloseTo(1, 6);
      expect(warnings).toEqual([]);
    },
  );

  test('the lines of a grid of K are followed', async () => {
    const values = Array.from({ length: 97 }, (_, row) => [row === 40 ? 1e-11 : 1e-6]);
    const { fluxes } = await solve(across({ values }, { resolution: 4 }));
    expectCovered(fluxes.boundary[0], (2 * 97) / (96 + 1e5), 1e-8);
  });

  test('a smooth layer is refined for the estimate of a scheme with no degree', async () => {
    const { fluxes } = await solve(
      across('1e-6 / (1 + 1e6 * exp(-((y - 0.3) / 1e-4)^2))', { scheme: 'mini', resolution: 3 }),
    );
    expectCovered(fluxes.boundary[0], 2 / (1 + 100 * Math.sqrt(Math.PI)), 0.2);
  });

  test.each([
    [LINER, { scheme: 'msfem', resolution: 4, subdivisions: 2 }],
    [LINER.replace('0.613', '0.613 + 1e-5 * x'), { scheme: 'staggered', resolution: 6 }],
  ])('what a scheme cannot follow is told, and widens the error', async (permeability, method) => {
    const { fluxes, warnings } = await solve(across(permeability, method));
    expect(warnings).toContainEqual(
      expect.stringContaining('bed.permeability has steps or thin layers that the mesh does not resolve'),
    );
    expectCovered(fluxes.boundary[0], THROUGH_LINER, Infinity);
  });

  test('a narrow inlet of a closed box is not taken for a leak', async () => {
    const boundary = [
      { side: 'top', flux: '-1000 * (abs(x - 0.7) < 5e-4)' },
      { side: 'bottom', flux: 0.5 },
    ];
    const { fluxes } = await solve({ ...across(1e-6, { resolution: 4 }), boundary });
    expect(fluxes.boundary[0].value).toBeCloseTo(-1, 9);
  });

  test('a 3D grid that cannot be halved is checked by a higher degree, and follows a layer', async () => {
    const { fluxes } = await solve({
      ...across(LINER.replace('y', 'z'), { resolution: 2 }),
      domain: { x: [0, 2], y: [0, 1], z: [0, 1] },
    });
    expectCovered(fluxes.boundary[0], THROUGH_LINER, 1e-8);
  });
});

test('a round lens is followed', async () => {
  // Outside a disc of radius a with the contrast c, p = y (1 − a² (c − 1)/((c + 1) r²)). Inside, v = −2c/(c + 1).
  const [square, c] = ['((x - 0.9)^2 + (y - 0.45)^2)', 20];
  const pressure = `(y - 0.45) * (1 - ${(0.04 * (c - 1)) / (c + 1)} / ${square})`;
  const { probes, warnings } = await solve({
    ...across(`if(${square} < 0.04, ${c}e-6, 1e-6)`, { tol: 0.01, resolution: 8, degree: 3 }),
    boundary: ['left', 'right', 'top', 'bottom'].map((side) => ({ side, pressure: `1e12 * ${pressure}` })),
    probes: [[0.95, 0.4]],
  });
  expect(warnings).toEqual([]);
  expectCovered({ value: probes[0].velocity[1], error: probes[0].error.velocity }, (-2 * c) / (c + 1), 0.01);
});

describe('method.tol', () => {
  const board = {
    values: [
      [1e-6, 1e-5],
      [1e-5, 1e-6],
    ],
  };
  const checkered = (method) => ({ ...across(board, method), domain: { x: [0, 1], y: [0, 1] } });

  test("grades into the corner of a checkerboard, to Keller's √(K₁K₂)", async () => {
    const { converged, fluxes } = await solve(checkered({ tol: 3e-3, resolution: 4 }));
    expect(converged).toBe(true);
    expect(fluxes.boundary[0].error).toBeLessThan(3e-3 * fluxes.boundary[0].value);
    expectCovered(fluxes.boundary[0], Math.sqrt(10), 3e-3);
  });

  test('on a given grid, such a corner of a formula widens the error', async () => {
    const permeability = 'if((x - 0.5) * (y - 0.5) > 0, 1e-4, 1e-6)';
    const { fluxes, warnings } = await solve({ ...checkered({ resolution: 4 }), bed: { permeability, top: 1 } });
    expect(warnings).toContainEqual(expect.stringContaining('At (0.5, 0.5) the flow squeezes through a corner'));
    expectCovered(fluxes.boundary[0], 10, Infinity);
  });

  /** A still pool over a bed whose side is drained. */
  const drained = (K: number, method) => ({
    domain: { x: [0, 1], y: [-1, 0.5] },
    fluid: { viscosity: K },
    bed: { permeability: K, top: 0 },
    boundary: [
      { side: 'left', range: [-1, 0], pressure: 0 },
      { side: 'top', pressure: 1 },
    ],
    method: { resolution: 4, ...method },
  });

  test('resolves the step in pressure at the end of an interface, whose flux grows as (2/π) ln(1/√K)', async () => {
    const [open, tight] = [await solve(drained(1e-6, { tol: 0.01 })), await solve(drained(1e-10, { tol: 0.01 }))];
    const [first, second] = [open, tight].map(({ fluxes }) => fluxes.boundary[0]);
    expectCovered(
      { value: second.value - first.value, error: first.error + second.error },
      (2 / Math.PI) * Math.log(100),
      0.02,
    );

    const plain = await solve(drained(1e-10, {}));
    expect(plain.warnings).toContainEqual(
      expect.stringContaining("At (0, 0) the bed's given pressure differs from the fluid's"),
    );
    expectCovered(plain.fluxes.boundary[0], second.value, Infinity);
  });

  test(
    'is not met on a polygon that stands for a circle, and the errors cover the circle',
    { tags: ['slow'] },
    async () => {
      const map = (s: number, t: number) => [Math.cos, Math.sin].map((of) => (0.5 + t) * of(2 * Math.PI * s));
      const mesh = writeMesh(scratch('ring.msh'), { steps: [16, 2], map, isClosed: true });
      const { converged, warnings, fluxes } = await solve({
        domain: { mesh },
        fluid: { viscosity: 1e-6 },
        bed: { permeability: 1e-6 },
        boundary: [
          { tag: 'bottom', pressure: 0 },
          { tag: 'top', pressure: 1 },
        ],
        method: { tol: 1e-3 },
      });
      expect(converged).toBe(false);
      expect(warnings).toEqual([
        expect.stringContaining('straight edges'),
        expect.stringMatching(/^method.tol: .*mesh is fine enough/),
      ]);
      expectCovered(fluxes.boundary[0], (2 * Math.PI) / Math.log(2), 0.05);
    },
  );

  test.each([
    [{ tol: 0.01, scheme: 'mini' }, 'method.tol: mini does not take it. These schemes take this case: taylor-hood'],
    [{ tol: 0.01, estimate: false }, 'method.estimate: method.tol needs it'],
  ])('%j is refused', (method, message) => expect(solve(across(1e-6, method))).rejects.toThrow(message));
});
