import { describe, expect, it } from 'vitest';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { REFERENCES } from '../plane-references.js';
import { exactConstants, grainsOf, picture, pictureConstants, prismConstants } from './grains.js';
import { SPHERE_BEDS } from './references.js';
import { draw, misfit } from './shapes.js';

describe('tilted ellipses', () => {
  const { offset, values: exact } = REFERENCES.find(({ cell }) => cell === 'ellipse');
  const grains = grainsOf('ellipse');

  it.each([
    ['in a picture', () => pictureConstants(grains, 200)],
    ['extruded', () => prismConstants(grains, offset, 0.05)],
  ])('give the 2D constants %s', { tags: ['slow'] }, async (_, solve) => {
    const { values, errors } = await solve();
    exact.forEach((value, i) => {
      expect(misfit(values[i], value)).toBeLessThan(0.02);
      expect(Math.abs(values[i] - value)).toBeLessThan(errors[i]);
    });
  });

  it('give the same constants in a 3D image, whichever way they run', async () => {
    const flat = picture(grains, 30);
    const { N, Ns, M } = (await solveImage(flat, { interface: true })).interface;
    for (const across of [0, 1]) {
      const isPore = (...point) => flat.pore[Math.floor(point[across]) + 30 * Math.floor(point[2])] === 1;
      const layer = (await solveImage(draw([3, 3, 30].with(across, 30), isPore), { interface: true })).interface;
      expect(misfit(layer.N.value[across][across], N.value)).toBeLessThan(0.002);
      expect(misfit(layer.Ns.value[across], Ns.value)).toBeLessThan(0.01);
      expect(misfit(layer.M.value[across][across], M.value[0])).toBeLessThan(0.01);
      expect(misfit(layer.M.value[across][2], M.value[1])).toBeLessThan(0.01);
      expect(layer.N.value[0][1]).toBeCloseTo(0, 4);
    }
  });
});

it(
  'meets the default tolerance over spheres on the first four grids, within its errors',
  { tags: ['slow'] },
  async () => {
    const { radius, constants } = SPHERE_BEDS[1];
    const cell = solidCell([1, 1, 1], [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius }]);
    const {
      converged,
      permeability,
      interface: layer,
      fields,
    } = await solveSolidCell(cell, { interface: true, fields: true });
    expect([converged, fields[0].shape]).toEqual([true, [32, 32, 32]]);
    [permeability, layer.N, layer.M].forEach(({ value, error }, k) => {
      expect(Math.abs(value[0][0] - constants[k])).toBeLessThan(error[0][0]);
    });
  },
);

it('turns the slip tensor with the fibres', { tags: ['slow'] }, async () => {
  const fibres = (size, axis) => solidCell(size, [{ shape: 'cylinder', center: [0.5, 0.5, 0.5], radius: 0.25, axis }]);
  const straight = (await solveSolidCell(fibres([1, 1, 1], [1, 0, 0]), { interface: true, tolerance: 0.1 })).interface;
  const diagonal = (
    await solveSolidCell(fibres([Math.SQRT2, Math.SQRT2, 1], [1, 1, 0]), { interface: true, tolerance: 0.1 })
  ).interface;
  for (const name of ['N', 'M']) {
    const [along, across] = [straight[name].value[0][0], straight[name].value[1][1]];
    const { value, error } = diagonal[name];
    expect(Math.abs(value[0][0] - (along + across) / 2)).toBeLessThan(error[0][0]);
    expect(Math.abs(value[0][1] - (along - across) / 2)).toBeLessThan(error[0][1]);
    expect(misfit(value[0][1], (along - across) / 2)).toBeLessThan(0.05);
  }
});

it('gives the slip length ln 2 / π of the conformal map along thin blades', async () => {
  const { N } = (
    await solveImage(
      draw([1, 60, 90], (_, y) => y > 1),
      { interface: true },
    )
  ).interface;
  // Blades that are one voxel thick slip a little less.
  expect(Math.abs(-N.value[0][0] - (60 * Math.LN2) / Math.PI)).toBeLessThan(1);
});

it('takes a bed that is not periodic as its mirror images', async () => {
  const whole = picture(grainsOf('circle'), 40);
  const half = draw([20, 20], (x, y) => whole.pore[Math.floor(x) + 40 * (20 + Math.floor(y))] === 1);
  const periodic = (await solveImage(whole, { interface: true })).interface;
  const { interface: mirrored, warnings } = await solveImage(half, { interface: true, boundary: 'mirror' });
  expect(Math.abs(mirrored.N.value - periodic.N.value)).toBeLessThan(periodic.N.error);
  expect([mirrored.Ns.value, mirrored.M.value[1], mirrored.M.error[1]]).toEqual([null, 0, -mirrored.M.value[0]]);
  expect(warnings.join()).toMatch('mirror images');
});

it('puts no slip on a flat wall, and raises the interface exactly', async () => {
  const plate = draw([6, 6, 8], (_x, _y, z) => z > 3);
  const { N, Ns, M } = (await solveImage(plate, { interface: true, offset: 2 })).interface;
  expect(N.value[0][0]).toBeCloseTo(-2, 4);
  expect(M.value[1][1]).toBeCloseTo(-2, 3);
  expect(Ns.value).toEqual([null, null]);
});

it('knows the slip over a crest that is cut flat to a fraction of a voxel', { tags: ['slow'] }, async () => {
  const posts = [{ shape: 'rectangle', center: [0.5, 0.75], size: [0.5, 0.5] }];
  const exact = exactConstants(posts).interface;
  const { N, M } = (await solveImage(picture(posts, 40), { boundary: 'periodic', interface: true })).interface;
  expect(Math.abs(N.value - 40 * exact.N.value)).toBeLessThan(N.error);
  expect(Math.abs(M.value[0] - 40 ** 2 * exact.M.value[0])).toBeLessThan(M.error[0]);
  expect(N.error).toBeLessThan(0.2);
});

it('takes the pressure jump from the pore that leads down, and not from a deep dead end beside it', async () => {
  const block = (left, right, bottom, top) => ({
    shape: 'rectangle',
    center: [(left + right) / 2, (bottom + top) / 2],
    size: [right - left, top - bottom],
  });
  const comb = [block(0.2, 0.3, 0.05, 0.95), block(0, 0.1, 0.05, 0.95), block(0.05, 0.25, 0.05, 0.15)];
  const grains = [...comb, block(0.4, 1.05, 0.05, 0.9)];
  const exact = exactConstants(grains, 0, 1e-2).interface;
  const { Ns, M } = (await solveImage(picture(grains, 40), { boundary: 'periodic', interface: true })).interface;
  expect(exact.Ns.error).toBeLessThan(Ns.error / 10);
  expect(Math.abs(Ns.value - exact.Ns.value)).toBeLessThan(Ns.error);
  expect(Math.abs(M.value[1] - 40 ** 2 * exact.M.value[1])).toBeLessThan(M.error[1]);
});
