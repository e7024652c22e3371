// Voxelised shapes whose smooth originals have a known permeability.
import type { PoreImage } from '../../src/geometry/pore-image.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { randomStream } from '../random.js';
import { exactConstants, picture, randomGrains } from './grains.js';
import { SPHERE_PACKS } from './references.js';
import { draw, ductFlux } from './shapes.js';

/** `K` is the permeability along x, in voxel². `size` lies between 0 and 1, and sets the number of voxels. */
type Family = (size: number, random: () => number, index: number) => { image: PoreImage; K: number };

export const FAMILIES: Record<string, Family> = {
  slits(size) {
    const width = Math.round(2 + 30 * size);
    return { image: draw([3, width + 2], (_, y) => y < width), K: width ** 3 / 12 / (width + 2) };
  },
  ducts(size, random) {
    const [a, b] = [size, size + random()].map((share) => Math.round(3 + 20 * share));
    return { image: draw([2, a + 1, b + 1], (_, y, z) => y < a && z < b), K: ductFlux(b, a) / (a + 1) / (b + 1) };
  },
  tubes(size, random) {
    const radius = 2 + 25 * size;
    const side = 2 * Math.ceil(radius) + 4;
    const [cy, cz] = [0, 1].map(() => side / 2 + random());
    const image = draw([2, side, side], (_, y, z) => Math.hypot(y - cy, z - cz) < radius);
    return { image, K: (Math.PI * radius ** 4) / 8 / side ** 2 };
  },
  'tilted slits'(size, random, index) {
    const [run, period, porosity, shift] = [1 + (index % 4), Math.round(8 + 40 * size), 0.3 + 0.5 * random(), random()];
    const image = draw([run * period, period], (x, y) => ((y - x / run + shift) / period + 2) % 1 < porosity);
    const cosineSquared = run ** 2 / (1 + run ** 2);
    return { image, K: (porosity * (porosity * period * cosineSquared) ** 2) / 12 };
  },
  spheres(size, random, index) {
    const { radius, K } = SPHERE_PACKS[index % SPHERE_PACKS.length];
    const side = Math.round(12 + 30 * size);
    const center = [0, 1, 2].map(() => 0.5 + ((index % 2) * random()) / side);
    const apart = (point: number[]) => point.map((x, axis) => x / side - center[axis]).map((d) => d - Math.round(d));
    return { image: draw([side, side, side], (...point) => Math.hypot(...apart(point)) > radius), K: K * side ** 2 };
  },
  'discs, ellipses and rectangles'(size, _, index) {
    const [grains, side] = [randomGrains(100 + index), Math.round(16 + 100 * size)];
    return { image: picture(grains, side), K: exactConstants(grains).permeability.value[0][0] * side ** 2 };
  },
};

/** The stated discretisation error over the true one, for `count` shapes of a family. */
export async function errorRatios(family: Family, count: number): Promise<number[]> {
  const random = randomStream(count);
  const ratios = [];
  for (let index = 0; index < count; index++) {
    const { image, K } = family(random(), random, index);
    const found = await solveImage(image, { boundary: 'periodic', axis: 0, tolerance: 1e-5 });
    ratios.push(found.discretisationError[0][0] / Math.abs(found.permeability.value[0][0] - K));
  }
  return ratios;
}

export function honesty(ratios: number[]): { covered: number; median: number } {
  const covered = ratios.filter((ratio) => ratio >= 1).length / ratios.length;
  return { covered, median: ratios.toSorted((a, b) => a - b)[ratios.length >> 1] };
}
