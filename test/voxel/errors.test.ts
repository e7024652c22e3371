import { describe, expect, it } from 'vitest';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { REFERENCES } from '../plane-references.js';
import { exactConstants, grainsOf, picture } from './grains.js';
import { IMAGE_FAMILIES, IMAGE_SOLVERS, coverageOf, errorRatios } from './known-images.js';
import { draw, ductFlux, misfit } from './shapes.js';

describe.each(['staggered', 'lbm'] as const)('the stated error of an image, by the %s method', (method) => {
  // Each family leans on another part of the estimate: tips, steps, the rounding of flat walls, and the truncation.
  it.each([
    ['triangles', 32],
    ['four-pointed stars', 32],
    ['tilted slits', 20],
    ['upright rectangles', 32],
    ['ducts', 8],
  ])('covers the true one on %s, and is not far above it', async (name, size) => {
    const family = IMAGE_FAMILIES.find((candidate) => candidate.name === name);
    const { covered, median } = coverageOf(
      await errorRatios({ ...family, sizes: [size], count: Math.min(family.count, 20) }, method),
    );
    expect(covered).toBeGreaterThanOrEqual(0.9);
    expect(median).toBeLessThan(5);
  });

  it('is the same however a pointed 3D grain is turned onto the axes', async () => {
    const isPore = (a, b, c) =>
      Math.abs(a - 4.2) / 3.9 + Math.abs(b - 5.3 + 0.3 * (a - 4)) / 4.4 + Math.abs(c - 5.6) / 2.7 > 1;
    const turned = [
      draw([9, 10, 11], (x, y, z) => isPore(x, y, z)),
      draw([11, 9, 10], (x, y, z) => isPore(y, z, 11 - x)),
      draw([10, 11, 9], (x, y, z) => isPore(9 - z, x, y)),
    ];
    const errors = [];
    for (const [axis, image] of turned.entries()) {
      const { discretisationError } = await IMAGE_SOLVERS[method](image, { boundary: 'periodic', axis, threads: 1 });
      errors.push(discretisationError[axis][axis]);
    }
    // The staggered grid takes the velocity along an edge on one side of its voxel, so a reflection changes a little.
    for (const error of errors) expect(misfit(error, errors[0])).toBeLessThan(0.05);
  });
});

it('covers the error at the tips of a sheet that is one voxel thick', async () => {
  const sheet = [{ shape: 'rectangle', center: [0.475, 0.5], size: [0.05, 0.9] }];
  const exact = exactConstants(sheet, 0, 1e-2).permeability.value[0][0] * 20 ** 2;
  const { value, error } = (await solveImage(picture(sheet, 20), { boundary: 'periodic', axis: 0 })).permeability;
  expect(Math.abs(value[0][0] - exact)).toBeLessThan(error[0][0]);
});

describe('refinement', () => {
  async function refined(image, refine) {
    const { permeability, warnings } = await solveImage(image, { axis: 0, refine });
    return { K: permeability.value[0][0], error: permeability.error[0][0], warnings: warnings.join() };
  }

  it('removes the error of a coarse duct', async () => {
    const exact = ductFlux(8, 6) / 63;
    const { K, error, warnings } = await refined(
      draw([2, 9, 7], (_, y, z) => y < 8 && z < 6),
      2,
    );
    expect(misfit(K, exact)).toBeLessThan(0.005);
    expect(Math.abs(K - exact)).toBeLessThan(error);
    expect(warnings).not.toMatch('--refine');
  });

  it('narrows the error of a square drawn along the grid', { tags: ['slow'] }, async () => {
    const square = [{ shape: 'rectangle', center: [0.5, 0.5], size: [0.5, 0.5] }];
    const exact = exactConstants(square).permeability.value[0][0] * 20 ** 2;
    const plain = await refined(picture(square, 20), 1);
    for (const refine of [2, 3]) {
      const { K, error } = await refined(picture(square, 20), refine);
      expect(Math.abs(K - exact)).toBeLessThan(Math.min(error, Math.abs(plain.K - exact) / 4));
      expect(error).toBeLessThan(plain.error / 3);
    }
  });

  it('keeps the smooth wall behind a staircase within the error', async () => {
    const { K, error, warnings } = await refined(picture(grainsOf('circle'), 32), 3);
    expect(Math.abs(K - REFERENCES[0].values[0] * 32 ** 2)).toBeLessThan(error);
    expect(warnings).toMatch('voxels as they stand');
  });
});
