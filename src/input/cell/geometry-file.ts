// An STL file or a list of spheres, given in place of a cell file. Neither states a period, so what is taken is said.
import { basename } from 'node:path';
import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import { readUnit } from '../../base/units.js';
import { boundsOf, boxAround, middleOf, type Box } from '../../geometry/box.js';
import type { Triple } from '../../geometry/pore-image.js';
import { triple } from '../../geometry/solids/grain.js';
import { polyhedron } from '../../geometry/solids/polyhedron.js';
import { naming } from '../../io/disk/bytes.js';
import { shown } from '../../io/schema.js';
import { readStl } from '../../io/stl.js';
import { roundedText } from '../../io/text/digits.js';
import type { CellDescription, SolidDescription } from './file.js';
import { seamWarnings } from './implicit-solids.js';
import type { CellSettings } from './settings.js';
import { readSphereList } from './sphere-list.js';

/** Solids that span less of the unit cube than this are in a small unit, such as metres, and not in periods. */
const LEAST_SPAN = 0.1;
/** The centres of a pack come within this many mean spacings of filling its box. */
const WIDEST_GAP = 1.5;

interface Geometry {
  size: Triple;
  solids: SolidDescription[];
  /** Metres in the file's unit, if it names one. */
  unit?: number;
  warnings: string[];
}

const sidesOf = ({ low, high }: Box): Triple => triple((axis) => high[axis] - low[axis]);
const sidesText = (sides: number[], sign = ' × '): string => sides.map((side) => roundedText(side)).join(sign);
const boxText = (box: Triple | undefined, taken: string): string =>
  box ? `a box of ${sidesText(box)}` : `${taken} (for another, give ${option('box')})`;
const REPEATED = 'which repeats along x, y and z';

/** Whether a pack with these centres fills the box, and fits in it. */
function fills(centres: Triple[], box: Triple): boolean {
  const gap = WIDEST_GAP / Math.cbrt(centres.length);
  return sidesOf(boxAround(centres)).every((span, axis) => span <= 1.001 * box[axis] && span >= (1 - gap) * box[axis]);
}

function sphereGeometry(path: string, box: Triple | undefined): Geometry {
  const { spheres, unit, columns } = readSphereList(path);
  const centres = spheres.map(({ center }) => center);
  const bounds = boundsOf(
    spheres.map(({ center, radius }) => ({ low: center.map((x) => x - radius), high: center.map((x) => x + radius) })),
  );
  const spanText = `centres span ${sidesText(sidesOf(boxAround(centres)))}`;
  const size = box ?? [1, 1, 1];
  const isUnitCube =
    fills(centres, size) &&
    spheres.every(({ center, radius }) => radius < 1 && center.every((x) => x >= -0.501 && x <= 1.001)) &&
    Math.min(...sidesOf(bounds)) >= LEAST_SPAN;
  if (!box && !isUnitCube) {
    const example = sidesOf(bounds).map((side) => Number(side.toPrecision(2)));
    throw new InputError(
      `${path}: a list of spheres does not state the box that repeats, and these do not fill the unit cube: their ` +
        `${spanText}. Give its sides, in the form ${option('box', sidesText(example, 'x'))}.`,
    );
  }
  const count = spheres.length === 1 ? '1 sphere was' : `${spheres.length} spheres were`;
  const warnings = [`${count} read, ${columns}, in ${boxText(box, 'the unit cube')}, ${REPEATED}.`];
  if (!fills(centres, size))
    warnings.push(`The ${spanText}, so the spheres leave a gap between the copies of the box, or overlap them.`);
  return { size, solids: spheres.map((sphere) => ({ shape: 'sphere', ...sphere })), unit, warnings };
}

/** A surface that floats in the unit cube is a grain in that cell. Any other was cut to its cell. */
async function surfaceGeometry(path: string, box: Triple | undefined): Promise<Geometry> {
  const grain = polyhedron(await naming(path, () => readStl(path)));
  const sides = sidesOf(grain);
  if (sides.includes(0)) throw new InputError(`${path}: the surface is flat, and encloses nothing.`);
  const isInUnitCube =
    Math.min(...grain.low) >= 0 &&
    Math.max(...grain.low) > 0.01 &&
    Math.max(...grain.high) <= 1 &&
    Math.max(...sides) >= LEAST_SPAN;
  const size = box ?? (isInUnitCube ? [1, 1, 1] : sides);
  const isCut = size.every((side, axis) => Math.abs(side - sides[axis]) <= 1e-3 * side);
  const taken = isInUnitCube ? 'the unit cube' : `its bounding box of ${sidesText(sides)}`;
  const center = isCut ? (middleOf({ low: [0, 0, 0], high: size }) as Triple) : undefined;
  return {
    size,
    solids: [{ shape: 'stl', file: basename(path), ...(center && { center }) }],
    warnings: [
      `The inside of the surface is the solid, in ${boxText(box, taken)}, ${REPEATED}.`,
      ...(isCut ? seamWarnings(grain, 'The surface') : []),
    ],
  };
}

function metresOf(unit: string): number {
  const reading = readUnit(unit, 'length');
  if ('value' in reading && reading.unit && reading.value > 0) return reading.value;
  throw new OptionError('unit', `${shown(unit)} is no length. Give one such as mm, or 0.5mm.`);
}

function unitWarnings(given: number | undefined, own: number | undefined): string[] {
  if (given === undefined && own === undefined)
    return [
      `The file has no unit, so K is in the square of its numbers. For m² and mD, give one, as in ${option('unit', 'mm')}.`,
    ];
  const differs = given !== undefined && own !== undefined && given !== own;
  return differs ? [`${option('unit')} replaces the unit in the file's header.`] : [];
}

/** The cell file that the geometry stands for, with paths relative to the geometry's folder, and what was assumed. */
export async function readGeometryFile(
  path: string,
  { box, unit, voxel }: CellSettings,
): Promise<{ document: CellDescription; warnings: string[] }> {
  if (voxel !== undefined)
    throw new InputError(
      `${path}: ${option('voxel')} applies to images, with ${option('pore')}. For shapes, give ${option('unit')}.`,
    );
  const given = unit === undefined ? undefined : metresOf(unit);
  const sides = box && triple((axis) => box[axis]);
  const geometry = /\.stl$/i.test(path) ? await surfaceGeometry(path, sides) : sphereGeometry(path, sides);
  const length = given ?? geometry.unit;
  return {
    document: { size: geometry.size, ...(length !== undefined && { length }), solids: geometry.solids },
    warnings: [...geometry.warnings, ...unitWarnings(given, geometry.unit)],
  };
}
