import { describe, expect, test } from 'vitest';
import { computeCell } from '../../dist/index.js';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { emptyTensor } from '../../src/offline/voxel/grid-tensors.js';
import { imagePermeability } from '../../src/pore/lattice/cell/image.js';
import { extrapolated } from '../../src/pore/lattice/cell/shapes.js';
import { solidShapes } from '../../src/pore/lattice/cell/solid-shapes.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { interstice } from '../interstice.js';
import { cylinderArray, DRAGS } from '../plane-references.js';
import { draw, ductFlux } from '../voxel/shapes.js';
import { ELLIPSE, ELLIPSE_K, orderOf, permeabilityOn } from './flows.js';

const save = scratchFiles();
const onLattice = (source, options = {}) => computeCell(source, { method: 'lbm', threads: 1, ...options });
const image = (name, shape, isPore) => save(name, npy({ shape, at: (x, y, z) => Number(isPore(x, y, z)) }));

describe('τ = 0.6 and τ = 2 agree', () => {
  const ball = draw([10, 10, 10], (x, y, z) => Math.hypot(x - 4.2, y - 5.1, z - 4.6) > 3.9);
  const sphere = solidShapes(solidCell([1, 1, 1], [{ shape: 'sphere', center: [0.47, 0.5, 0.52], radius: 0.37 }]));
  const ofImage = (boundary) => async (relaxationTime) =>
    (await imagePermeability(ball, { boundary, relaxationTime, axis: 0, tolerance: 1e-8 })).permeability.value[0][0];

  test.each([
    ['on a periodic image', ofImage('periodic')],
    ['on a sealed image', ofImage('sealed')],
    ['on a mirrored image', ofImage('mirror')],
    ['on an ellipse', (time) => permeabilityOn(ELLIPSE, 24, time)],
    ['on a sphere', (time) => permeabilityOn(sphere, 10, time)],
  ])('%s', async (_, permeabilityAt) => {
    expect(Math.abs((await permeabilityAt(0.6)) / (await permeabilityAt(2)) - 1)).toBeLessThan(1e-6);
  });
});

test('interpolated walls are of second order', async () => {
  const resolutions = [16, 24, 36, 54, 81];
  const errors = [];
  for (const resolution of resolutions) errors.push((await permeabilityOn(ELLIPSE, resolution)) / ELLIPSE_K - 1);
  expect(orderOf(resolutions, errors)).toBeGreaterThan(1.8);
  errors.forEach((error, k) => expect(Math.abs(error)).toBeLessThan(5 / resolutions[k] ** 2));
});

describe('K of shapes lies within its error', () => {
  const expectWithin = ({ permeability: { value, error }, converged }, [i, j], exact, tolerance) => {
    expect(converged).toBe(true);
    expect(Math.abs(value[i][j] - exact)).toBeLessThanOrEqual(error[i][j]);
    expect(error[i][j]).toBeLessThanOrEqual(tolerance * value[0][0]);
  };

  test('for tilted ellipses', async () => {
    const result = await onLattice('cells/ellipse.json');
    expectWithin(result, [0, 0], ELLIPSE_K, 1e-3);
    expectWithin(result, [0, 1], 0.002688919863, 1e-3);
    expect(result.porosity).toBeCloseTo(1 - 0.08 * Math.PI, 12);
    expect([result.method, result.interface]).toEqual(['lbm', null]);
  });

  test('for a cell whose sides no lattice fits', async () => {
    const { cell, areaPerCylinder } = cylinderArray('hexagonal', 0.2);
    expectWithin(await onLattice(cell, { axis: 'x', tol: 1e-2 }), [0, 0], areaPerCylinder / DRAGS.hexagonal[2], 1e-2);
  });

  test('for the spheres of Zick and Homsy', { tags: ['slow'] }, async () => {
    const result = await onLattice('cells/spheres-simple-cubic.json', { axis: 'x' });
    expectWithin(result, [0, 0], (2 * 0.3722102945 ** 2) / (9 * 0.216 * 7.442), 1e-2);
  });

  test('for a plate far thinner than a voxel, which lets nothing through', async () => {
    const result = await onLattice({ solids: [{ shape: 'rectangle', center: [0.5, 0.41], size: [1, 1e-4] }] });
    expectWithin(result, [0, 0], 0.9999 ** 3 / 12, 1e-3);
    expect([result.permeability.value[1][1], result.percolates]).toEqual([0, [true, false]]);
  });
});

describe('an image', () => {
  test('of a slit gives its parabola, summed over the voxels', async () => {
    const { permeability, image: facts } = await onLattice(
      image('slit.npy', [4, 22], (_, y) => y > 0 && y < 21),
      { pore: 1, tol: 1e-9 },
    );
    expect(permeability.value[0][0]).toBeCloseTo((20 / 22) * (20 ** 2 / 12 + 1 / 24), 7);
    expect(permeability.error[0][0]).toBeGreaterThan(20 / 22 / 24);
    expect(permeability.value[1][1]).toBe(0);
    expect(facts.throatWidth).toBeCloseTo(20, -1);
  });

  test.each([
    ['sealed', ductFlux(14, 10) / 140],
    ['mirror', ductFlux(28, 20) / 560],
  ])('with %s sides is a duct', async (boundary, exact) => {
    // The mirror's duct is a quarter of one twice as wide, with solid on two sides.
    const [nx, nz, share] = boundary === 'sealed' ? [10, 14, 1] : [11, 15, 140 / 165];
    const file = image(`${boundary}.npy`, [nx, 5, nz], (x, _, z) => x < 10 && z < 14);
    const { value, error } = (await onLattice(file, { pore: 1, boundary, axis: 'y' })).permeability;
    expect(Math.abs(value[1][1] - share * exact)).toBeLessThan(error[1][1]);
    expect(error[1][1]).toBeLessThan(0.05 * exact);
  });

  test('lets nothing through between pores that touch at a corner', async () => {
    const twoSlits = (x, y) => y === 1 || y === 5;
    const withChain = (x, y) => twoSlits(x, y) || (x === 1 && y === 2) || (x === 2 && y === 3) || (x === 3 && y === 4);
    const { permeability, percolates } = await onLattice(image('chain.npy', [6, 7], withChain), {
      pore: 1,
      boundary: 'sealed',
    });
    expect([percolates, permeability.value[1][1]]).toEqual([[true, false], 0]);
  });
});

test('a run that is cut short says so', () => {
  const { status, stdout, stderr } = interstice(
    'cell',
    'cells/ellipse.json',
    '--method',
    'lbm',
    '--max-iterations',
    '10',
  );
  expect(status).toBe(3);
  expect(stdout).toMatch(/NOT CONVERGED/);
  expect(stderr).toMatch(/stopped short/);
});

test.each([{ interface: true }, { offset: 0.1 }, { refine: 2 }])('%o is refused by name', async (options) => {
  await expect(onLattice('cells/ellipse.json', options)).rejects.toThrow(
    `--${Object.keys(options)[0]} does not apply to --method lbm`,
  );
});

test('lattices that all stretch a slit alike agree, but the error covers the cube of that stretch', () => {
  const [strain, K] = [0.01, 0.02];
  const values = { permeability: emptyTensor() };
  values.permeability[0][0] = { value: K * (1 + strain) ** 3, solver: 0, grid: 0 };
  const results = [8, 4, 2, 1].map((spacing) => ({ spacing, strain, values }));
  const [[{ value, grid }]] = extrapolated(results, false).permeability;
  expect(grid).toBeGreaterThan(value - K);
  expect(grid).toBeLessThan(5 * (value - K));
});
