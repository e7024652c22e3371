// Images of shapes whose permeability is known, in families. Some serve to fit the error estimate, and the others test it.
import { readFileSync } from 'node:fs';
import { type Grain, grainOf } from '../../src/geometry/plane/cell.js';
import { Ellipse } from '../../src/geometry/plane/curves.js';
import type { Point } from '../../src/geometry/plane/point.js';
import type { PoreImage } from '../../src/geometry/pore-image.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { imagePermeability } from '../../src/pore/lattice/cell/image.js';
import { type Between, type GrainFamily, GRAIN_FAMILIES, grainsIn, seededBetween } from './grain-families.js';
import { SPHERE_PACKS } from './references.js';
import { draw, ductFlux } from './shapes.js';

/** K₁₁ and K₂₂ of the first cells of each family of grains, by the finite elements of 2D shapes. */
export const GRAIN_PERMEABILITIES = new URL('grain-permeabilities.json', import.meta.url);
export const CELLS_PER_FAMILY = 12;
const LATTICE_VOXELS = 30_000;

export const IMAGE_SOLVERS = { staggered: solveImage, lbm: imagePermeability };
export type ImageMethod = keyof typeof IMAGE_SOLVERS;

/** A periodic image, with the permeability along x of the shapes that it shows, in voxel². */
export interface KnownImage {
  image: PoreImage;
  K: number;
}

export interface ImageFamily {
  name: string;
  /** Whether the weights of the estimate are fitted to it. */
  isFitted: boolean;
  /** Voxels along a period, or across a passage. */
  sizes: number[];
  /** The images of each size. */
  count: number;
  draw(size: number, index: number, between: Between): KnownImage;
}

function holds(grain: Grain, point: Point): boolean {
  return grain instanceof Ellipse ? grain.signedDistance(point) < 0 : grain.contains(point);
}

/** A 2D cell at a random shift, as a test for pore at any point of the plane. Odd indices swap the axes of a cell. */
function shiftedCell(family: GrainFamily, index: number, between: Between) {
  const [cell, axis] = [Math.floor(index / 2) % CELLS_PER_FAMILY, index % 2];
  const grains = grainsIn(family, cell).map((shape) => grainOf(shape, 0));
  const shift = [between(0, 1), between(0, 1)];
  function isPore(x: number, y: number): boolean {
    const [a, b] = [(x + shift[0]) % 1, (y + shift[1]) % 1];
    return !grains.some((grain) => holds(grain, axis === 0 ? [a, b] : [b, a]));
  }
  return { isPore, K: JSON.parse(readFileSync(GRAIN_PERMEABILITIES, 'utf8'))[family][cell][axis] as number };
}

const FITTED_GRAINS: GrainFamily[] = [
  'discs',
  'ellipses',
  'rectangles',
  'upright rectangles',
  'rhombi',
  'darts',
  'blunt polygons',
  'packs of discs',
  'packs of rhombi',
];

function pictures(name: GrainFamily): ImageFamily {
  return {
    name,
    isFitted: FITTED_GRAINS.includes(name),
    sizes: [32, 64, 128],
    count: 4 * CELLS_PER_FAMILY,
    draw(size, index, between) {
      const { isPore, K } = shiftedCell(name, index, between);
      return { image: draw([size, size], (x, y) => isPore(x / size, y / size)), K: K * size ** 2 };
    },
  };
}

/** The grains about the centre of the picture, where people tend to put them. */
function centredPictures(grains: GrainFamily): ImageFamily {
  const shifted = pictures(grains);
  const draw = (size: number, index: number) => shifted.draw(size, index, () => 0);
  return { ...shifted, name: `centred ${grains}`, count: 2 * CELLS_PER_FAMILY, draw };
}

/** The grains drawn out along (0, 3, −4), so that their edges cross the grid in 3D. The flow across them is the 2D one. */
function obliquePrisms(grains: GrainFamily, isFitted: boolean): ImageFamily {
  return {
    name: `oblique prisms of ${grains}`,
    isFitted,
    sizes: [24, 36],
    count: 12,
    draw(size, index, between) {
      const { isPore, K } = shiftedCell(grains, 2 * index + (index % 2), between);
      const shape = [size, (5 * size) / 4, (5 * size) / 3];
      return { image: draw(shape, (x, y, z) => isPore(x / size, (4 * y + 3 * z) / (5 * size))), K: K * size ** 2 };
    },
  };
}

/** A straight passage along x, at a random place and angle. `isInside` takes lengths in units of `radius`. */
function passage(
  radius: number,
  between: Between,
  flux: number,
  isInside: (u: number, v: number) => boolean,
): KnownImage {
  const side = 2 * Math.ceil(radius) + 4;
  const [centerY, centerZ, angle] = [side / 2 + between(0, 1), side / 2 + between(0, 1), between(0, 2 * Math.PI)];
  const [cos, sin] = [Math.cos(angle) / radius, Math.sin(angle) / radius];
  const image = draw([2, side, side], (_, y, z) =>
    isInside(cos * (y - centerY) + sin * (z - centerZ), cos * (z - centerZ) - sin * (y - centerY)),
  );
  return { image, K: (flux * radius ** 4) / side ** 2 };
}

const CLOSED_FORMS: ImageFamily[] = [
  {
    name: 'ducts',
    isFitted: true,
    sizes: [4, 8, 16],
    count: 4,
    draw(a, index) {
      const b = a * 2 ** index;
      return { image: draw([2, a + 1, b + 1], (_, y, z) => y < a && z < b), K: ductFlux(b, a) / (a + 1) / (b + 1) };
    },
  },
  {
    name: 'tubes',
    isFitted: true,
    sizes: [6, 12, 24],
    count: 12,
    draw: (size, _, between) => passage(size * between(0.5, 1), between, Math.PI / 8, (u, v) => Math.hypot(u, v) < 1),
  },
  {
    name: 'tilted slits',
    isFitted: true,
    sizes: [10, 20, 40],
    count: 24,
    draw(period, index, between) {
      const [run, porosity, shift] = [1 + (index % 4), between(0.3, 0.8), between(0, 1)];
      const image = draw([run * period, period], (x, y) => ((y - x / run + shift) / period + 2) % 1 < porosity);
      const cosineSquared = run ** 2 / (1 + run ** 2);
      return { image, K: (porosity * (porosity * period * cosineSquared) ** 2) / 12 };
    },
  },
  {
    name: 'spheres',
    isFitted: true,
    sizes: [14, 21, 32],
    count: 2 * SPHERE_PACKS.length,
    draw(size, index, between) {
      const { radius, K } = SPHERE_PACKS[index % SPHERE_PACKS.length];
      // People often centre a sphere on the grid, which makes the errors of its eight octants alike.
      const center = [0, 1, 2].map(() => 0.5 + ((index % 2) * between(0, 1)) / size);
      const apart = (point: number[]) => point.map((x, axis) => x / size - center[axis]).map((d) => d - Math.round(d));
      return { image: draw([size, size, size], (...point) => Math.hypot(...apart(point)) > radius), K: K * size ** 2 };
    },
  },
  {
    name: 'triangular ducts',
    isFitted: false,
    sizes: [12, 24, 48],
    count: 12,
    // An equilateral triangle of side a carries √3 a⁴ / 320. In the unit circle, a = √3.
    draw: (size, _, between) =>
      passage(
        size * between(0.5, 1),
        between,
        (9 * Math.sqrt(3)) / 320,
        (u, v) => u > -0.5 && u + Math.sqrt(3) * Math.abs(v) < 1,
      ),
  },
];

export const IMAGE_FAMILIES: ImageFamily[] = [
  ...(Object.keys(GRAIN_FAMILIES) as GrainFamily[]).map(pictures),
  centredPictures('triangles'),
  centredPictures('four-pointed stars'),
  ...CLOSED_FORMS,
  obliquePrisms('rhombi', true),
  ...(['triangles', 'four-pointed stars', 'ellipses'] as const).map((grains) => obliquePrisms(grains, false)),
];

/** The images of a family for a method. The lattice is slower, and takes half of the pictures and no large 3D image. */
export function* imagesOf(family: ImageFamily, method: ImageMethod): Iterable<KnownImage & { size: number }> {
  const count = method === 'lbm' ? Math.min(family.count, 2 * CELLS_PER_FAMILY) : family.count;
  for (const size of family.sizes) {
    for (let index = 0; index < count; index++) {
      const known = family.draw(size, index, seededBetween(`${family.name} ${size}`, index));
      if (method === 'lbm' && known.image.pore.length > LATTICE_VOXELS) break;
      yield { ...known, size };
    }
  }
}

/** The stated discretisation error over the true one, for each image of a family that has a passage. */
export async function errorRatios(family: ImageFamily, method: ImageMethod): Promise<number[]> {
  const ratios = [];
  for (const { image, K } of imagesOf(family, method)) {
    const result = await IMAGE_SOLVERS[method](image, { boundary: 'periodic', axis: 0, tolerance: 2e-4, threads: 1 });
    if (!result.percolates[0]) continue;
    ratios.push(result.discretisationError[0][0] / Math.abs(result.permeability.value[0][0] - K));
  }
  return ratios;
}

/** Given the stated errors over the true ones: the fraction of true errors that are covered, and the median ratio. */
export function coverageOf(ratios: number[]): { covered: number; median: number } {
  const covered = ratios.filter((ratio) => ratio >= 1).length / ratios.length;
  return { covered, median: Float64Array.from(ratios).sort()[ratios.length >> 1] };
}
