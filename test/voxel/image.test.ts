import { describe, expect, it } from 'vitest';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { picture } from './grains.js';
import { draw, ductFlux, misfit, syntheticRock } from './shapes.js';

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

describe('boundaries', () => {
  it('gives a mirrored sample the permeability of its periodic reflections', async () => {
    const { pore } = syntheticRock(24, 0.5);
    const fold = (x) => Math.floor(Math.min(x, 48 - x));
    const isPore = (x, y, z) => pore[fold(x) + 24 * (fold(y) + 24 * fold(z))] === 1;
    const part = await solveImage(draw([24, 24, 24], isPore), { boundary: 'mirror', tolerance: 1e-5 });
    const whole = await solveImage(draw([48, 48, 48], isPore), { tolerance: 1e-5 });
    expect(whole.boundary).toBe('periodic');
    for (const axis of [0, 1, 2]) {
      expect(misfit(part.permeability.value[axis][axis], whole.permeability.value[axis][axis])).toBeLessThan(1e-4);
    }
  });

  it('seals a sample whose faces do not match, and gives the diagonal only', async () => {
    const { boundary, permeability } = await solveImage(syntheticRock(30, 0.4));
    expect(boundary).toBe('sealed');
    expect(permeability.value[0]).toEqual([expect.any(Number), null, null]);
  });

  it('lets a tilted slit carry flow along itself alone', async () => {
    const slit = draw([120, 60], (x, y) => (y - x / 2 + 60) % 60 < 40);
    const [[xx, xy], [, yy]] = (await solveImage(slit)).permeability.value;
    expect(xy / xx).toBeCloseTo(1 / 2, 2);
    expect(yy / xx).toBeCloseTo(1 / 4, 2);
  });

  it('finds no periodic path in a pore that touches both faces but misses its own copy', async () => {
    const bend = draw(
      [12, 12],
      (x, y) => (x < 7 && y > 1 && y < 4) || (x > 5 && y > 7 && y < 10) || (x > 5 && x < 7 && y > 1 && y < 10),
    );
    expect((await solveImage(bend, { boundary: 'periodic' })).permeability.value[0][0]).toBe(0);
    expect((await solveImage(bend, { boundary: 'sealed' })).permeability.value[0][0]).toBeGreaterThan(0);
  });
});

describe('the solver', () => {
  const rock = syntheticRock(64, 0.25);

  it('gives the same digits on any number of threads', async () => {
    const one = await solveImage(rock, { axis: 2, threads: 1 });
    expect(await solveImage(rock, { axis: 2, threads: 2 })).toEqual(one);
  });

  it('states an error that covers what more steps remove, and needs few', async () => {
    const errors = [];
    const loose = await solveImage(rock, { axis: 0, onProgress: ({ error }) => errors.push(error) });
    const K = (await solveImage(rock, { axis: 0, tolerance: 1e-6 })).permeability.value[0][0];
    expect(Math.abs(loose.permeability.value[0][0] - K)).toBeLessThan(loose.solverError[0][0]);
    expect(loose.solverError[0][0]).toBeLessThan(1e-3 * K);
    expect(loose.iterations).toBeLessThan(30);
    expect(errors).toHaveLength(loose.iterations + 1);
  });

  it('owns up to the end of single precision', async () => {
    const { converged, warnings, permeability, solverError } = await solveImage(
      draw([5, 301], (_, y) => y < 300),
      { tolerance: 1e-10 },
    );
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch('single precision');
    // The scheme's own solution in a slit is the parabola plus 1/8.
    expect(Math.abs(permeability.value[0][0] - (300 ** 3 / 12 + 300 / 6) / 301)).toBeLessThan(solverError[0][0]);
  });

  it('refuses a refinement that cannot fit before it solves anything', async () => {
    const onProgress = () => expect.unreachable();
    await expect(solveImage(rock, { refine: 90, onProgress })).rejects.toThrow(
      /needs about [\d.]+ GiB.*lower --refine/,
    );
  });
});

describe('fields', () => {
  it('hold the parabola and the falling pressure of a slit', async () => {
    const slit = draw([10, 22], (_, y) => y > 1 && y < 21);
    const [field] = (await solveImage(slit, { boundary: 'sealed', axis: 0, fields: true, tolerance: 1e-6 })).fields;
    for (const [x, y] of [
      [0, 5],
      [4, 10],
      [9, 17],
    ]) {
      expect(field.velocity[3 * (x + 10 * y)]).toBeCloseTo(((y - 0.5) * (20.5 - y)) / 2 + 1 / 8, 1);
      expect(field.pressure[x + 10 * y]).toBeCloseTo(9.5 - x, 1);
    }
  });

  it('average to the columns of K', async () => {
    const image = picture([{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 30 }], 40);
    const { fields, permeability } = await solveImage(image, { fields: true, tolerance: 1e-6 });
    expect(fields.map(({ axis }) => axis)).toEqual([0, 1]);
    for (const { axis, velocity } of fields) {
      for (const i of [0, 1]) {
        const mean = velocity.reduce((sum, u, index) => (index % 3 === i ? sum + u : sum), 0) / 40 ** 2;
        expect(misfit(mean, permeability.value[i][axis])).toBeLessThan(5e-3);
      }
    }
  });
});
