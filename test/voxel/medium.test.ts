import ndarray from 'ndarray';
import { describe, expect, it } from 'vitest';
import { computeCell, type CellOptions } from '../../src/api/cell/compute.js';
import { porousCell, type PorousShape } from '../../src/geometry/solids/porous-cell.js';
import type { Estimate, PlaneInterface, Tensor } from '../../src/offline/coefficients.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { draw, ductFlux, misfit, syntheticRock } from './shapes.js';

/** Solves an image whose values are given at the centres of its voxels. Value 0 is pore, and a picture's y points up. */
function solve(size: number[], valueAt: (x: number, y: number, z: number) => number, options: CellOptions) {
  const [nx, ny, nz = 1] = size;
  const values = Uint8Array.from({ length: nx * ny * nz }, (_, voxel) => {
    const row = Math.floor(voxel / nx) % ny;
    return valueAt(
      (voxel % nx) + 0.5,
      (size.length === 2 ? ny - 1 - row : row) + 0.5,
      Math.floor(voxel / (nx * ny)) + 0.5,
    );
  });
  return computeCell(ndarray(values, size.toReversed()), { pore: 0, threads: 1, ...options });
}

/** Checks an entry on the diagonal of K against a fraction of its true value, and against its own stated error. */
function expectEntry(
  found: { converged: boolean; permeability: Estimate<Tensor> },
  axis: number,
  exact: number,
  within: number,
) {
  const [value, error] = [found.permeability.value, found.permeability.error].map(
    (tensor) => tensor[axis][axis] ?? NaN,
  );
  expect(found.converged).toBe(true);
  expect(misfit(value, exact)).toBeLessThan(within);
  expect(Math.abs(value - exact)).toBeLessThan(error);
}

/** K along free layers 2a thick between porous ones 2b thick, from the closed form of Brinkman's equation. */
const alongLayers = (a: number, b: number, k: number) =>
  (a ** 3 / 3 + (a * a * Math.sqrt(k)) / Math.tanh(b / Math.sqrt(k)) + 2 * a * k + b * k) / (a + b);

/** k and K of a square array of porous cylinders of radius 0.25, from a multipole series. */
const CYLINDERS = [
  [1e-1, 0.5426927],
  [1e-3, 0.03075009],
  [1e-6, 0.02012117],
];

describe('unequal voxels', () => {
  it('give a duct its flux, in the square of the edge along x', async () => {
    const found = await solve([3, 26, 28], (_, y, z) => +(y > 24 || z > 24), { voxel: '2um,0.5um,1.5um', axis: 'x' });
    expect(found.length).toBe(2e-6);
    expect(found.image?.edges).toEqual([1, 0.25, 0.75]);
    expectEntry(found, 0, ductFlux(18, 6) / (6.5 * 21), 0.015);
  });

  it('turn with a picture', async () => {
    const found = await solve([24, 5], (x) => +(x > 20), { voxel: '1um,7um' });
    expectEntry(found, 1, 20 ** 3 / 12 / 24, 0.01);
    const turned = await solve([5, 24], (_, y) => +(y > 20), { voxel: '4um,1um', refine: 2 });
    expectEntry(turned, 0, 5 ** 3 / 12 / 6, 0.002);
  });

  it('give spheres the drag of Zick and Homsy (1982) along every axis', async () => {
    const radius = 40 * Math.cbrt((3 * 0.125) / (4 * Math.PI));
    const image = draw([40, 40, 10], (x, y, z) => Math.hypot(x - 20.2, y - 19.7, 4 * z - 20.4) > radius);
    const found = await solveImage(image, { edges: [1, 1, 4], boundary: 'periodic', threads: 1 });
    for (const axis of [0, 1, 2]) expectEntry(found, axis, 40 ** 3 / (6 * Math.PI * radius * 4.292), 0.06);
  });

  it.each([0.5, 2])('give the interface constants of the exact shapes, with edges of 1 by %d', async (edge) => {
    const exact = await computeCell(
      { size: [64, 64], solids: [{ shape: 'circle', center: [32, 32], radius: 16 }] },
      { tol: 1e-4 },
    );
    const image = draw([64, 64 / edge], (x, y) => Math.hypot(x - 32, edge * y - 32) > 16);
    const found = await solveImage(image, { edges: [1, edge, 1], interface: true, threads: 1 });
    const [a, b] = [exact, found].map((result) => result.interface as PlaneInterface);
    expect(misfit(b.N.value ?? NaN, a.N.value ?? NaN)).toBeLessThan(0.1);
    expect(Math.abs((b.N.value ?? NaN) - (a.N.value ?? NaN))).toBeLessThan(b.N.error ?? NaN);
    expect(Math.abs((b.M.value[0] ?? NaN) - (a.M.value[0] ?? NaN))).toBeLessThan(b.M.error[0] ?? NaN);
  });

  it('take at most twice the steps of cubes', async () => {
    const rock = syntheticRock(40, 0.3);
    const cubes = await solveImage(rock, { threads: 1 });
    for (const edge of [4, 0.25]) {
      expect((await solveImage(rock, { edges: [1, 1, edge], threads: 1 })).iterations).toBeLessThan(
        2 * cubes.iterations,
      );
    }
  });
});

describe('the depth of a picture', () => {
  const channel = (options: CellOptions) => solve([4, 24], (_, y) => +(y > 20), { axis: 'x', ...options });

  it.each([1, 5, 20, 300])(
    'gives a channel %i pixels deep the depth-averaged K, and covers that of the duct',
    async (depth) => {
      const found = await channel({ depth });
      const k = depth ** 2 / 12;
      const averaged = (k * (20 - 2 * Math.sqrt(k) * Math.tanh(10 / Math.sqrt(k)))) / 24;
      expectEntry(found, 0, averaged, 0.006);
      expectEntry(found, 0, ductFlux(Math.max(20, depth), Math.min(20, depth)) / depth / 24, 0.1);
      expect(found.warnings.join().includes('averaging over the depth')).toBe(depth === 20);
    },
  );

  it('takes a unit, and is that of the file however it is binned', async () => {
    const found = await channel({ depth: '0.01mm', voxel: '2um', bin: 2 });
    expect(found.image?.depth).toBeCloseTo(2.5, 12);
    expect((await channel({ depth: 5, bin: 2 })).permeability.value[0][0]).toBeCloseTo(
      found.permeability.value[0][0] ?? NaN,
      6,
    );
  });

  it('alone resists the flow in a picture with no solid', async () => {
    const found = await solve([6, 5], () => 0, { depth: 3 });
    expectEntry(found, 1, 9 / 12, 1e-3);
    expect(found.image?.throatWidth).toBeNull();
  });
});

describe('porous phases of an image', () => {
  it.each([1e-6, 0.01, 0.3, 10, 1000])('give layers with k = %d voxel² their K, along and across', async (k) => {
    const found = await solve([4, 44], (_, y) => +(y > 5 && y < 25), { porous: `1=${k}` });
    expectEntry(found, 0, alongLayers(12, 10, k), 0.005);
    expectEntry(found, 1, 2.2 * k, 0.001);
    expect(found.porosity).toBeCloseTo(24 / 44, 12);
    expect(found.image?.porousFraction).toBeCloseTo(20 / 44, 12);
  });

  it.each(CYLINDERS)('give cylinders with k = %d their K', async (k, K) => {
    const found = await solve([100, 100], (x, y) => +(Math.hypot(x - 50.3, y - 49.85) < 25), {
      porous: `1=${1e4 * k}`,
      axis: 'x',
    });
    expectEntry(found, 0, 1e4 * K, 0.01);
  });

  it.each([
    ['pore', 0, 1],
    ['solid', 2, -1],
  ])('follow Rayleigh (1892) round discs of %s in a tight phase', async (_, value, sign) => {
    const found = await solve([60, 60], (x, y) => (Math.hypot(x - 30.3, y - 29.85) < 15 ? value : 1), {
      porous: '1=1e-6',
      axis: 'y',
    });
    const fraction = Math.PI / 16;
    expectEntry(found, 1, 1e-6 * (1 + (2 * sign * fraction) / (1 - sign * fraction - 0.305827 * fraction ** 4)), 0.02);
  });

  it('lie in series, with units, unequal voxels and open ends', async () => {
    const options = { porous: '3..4=20mD, 1,7=0.5mD', voxel: '1um,2um,0.5um', boundary: 'mirror', axis: 'z' } as const;
    const found = await solve([3, 4, 10], (_x, _y, z) => [1, 7, 0, 0, 0, 3, 4, 3, 0, 4][z - 0.5], options);
    expect(misfit(found.permeability.mD?.[2][2] ?? NaN, 10 / (2 / 0.5 + 4 / 20))).toBeLessThan(1e-3);
  });

  it.each([
    [{ porous: '1' }, 'must give values and their permeability'],
    [{ porous: '1=2,5mD' }, 'must give values and their permeability'],
    [{ porous: '1=20mD' }, 'no voxel size is known'],
    [{ porous: '1=0' }, 'must be positive'],
    [{ porous: '1=2e-14' }, 'A bare number is in voxel²'],
    [{ porous: '0..1=2' }, 'overlaps 0 of --pore'],
    [{ porous: '1=2,1..3=1' }, 'of another phase'],
    [{ porous: '1=2', method: 'lbm' }, '--porous does not apply'],
    [{ porous: '1=2', interface: true }, 'a bed of solid grains'],
    [{ depth: 5 }, 'only a 2D image'],
    [{ voxel: '1um,1um,4um', method: 'lbm' }, 'no cubes'],
    [{ voxel: '1um,1um,4mm' }, 'at most 100 times'],
  ] as const)('refuses %j', (options, message) =>
    expect(solve([4, 4, 4], (x) => +(x > 2), options)).rejects.toThrow(message),
  );
});

describe('porous shapes', () => {
  const solveShapes = (shapes: PorousShape[], axis?: number) =>
    solveSolidCell(porousCell([1, 1, 1], shapes), { axis, threads: 1 });
  const layer = (center: number, thickness: number, permeability?: number): PorousShape => ({
    shape: 'box',
    center: [0.5, 0.5, center],
    size: [1, 1, thickness],
    permeability,
  });

  it.each([CYLINDERS[0], CYLINDERS[2]])('give cylinders with k = %d their K', async (permeability, K) => {
    const cylinder: PorousShape = {
      shape: 'cylinder',
      center: [0.5, 0.47, 0.5],
      axis: [1, 0, 0],
      radius: 0.25,
      permeability,
    };
    expectEntry(await solveShapes([cylinder], 2), 2, K, 0.003);
  });

  it.each([0.1, 1e-5, 1e-9])('give layers with k = %d their K', async (k) => {
    const found = await solveShapes([layer(0.43, 0.37, k)]);
    expectEntry(found, 1, alongLayers(0.315, 0.185, k), 0.001);
    expectEntry(found, 2, k / 0.37, 0.001);
    expect(found.porosity).toBeCloseTo(0.63, 3);
  });

  it('keep the resistance of a membrane thinner than any voxel, and of the tighter shape where two overlap', async () => {
    const found = await solveShapes([layer(0.3, 2e-4, 1e-8), layer(0.7, 0.1, 1e-5), layer(0.75, 0.2, 1e-4)], 2);
    expectEntry(found, 2, 1 / (2e-4 / 1e-8 + 0.1 / 1e-5 + 0.1 / 1e-4), 0.002);
  });

  it('take a unit in a cell file, and are refused where they would count as solid', async () => {
    const solids = [{ shape: 'box', center: [0.5, 0.5, 0.3], size: [1, 1, 0.25], permeability: '2 mD' }];
    const cell = { size: [1, 1, 1], length: '10 um', solids } as unknown as Parameters<typeof computeCell>[0];
    expect(misfit((await computeCell(cell, { axis: 'z', threads: 1 })).permeability.mD?.[2][2] ?? NaN, 8)).toBeLessThan(
      1e-3,
    );
    await expect(computeCell(cell, { method: 'lbm' })).rejects.toThrow('solid grains only');
    await expect(computeCell(cell, { interface: true })).rejects.toThrow('a bed of solid grains');
  });

  it('coat a solid', async () => {
    // A porous coat b thick on each wall of a channel 2a wide. In it u = k + A cosh(s/√k) + B sinh(s/√k), from the surface.
    const [a, b, k] = [0.2, 0.13, 1e-3];
    const [root, t] = [Math.sqrt(k), b / Math.sqrt(k)];
    const B = -a * root;
    const A = (-k - B * Math.sinh(t)) / Math.cosh(t);
    const flux = a * (k + A) + a ** 3 / 3 + k * b + root * (A * Math.sinh(t) + B * (Math.cosh(t) - 1));
    expectEntry(await solveShapes([layer(0.4, 0.6, k), layer(0.4, 0.34)], 0), 0, 2 * flux, 0.002);
  });
});
