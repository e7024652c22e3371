// How often the stated errors of images and of 3D cells cover the true ones.
import { solidCell } from '../../src/geometry/solids/cell.js';
import type { SolidShape } from '../../src/geometry/solids/shapes.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { listed } from '../plane-references.js';
import { exactConstants, pictureConstants, prismConstants, prisms, randomGrains } from '../voxel/grains.js';
import { IMAGE_FAMILIES, coverageOf, errorRatios } from '../voxel/known-images.js';
import { SPHERE_BEDS } from '../voxel/references.js';
import { type Check, checksOf, knownMiss } from './check.js';

const { atLeast, atMost } = checksOf('consistency', 'Shapes of known permeability');

const TOO_WIDE = 'The errors of many steps cancel by chance, which one solution does not show.';
/** The rows that miss their bounds, with the range in which each stays. */
const MISSES = new Map<string, [range: [number, number], reason: string]>([
  ['hexagons, staggered: median', [[5, 6], TOO_WIDE]],
  ['packs of ellipses, staggered: median', [[5, 6.5], TOO_WIDE]],
  ['oblique prisms of ellipses, staggered: median', [[5, 10], TOO_WIDE]],
  ['oblique prisms of triangles, staggered: median', [[5, 5.5], TOO_WIDE]],
  ['oblique prisms of triangles, lbm: median', [[5, 6.5], TOO_WIDE]],
  ['crosses, lbm: median', [[5, 5.5], TOO_WIDE]],
  ['constants K, N, Ns and M of pictures: median', [[5, 7], TOO_WIDE]],
  ['centred four-pointed stars, lbm: coverage', [[0.83, 0.9], 'The voxels cut all four tips alike.']],
]);

function allowingMiss(name: string, check: Check): Check {
  const miss = MISSES.get(name);
  return miss ? knownMiss(check, ...miss) : check;
}

function coverageChecks(name: string, ratios: number[]): Check[] {
  const { covered, median } = coverageOf(ratios);
  return [
    allowingMiss(
      `${name}: coverage`,
      atLeast(`${ratios.length} ${name}: fraction that the stated error covers`, covered, 0.9),
    ),
    allowingMiss(`${name}: median`, atMost(`${ratios.length} ${name}: median of stated over true error`, median, 5)),
  ];
}

/** None of these families served to fit the estimate. */
export async function* imageErrors(): AsyncIterable<Check> {
  for (const method of ['staggered', 'lbm'] as const) {
    for (const family of IMAGE_FAMILIES.filter(({ isFitted }) => !isFitted)) {
      yield* coverageChecks(`${family.name}, ${method}`, await errorRatios(family, method));
    }
  }
}

/** K₁₁, N₁₁ and M₁₁ of a bed of solids in the unit cube, and their errors. */
async function bedConstants(solids: SolidShape[], tolerance?: number) {
  const result = await solveSolidCell(solidCell([1, 1, 1], solids), { interface: true, tolerance });
  const estimates = [result.permeability, result.interface.N, result.interface.M];
  return estimates.map(({ value, error }) => ({ value: value[0][0], error: error[0][0] }));
}

const center: [number, number, number] = [0.5, 0.5, 0.5];

/** Each has its tolerance, and a tighter one whose finer grids stand in for the truth. */
const OTHER_BEDS: [string, SolidShape, number, number][] = [
  ['touching spheres', { shape: 'sphere', center, radius: 0.5 }, 1e-2, 3.5e-3],
  ['overlapping spheres', { shape: 'sphere', center: [0.45, 0.52, 0.5], radius: 0.58 }, 1.5e-2, 6e-3],
  [
    'tilted ellipsoids',
    { shape: 'ellipsoid', center, semiAxes: [0.48, 0.33, 0.2], angle: 40, about: [1, 2, 0.5] },
    1e-2,
    4e-3,
  ],
  ['tilted boxes', { shape: 'box', center, size: [0.7, 0.5, 0.4], angle: 25, about: [1, 2, 3] }, 0.1, 0.04],
];

async function* bedChecks(): AsyncIterable<Check> {
  const names = ['K', 'N', 'M'];
  const independent = checksOf('independent', 'Fundamental solutions');
  for (const { radius, constants } of SPHERE_BEDS) {
    for (const [k, { value, error }] of (await bedConstants([{ shape: 'sphere', center, radius }])).entries()) {
      yield independent.within(`spheres of radius ${radius}: ${names[k]} within its error`, value, constants[k], error);
    }
  }
  const consistency = checksOf('consistency', 'Finer grids');
  for (const [name, solid, tolerance, tighter] of OTHER_BEDS) {
    const finer = await bedConstants([solid], tighter);
    for (const [k, { value, error }] of (await bedConstants([solid], tolerance)).entries()) {
      yield consistency.within(`${name}: ${names[k]} within its error`, value, finer[k].value, error);
    }
  }
}

export async function* interfaceErrors(): AsyncIterable<Check> {
  const [ofPictures, ofPrisms] = [[], []];
  for (let seed = 200; seed < 260; seed++) {
    const grains = randomGrains(seed);
    const offset = 1 - prisms(grains).bedTop;
    const exact = listed(exactConstants(grains, offset), 'value');
    // What symmetry makes zero has no true error to speak of.
    const ratios = ({ values, errors }) =>
      exact.flatMap((value, i) => (Math.abs(value) > 1e-7 ? errors[i] / Math.abs(values[i] - value) : []));
    ofPictures.push(...ratios(await pictureConstants(grains, 30 + ((7 * seed) % 100))));
    if (seed < 215) ofPrisms.push(...ratios(await prismConstants(grains, offset)));
  }
  yield* coverageChecks('constants K, N, Ns and M of pictures', ofPictures);
  yield* coverageChecks('constants K, N, Ns and M of extruded cells', ofPrisms);
  yield* bedChecks();
}
