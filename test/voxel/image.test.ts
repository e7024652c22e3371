import { describe, expect, it } from 'vitest';
import { solveImage } from '../../src/offline/voxel/image.js';
import { draw, ductFlux } from './shapes.js';

const misfit = (value, exact) => Math.abs(value / exact - 1);

describe('flows with a formula', () => {
  it.each(['periodic', 'sealed', 'mirror'] as const)('averages a slit over the whole %s sample', async (boundary) => {
    const slit = draw([7, 22], (_, y) => y > 1 && y < 21);
    const { permeability, throatWidth } = await solveImage(slit, { boundary });
    const exact = (20 / 22) * (20 ** 2 / 12);
    expect(misfit(permeability.value[0][0], exact)).toBeLessThan(0.01);
    expect(Math.abs(permeability.value[0][0] - exact)).toBeLessThan(permeability.error[0][0]);
    expect(throatWidth).toBeCloseTo(20, 0);
  });

  it.each([0, 1, 2])('finds a duct along axis %i', async (axis) => {
    const size = [3, 44, 26].map((_, i, sizes) => sizes[(i + 3 - axis) % 3]);
    const duct = draw(size, (...point) => point[(axis + 1) % 3] < 40 && point[(axis + 2) % 3] < 24);
    const { permeability, percolates } = await solveImage(duct);
    expect(misfit(permeability.value[axis][axis], ductFlux(40, 24) / (44 * 26))).toBeLessThan(0.01);
    expect(percolates).toEqual([0, 1, 2].map((other) => other === axis));
  });

  it('follows Poiseuille in a tube', async () => {
    const tube = draw([54, 54, 6], (x, y) => Math.hypot(x - 27, y - 27) < 25);
    const { permeability } = await solveImage(tube);
    expect(misfit(permeability.value[2][2], (Math.PI * 25 ** 4) / 8 / 54 ** 2)).toBeLessThan(0.01);
  });
});
