import { describe, expect, test } from 'vitest';
import { computeCell } from '../../src/index.js';
import { cylinderArray, DRAGS, listed, NAMES, REFERENCES, SOLID_FRACTIONS } from '../plane-references.js';

describe.each(REFERENCES)('$cell', ({ cell, offset, values, uncertainties }) => {
  const tolerances = cell === 'square' ? [1e-3, 1e-5] : [1e-3, undefined];
  test.each(cell === 'ellipse' ? [...tolerances, 1e-9] : tolerances)('meets the tolerance %s honestly', async (tol) => {
    const result = await computeCell(`cells/${cell}.json`, { offset, tol });
    const [ours, estimates] = [listed(result, 'value'), listed(result, 'error')];
    expect(result.converged).toBe(true);
    NAMES.forEach((name, i) => {
      const error = Math.abs(ours[i] - values[i]);
      expect(error, name).toBeLessThanOrEqual((tol ?? 1e-6) * Math.abs(values[i]));
      expect(estimates[i], name).toBeGreaterThanOrEqual(error - uncertainties[i]);
      expect(estimates[i], name).toBeLessThanOrEqual(100 * Math.max(error, uncertainties[i]));
    });
  });
});

test.each([
  ['square', 0],
  ['square', 8],
  ['hexagonal', 7],
])('the drag on a %s array of cylinders (%i)', async (lattice, i) => {
  const { cell, areaPerCylinder } = cylinderArray(lattice, SOLID_FRACTIONS[i]);
  const { porosity, permeability } = await computeCell(cell);
  expect(Math.abs(areaPerCylinder / permeability.value[0][0] / DRAGS[lattice][i] - 1)).toBeLessThan(1e-6);
  expect(porosity).toBeCloseTo(1 - SOLID_FRACTIONS[i], 12);
});
