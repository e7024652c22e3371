import { describe, expect, it } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { DRAGS } from '../plane-references.js';
import { SPHERE_PACKS } from './references.js';
import { ductFlux, misfit } from './shapes.js';

const center = [0.5, 0.5, 0.5];
const box = (...size) => ({ shape: 'box', center, size });
const fibre = (radius, axis) => ({ shape: 'cylinder', center, radius, axis });
const solve = (shapes, options = {}, size = [1, 1, 1]) => solveSolidCell(solidCell(size, shapes), options);

/** Kxx is within 1% of the exact value, and within its own error. */
async function expectAlongX(exact, shapes, options = {}, size = undefined) {
  const result = await solve(shapes, { axis: 0, ...options }, size);
  const { value, error } = result.permeability;
  expect(result.converged).toBe(true);
  expect(misfit(value[0][0], exact)).toBeLessThan(0.01);
  expect(Math.abs(value[0][0] - exact)).toBeLessThan(error[0][0]);
  return result;
}

describe('cells with a known answer', () => {
  it.each([0, 2, 5].map((row) => SPHERE_PACKS[row]))(
    'Zick and Homsy at c = $fraction',
    async ({ fraction, radius, K }) => {
      const { porosity } = await expectAlongX(K, [{ shape: 'sphere', center, radius }]);
      expect(porosity).toBeCloseTo(1 - fraction, 4);
    },
  );

  it('spheres in a cell that is no cube, in any unit', async () => {
    const { radius, K } = SPHERE_PACKS[2];
    const spheres = [13, 113].map((y) => ({ shape: 'sphere', center: [0, y, 71], radius: 100 * radius }));
    await expectAlongX(K * 100 ** 2, spheres, {}, [100, 200, 100]);
  });

  it('a duct whose walls lie between the grid lines', async () => {
    await expectAlongX(ductFlux(0.71, 0.57), [box(1, 1, 0.43), box(1, 0.29, 1)]);
  });

  it('a slit that the first grids shut', async () => {
    await expectAlongX(0.03 ** 3 / 12, [{ ...box(1, 1, 0.97), center: [0, 0, 0.21] }]);
  });

  it('a fibre that the first grids miss, by Hasimoto (1959)', async () => {
    const fraction = Math.PI * 0.004 ** 2;
    await expectAlongX((-Math.log(fraction) / 2 - 0.738 + fraction) / (4 * Math.PI), [fibre(0.004, [0, 0, 1])]);
  });

  it('a tighter tolerance', async () => {
    const exact = 1 / DRAGS.square[2];
    const { permeability } = await expectAlongX(exact, [fibre(Math.sqrt(0.2 / Math.PI), [0, 1, 0])], {
      tolerance: 1e-3,
    });
    expect(permeability.error[0][0]).toBeLessThan(1e-3 * exact);
  });
});

describe('shut pores', () => {
  it('lets nothing through a sheet that is thinner than a voxel', async () => {
    const { permeability, percolates, warnings } = await solve([box(1, 1, 0.0005)], { axis: 2 });
    expect(permeability.value[2][2]).toBe(0);
    expect(percolates).toEqual([true, true, false]);
    expect(warnings.join()).toMatch(/No pore path wider than [\d.]+ crosses the cell along z/);
  });

  it('gives a cell that is all solid no permeability', async () => {
    const { porosity, permeability } = await solve([box(1, 1, 1)]);
    expect([porosity, ...permeability.value.flat()]).toEqual(new Array(10).fill(0));
  });

  it('leaves a cavity out of the connected porosity', async () => {
    const walls = [0, 1, 2].flatMap((axis) =>
      [0.3, 0.7].map((place) => ({ ...box(...[0.5, 0.5, 0.5].with(axis, 0.1)), center: center.with(axis, place) })),
    );
    const { porosity, connectedPorosity } = await solve(walls, { axis: 0, tolerance: 0.2 });
    expect(porosity).toBeCloseTo(1 - 0.5 ** 3 + 0.3 ** 3, 3);
    expect(connectedPorosity).toBeCloseTo(1 - 0.5 ** 3, 3);
  });

  it('marks a passage that no grid resolves as not converged', async () => {
    const { converged, warnings } = await solve([box(1, 1, 0.998)], { axis: 0 });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch('The finest grid that fits');
  });
});

describe('a tolerance that no grid can meet', () => {
  const { radius, K } = SPHERE_PACKS[0];
  const sphere = { shape: 'sphere', center, radius };

  it.each([
    ['would leave', [sphere], { tolerance: 1e-4 }],
    ['too coarse as well', [sphere, { shape: 'sphere', center: [0.1, 0.1, 0.1], radius: 1e-3 }], { tolerance: 0.5 }],
    ['the solver fell short', [sphere], { maxIterations: 2 }],
  ])('is given up on a coarse grid: %s', async (reason, shapes, options) => {
    const { converged, warnings, permeability } = await solve(shapes, { axis: 0, ...options });
    expect(converged).toBe(false);
    expect(warnings.at(-1)).toMatch(new RegExp(`A grid of 64×64×64 voxels .*${reason}`));
    expect(Math.abs(permeability.value[0][0] - K)).toBeLessThan(permeability.error[0][0]);
  });
});

it('covers the error of a tilted plate that the grids thicken', { tags: ['slow'] }, async () => {
  const { permeability: exact } = await computeCell(
    { solids: [{ shape: 'rectangle', center: [0.43, 0.52], size: [0.8, 0.004], angle: 11 }] },
    { tol: 1e-3 },
  );
  const plate = { shape: 'box', center: [0.43, 0.52, 0.1], size: [0.8, 0.004, 0.5], angle: 11 };
  const { value, error } = (await solve([plate], { axis: 1, tolerance: 0.03 }, [1, 1, 0.25])).permeability;
  expect(Math.abs(value[1][1] - exact.value[1][1])).toBeLessThan(error[1][1]);
});
