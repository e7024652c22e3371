import { describe, expect, it } from 'vitest';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { solveSolidCell } from '../../src/offline/voxel/solid.js';
import { SPHERE_PACKS } from './references.js';

describe('3D cells', () => {
  it.each(SPHERE_PACKS)('matches Zick and Homsy at c = $fraction', async ({ fraction, radius, K }) => {
    const cell = solidCell([1, 1, 1], [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius }]);
    const { permeability, porosity, converged } = await solveSolidCell(cell, { axis: 0 });
    expect(converged).toBe(true);
    expect(porosity).toBeCloseTo(1 - fraction, 4);
    expect(Math.abs(permeability.value[0][0] / K - 1)).toBeLessThan(0.01);
  });
});
