import { describe, expect, it } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import type { Estimate } from '../../src/offline/coefficients.js';
import { cellTable } from '../../src/report/tables/cell.js';
import { randomStream } from '../random.js';
import { entryOf, picture, solvePicture } from './pictures.js';
import { ductFlux, misfit } from './shapes.js';

/** The stated error covers the true one, and is at most this fraction of the value. */
function expectCovered({ value, error }: Estimate, exact: number, mostError: number): void {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(mostError * Math.abs(exact));
}

const circle = (n: number) => picture([n, n], (x, y) => Math.hypot(x - n / 2, y - n / 2) < n / 4);
/** The ellipse of 0.4 × 0.2 at 45°, in the unit square. */
const isInEllipse = (x: number, y: number) => ((x + y - 1) / 0.4) ** 2 + ((y - x) / 0.2) ** 2 < 2;
/** Layers across y of the values 0, 1 and 2, which are 4, 6 and 10 voxels thick. */
const layerAt = (y: number) => (y < 4 ? 0 : y < 10 ? 1 : 2);

describe('conduction through an image', () => {
  // The values of the ellipse and the circle are by the method of fundamental solutions.
  it.each([
    [[56, 56], undefined],
    [[72, 48], '2um,3um'],
  ])('gives a picture of %j the coefficients of its ellipse', async ([nx, ny], voxel) => {
    const image = picture([nx, ny], (x, y) => isInEllipse(x / nx, y / ny));
    const options = { diffusion: true, conductivity: 'pore=1,solid=10', axial: true, morphology: true };
    const result = await solvePicture(image, { voxel, ...options });
    expectCovered(entryOf(result.diffusivity, 1), 0.5747326733, 0.05);
    expectCovered(entryOf(result.diffusivity, 0, 1), 0.0993608725, 0.15);
    expectCovered(entryOf(result.conductivity, 0), 1.5698794321, 0.03);
    expectCovered(result.axialPermeability, 0.02613485804 * nx ** 2, 0.08);
    expectCovered(result.morphology.specificSurface, 1.93769 / nx, 0.04);
    expect(cellTable(result)).toMatch(/formation factor[^]*wall area/);
  });

  it.each([
    { boundary: 'periodic' },
    { boundary: 'sealed', bin: 2 },
    { boundary: 'mirror', denoise: true, refine: 2 },
    { porous: '2=0.1' },
  ] as const)('gives three layers their Wiener bounds with %j', async (options) => {
    const image = picture([6, 20, 8], (_, y) => layerAt(y));
    const { conductivity, converged } = await solvePicture(image, {
      conductivity: 'pore=2e-3,1=2e3,solid=1',
      ...options,
    });
    expect(converged).toBe(true);
    expectCovered(entryOf(conductivity, 2), 0.2 * 2e-3 + 0.3 * 2e3 + 0.5, 2e-3);
    const inSeries = 1 / (0.2 / 2e-3 + 0.3 / 2e3 + 0.5);
    expectCovered(entryOf(conductivity, 1), inSeries, 5e-3);
    expect(misfit(conductivity.value[1][1], inSeries)).toBeLessThan(1e-3);
  });

  it.each([1, 2, 3])('keeps Keller’s identity and the Wiener bounds for random discs, seed %d', async (seed) => {
    const random = randomStream(seed);
    const discs = Array.from({ length: 5 }, () => [8 + 32 * random(), 8 + 32 * random(), 4 + 3 * random()]);
    const image = picture([48, 48], (x, y) => discs.some(([a, b, r]) => Math.hypot(x - a, y - b) < r));
    const ratio = 10 ** (1 + random());
    const solve = (conductivity: Record<string, number>) => solvePicture(image, { conductivity, boundary: 'sealed' });
    const [one, other] = [await solve({ pore: 1, solid: ratio }), await solve({ pore: ratio, solid: 1 })];
    const [a, b] = [entryOf(one.conductivity, 0), entryOf(other.conductivity, 1)];
    expectCovered({ value: a.value * b.value, error: a.error * b.value + b.error * a.value }, ratio, 0.3);
    expect(a.value).toBeGreaterThan(1 / (one.porosity + (1 - one.porosity) / ratio));
    expect(a.value).toBeLessThan(one.porosity + (1 - one.porosity) * ratio);
  });

  it('covers the contacts of a chequerboard, which voxels cannot resolve', async () => {
    const { conductivity, warnings } = await solvePicture(
      picture([32, 32], (x, y) => x < 16 !== y < 16),
      { conductivity: 'pore=1,solid=1000' },
    );
    expectCovered(entryOf(conductivity, 0), Math.sqrt(1000), 1.2);
    expect(warnings.join()).toMatch(/What limits the conductivity/);
  });

  it('takes what is masked as neither solid nor wall', async () => {
    // A core along z, whose outline is 9, holds a straight duct of 6 × 4 voxels.
    const isInCore = (x: number, y: number) => Math.hypot(x - 12, y - 12) < 12;
    const image = picture([24, 24, 10], (x, y) => (isInCore(x, y) ? Math.abs(x - 11) > 3 || Math.abs(y - 13) > 2 : 9));
    const options = { diffusion: true, conductivity: '0=5,1=2', morphology: true, peclet: [0], reynolds: [1] };
    const result = await solvePicture(image, { mask: 9, boundary: 'sealed', ...options });
    const { porosity, morphology } = result;
    expect(porosity).toBeCloseTo(24 / (144 * Math.PI), 2);
    expect(result.tortuosity.value).toEqual([null, null, expect.closeTo(1, 5)]);
    expect(result.conductivity.value[2][2]).toBeCloseTo(2 + 3 * porosity, 4);
    expect(result.dispersion[0].value[2][2]).toBeCloseTo(porosity, 5);
    expect(misfit(result.inertia.points[0].permeability.value, result.permeability.value[2][2])).toBeLessThan(1e-3);
    expect(morphology.specificSurface.value).toBeCloseTo((20 / 24) * porosity, 6);
    expect(morphology.porosityProfiles[2]).toEqual(Array(10).fill(expect.closeTo(porosity, 9)));
  });

  it('gives a duct its axial flow', async () => {
    const { axialPermeability } = await solvePicture(
      picture([40, 30], (x, y) => x > 32 || y > 20),
      { axial: true },
    );
    expect(misfit(axialPermeability.value, ductFlux(32, 20) / 1200)).toBeLessThan(0.01);
  });

  it.each([
    [{ conductivity: 'pore=1,1=2' }, /some solid voxels have none/],
    [{ conductivity: 'solid=1' }, /some pore voxels have none/],
    [{ conductivity: 'pore=1,0..1=2,solid=1' }, /overlaps "pore"/],
    [{ conductivity: 'pore=1,quartz=2' }, /"quartz" is no phase/],
    [{ conductivity: 'pore=1e-9,solid=1' }, /differ by a factor/],
    [{ diffusion: true, porous: '2=0.1' }, /--diffusion: it is not computed for an image with --porous/],
    [{ reynolds: true, depth: 5 }, /--reynolds: it is not computed for an image with --depth/],
    [{ peclet: true, axis: 'y' as const }, /no flux can pass along y. Give --axis x/],
  ])('refuses %j', async (options, message) => {
    await expect(
      solvePicture(
        picture([6, 20], (_, y) => layerAt(y)),
        options,
      ),
    ).rejects.toThrow(message);
  });
});

describe('dispersion and inertia in an image', () => {
  it.each(['periodic', 'sealed'] as const)('follows Taylor and Aris in a %s slit', async (boundary) => {
    const image = picture([30, 5], (x) => x < 2 || x > 26);
    const { dispersion } = await solvePicture(image, { boundary, axis: 'y', peclet: [40], grain: 30 });
    // U h = q × 30, since both are the flow through the slit.
    expectCovered(entryOf(dispersion[0], 1), 0.8 * (1 + 40 ** 2 / 210), 0.03);
    expect(misfit(dispersion[0].value[1][1], 0.8 * (1 + 40 ** 2 / 210))).toBeLessThan(0.01);
    expect(dispersion[0].value[0][0]).toBe(0);
  });

  it('follows Taylor and Aris in a tube', async () => {
    const image = picture([2, 98, 98], (_, y, z) => Math.hypot(y - 48.8, z - 49.1) > 48);
    const { dispersion, porosity } = await solvePicture(image, { peclet: [20], grain: 48 });
    const exact = porosity * (1 + (20 / porosity) ** 2 / 48);
    expectCovered(entryOf(dispersion[0], 0), exact, 0.05);
    expect(misfit(dispersion[0].value[0][0], exact)).toBeLessThan(0.01);
  });

  // The values are by finite elements in FreeFEM. A mirror image of this cell is the same cell.
  it.each(['periodic', 'mirror'] as const)('gives a %s picture the values of its circle', async (boundary) => {
    const { dispersion, inertia } = await solvePicture(circle(40), {
      boundary,
      peclet: [10, 100],
      reynolds: [50],
      grain: 40,
    });
    expectCovered(entryOf(dispersion[0], 0), 1.8475, 0.12);
    expectCovered(entryOf(dispersion[1], 0), 74.36, 0.15);
    expectCovered(entryOf(dispersion[1], 1), 0.9574, 0.08);
    expectCovered(inertia.points[0].permeability, 0.017019 * 40 ** 2, 0.06);
    expect(misfit(inertia.points[0].permeability.value / inertia.darcy.value, 0.017019 / 0.019901)).toBeLessThan(0.01);
    expectCovered(inertia.forchheimer, (1 / 0.017019 - 1 / 0.019901) / 50 / 40, 0.25);
  });

  it('gives a fibre the same along z, across slabs of unequal voxels', { tags: ['slow'] }, async () => {
    const image = picture([14, 48, 32], (_, y, z) => Math.hypot(y / 48 - 0.5, z / 32 - 0.5) < 0.25);
    const options = { voxel: '2um,2um,3um', axis: 'z', peclet: [10], reynolds: [50], grain: '96um' } as const;
    const { dispersion, inertia, porosity } = await solvePicture(image, options);
    expectCovered(entryOf(dispersion[0], 2), 1.8475, 0.15);
    expectCovered(entryOf(dispersion[0], 1), 0.73457, 0.08);
    expect(dispersion[0].value[0][0]).toBeCloseTo(porosity, 4);
    expect(misfit(inertia.points[0].permeability.value / inertia.darcy.value, 0.017019 / 0.019901)).toBeLessThan(0.01);
  });

  it('holds the whole flux where K is oblique', async () => {
    const image = picture([32, 32], (x, y) => isInEllipse(x / 32, y / 32));
    const { inertia, permeability } = await solvePicture(image, { reynolds: [0.01] });
    const [[xx, xy], [, yy]] = permeability.value;
    expect(misfit(inertia.darcy.value, xx - xy ** 2 / yy)).toBeLessThan(1e-3);
  });

  it('says that a fast flow does not become steady', { tags: ['slow'] }, async () => {
    const { inertia, converged, warnings } = await solvePicture(circle(20), { reynolds: [10, 5000], grain: 20 });
    expect(inertia.points.map(({ permeability }) => permeability.value)).toEqual([expect.any(Number), null]);
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/does not become steady at Re 5000/);
  });
});

describe('3D shapes', () => {
  it('follows the multipole values for an array of spheres', { tags: ['slow'] }, async () => {
    const radius = Math.cbrt((3 * 0.4) / (4 * Math.PI));
    const cell = { solids: [{ shape: 'sphere', center: [0.3, 0.55, 0.9], radius }] } as const;
    const result = await computeCell(cell as never, {
      axis: 'z',
      diffusion: true,
      conductivity: 'pore=1,solid=1e6',
      threads: 1,
    });
    expectCovered(entryOf(result.diffusivity, 2), 0.4901, 0.01);
    // This one is known to three digits, so its own rounding adds to the error.
    const { value, error } = entryOf(result.conductivity, 2);
    expectCovered({ value, error: error + 0.005 }, 3.26, 0.01);
  });

  it('lays later shapes on top, and measures a slit', { tags: ['slow'] }, async () => {
    const layer = (y: number, thickness: number) => ({ shape: 'box', center: [0.5, y, 0.5], size: [1, thickness, 1] });
    const cell = {
      solids: [
        { ...layer(0.43, 0.37), phase: 'clay' },
        { ...layer(0.4, 0.11), conductivity: 50 },
      ],
    };
    const result = await computeCell(cell as never, {
      conductivity: 'pore=1,clay=7',
      peclet: [50],
      morphology: true,
      threads: 1,
    });
    expectCovered(entryOf(result.conductivity, 0), 0.63 + 0.26 * 7 + 0.11 * 50, 1e-3);
    expectCovered(entryOf(result.conductivity, 1), 1 / (0.63 + 0.26 / 7 + 0.11 / 50), 1e-3);
    expectCovered(entryOf(result.dispersion[0], 0), 0.63 * (1 + 50 ** 2 / 210), 0.01);
    expectCovered(result.morphology.specificSurface, 2, 1e-3);
    expectCovered(result.morphology.poreSizes.d50, 0.63, 0.06);
    expect([20, 40, 61].map((slice) => result.morphology.porosityProfiles[1][slice])).toEqual(
      [1, 0, 0.5].map((value) => expect.closeTo(value, 6)),
    );
  });
});

describe('morphology', () => {
  it('gives a round pore its area and its diameter', async () => {
    const image = picture([34, 30, 32], (x, y, z) => Math.hypot(x - 16.3, y - 14.9, z - 17.2) > 12);
    const { specificSurface, poreSizes } = (await solvePicture(image, { morphology: true })).morphology;
    expectCovered(specificSurface, (4 * Math.PI * 144) / (34 * 30 * 32), 0.03);
    expectCovered(poreSizes.d50, 24, 0.12);
  });

  it('gives oblique sheets their area', async () => {
    // Planes with the normal (1, 2, 3) meet the cube's period of 24 in 2 √14 / 24 of wall for each volume.
    const image = picture([24, 24, 24], (x, y, z) => (x + 2 * y + 3 * z) % 24 < 6);
    const { specificSurface } = (await solvePicture(image, { morphology: true, axis: 'x' })).morphology;
    expect(misfit(specificSurface.value, Math.sqrt(14) / 12)).toBeLessThan(0.01);
  });

  it('measures 2D shapes that overlap and cross the edges', { tags: ['slow'] }, async () => {
    const solids = [0.9, 1.1].map((x) => ({ shape: 'circle', center: [x, 0.3], radius: 0.2 }));
    const { morphology } = await computeCell({ size: [1, 0.8], solids } as never, { morphology: true, tol: 1e-2 });
    expectCovered(morphology.specificSurface, (2 * (4 / 3) * Math.PI * 0.2) / 0.8, 1e-8);
    // The largest disc touches four grains, whose centres form a square of side 0.8.
    expectCovered(morphology.poreSizes.d90, 0.8 * Math.SQRT2 - 0.4, 0.02);
    expect(morphology.porosityProfiles[0][50]).toBe(1);
    expect(morphology.porosityProfiles[0][10]).toBeCloseTo(0.5, 2);
  });
});
