// The 3D cell file.
import { dirname, resolve } from 'node:path';
import * as z from 'zod/mini';
import { ExpressionError } from '../../base/expression/parse.js';
import { memo } from '../../base/memo.js';
import type { Triple } from '../../geometry/pore-image.js';
import type { SolidCell } from '../../geometry/solid-field.js';
import { porousCell, type PorousShape } from '../../geometry/solids/porous-cell.js';
import type { Box } from '../../geometry/box.js';
import {
  grainOf,
  isMinimalSurface,
  latticeStep,
  LONGEST_REPEAT,
  type SolidShape,
} from '../../geometry/solids/shapes.js';
import type { Surface } from '../../geometry/solids/surface.js';
import { naming } from '../../io/disk/bytes.js';
import { CELL_KEYS, checkCell, type SolidDescription } from './file.js';
import { minimalSurfaceError, parseCondition, seamWarnings } from './implicit-solids.js';
import { extent, material, phaseError } from './plane-shapes.js';
import { checkLimit } from '../../io/limits.js';
import {
  choosing,
  degrees,
  expecting,
  errorAt,
  flag,
  fraction,
  keys,
  limited,
  number,
  positive,
  text,
  inCellUnits,
} from '../../io/schema.js';
import { readStl } from '../../io/stl.js';
import { validateTyped } from '../../io/typed-input.js';
import type { Matrix } from '../../linalg/small-matrix.js';

/** Limits on a shape, in periods. */
const LEAST_EXTENT = 1e-4;
const MAX_CELLS_COVERED = 2000;
const FARTHEST = 1e4;
const LEAST_PERMEABILITY = 1e-12;

const three = (entry: typeof number, what: string): z.ZodMiniType<Triple> =>
  z.tuple([entry, entry, entry], expecting(what));

const point = three(inCellUnits(number), 'a point [x, y, z]');
const direction = three(number, 'a direction [x, y, z]').check(
  z.refine((vector) => Math.hypot(...vector) > 0, 'is [0, 0, 0], which is no direction. Give one such as [0, 0, 1]'),
);
const turn = {
  /** Turns it about its centre, anticlockwise as seen from the tip of `about`. */
  angle: z.optional(degrees),
  /** The axis of that turn; z by default. */
  about: z.optional(direction),
};
const surfaceKeys = {
  /**
   * With X = 2πx/`size`, the solid is where f > `level`, which is 0 by default. The gyroid has f = sin X cos Y +
   * sin Y cos Z + sin Z cos X, and Schwarz's P has f = cos X + cos Y + cos Z. The diamond has f = sin X sin Y sin
   * Z + sin X cos Y cos Z + cos X sin Y cos Z + cos X cos Y sin Z.
   */
  level: z.optional(number),
  /** In place of `level`: finds the level at which the shape alone has this porosity. */
  porosity: z.optional(fraction('0.7')),
  /** The solid is where |f| < `level`. */
  sheet: z.optional(flag),
  ...material,
};

const SHAPES = {
  sphere: keys({
    /** The kind of shape. */
    shape: z.literal('sphere'),
    /**
     * Its centre; for an STL surface, where the centre of its bounding box is moved. In a bed, a shape belongs to
     * the layer that holds its centre, and one that never ends is cut at the cell's top face.
     */
    center: point,
    /** Its radius. */
    radius: extent,
    ...material,
  }),
  ellipsoid: keys({
    shape: z.literal('ellipsoid'),
    center: point,
    /** Its half-lengths along x, y and z, before it is turned. */
    semiAxes: three(extent, 'three half-lengths [a, b, c]'),
    ...turn,
    ...material,
  }),
  box: keys({
    shape: z.literal('box'),
    center: point,
    /** Its sides along x, y and z, before it is turned. */
    size: three(extent, 'three side lengths'),
    ...turn,
    ...material,
  }),
  cylinder: keys({
    shape: z.literal('cylinder'),
    center: point,
    radius: extent,
    /** Its direction. */
    axis: direction,
    /** Without it the cylinder is an endless fibre, whose axis must meet a copy of its centre within 8 periods. */
    length: z.optional(extent),
    ...material,
  }),
  stl: keys({
    shape: z.literal('stl'),
    /** A closed surface, as text or binary. */
    file: text,
    /** Multiplies the coordinates in the file. */
    scale: z.optional(positive),
    center: z.optional(point),
    ...turn,
    ...material,
  }),
  gyroid: keys({ shape: z.literal('gyroid'), ...surfaceKeys }),
  'schwarz-p': keys({ shape: z.literal('schwarz-p'), ...surfaceKeys }),
  diamond: keys({ shape: z.literal('diamond'), ...surfaceKeys }),
  formula: keys({
    shape: z.literal('formula'),
    /**
     * A condition on x, y and z that holds in the solid, with `*` for "and" and `+` for "or". It is taken from 0 to
     * `size` and repeated. Each grid line is sampled in 127 steps, and a thinner wall is found if the two sides of
     * its comparison near each other there, as in `abs(x - 0.3) < 0.001`.
     */
    inside: text,
    ...material,
  }),
};

const solid = z.discriminatedUnion(
  'shape',
  [
    SHAPES.sphere,
    SHAPES.ellipsoid,
    SHAPES.box,
    SHAPES.cylinder,
    SHAPES.stl,
    SHAPES.gyroid,
    SHAPES['schwarz-p'],
    SHAPES.diamond,
    SHAPES.formula,
  ],
  choosing('shape', Object.keys(SHAPES)),
);

export const solidCellFile = keys({
  ...CELL_KEYS,
  /** The period; [1, 1, 1] by default. */
  size: z.optional(three(extent, 'the period [x, y, z]')),
  /**
   * The grains. They may overlap, touch and cross the faces. Each is at least 1e-4 of the period thick, and
   * reaches into at most 2,000 cells.
   */
  solids: limited(solid, 'a list of shapes', 'shapes'),
});

const inPeriods = ({ low, high }: Box<Triple>, size: Triple): number[] =>
  size.map((period, axis) => (high[axis] - low[axis]) / period);

/** How many periodic copies of a shape reach into the cell, on average. */
const copiesOf = (bounds: Box<Triple>, size: Triple): number =>
  inPeriods(bounds, size).reduce((cells, periods) => cells * (periods + 1), 1);

function axisError(shape: SolidShape, size: Triple): string | undefined {
  if (shape.shape !== 'cylinder' || shape.length !== undefined || latticeStep(shape.axis, size)) return undefined;
  return (
    `a cylinder with no "length" never ends, so its axis must meet a copy of its centre within ${LONGEST_REPEAT} ` +
    'periods. Give an axis such as [1, 0, 0] or a diagonal of the cell, or a length'
  );
}

function extentError(shape: SolidShape, bounds: Box<Triple>, size: Triple): string | undefined {
  const name = shape.shape;
  const hint =
    name === 'surface' ? 'Bring it to the unit of "size" with "scale"' : 'Shapes take the same unit as "size"';
  if (!(copiesOf(bounds, size) <= MAX_CELLS_COVERED)) {
    return `the ${name} reaches into more than ${MAX_CELLS_COVERED} cells. ${hint}`;
  }
  if (!bounds.low.every((coordinate, axis) => Math.abs(coordinate) <= FARTHEST * size[axis])) {
    return `the ${name} reaches more than ${FARTHEST} periods from the cell. ${hint}`;
  }
  if (Math.min(...inPeriods(bounds, size)) < LEAST_EXTENT) {
    return `the ${name} is thinner than ${LEAST_EXTENT} of the period. ${hint}`;
  }
  return undefined;
}

function permeabilityError({ permeability = Infinity }: PorousShape, size: Triple): string | undefined {
  if (permeability >= LEAST_PERMEABILITY * Math.min(...size) ** 2) return undefined;
  return (
    `its permeability is below ${LEAST_PERMEABILITY} of the period squared. A bare number is in cell units²: ` +
    'give a unit, or leave the key out for a solid'
  );
}

function checkShapes(shapes: PorousShape[], size: Triple, source: string): void {
  let copies = 0;
  shapes.forEach((shape, index) => {
    const refuse = (cause: string | undefined): void => {
      if (cause) throw errorAt(source, ['solids', index], cause);
    };
    refuse(axisError(shape, size));
    if (isMinimalSurface(shape)) refuse(minimalSurfaceError(shape));
    refuse(permeabilityError(shape, size));
    const bounds = grainOf(shape, size);
    refuse(extentError(shape, bounds, size));
    copies += copiesOf(bounds, size);
  });
  checkLimit('copies', copies, `${source}: solids`);
}

function formulaShape(inside: string, size: Triple, source: string, index: number): SolidShape {
  try {
    return { shape: 'formula', condition: parseCondition(inside, size) };
  } catch (error) {
    throw error instanceof ExpressionError ? errorAt(source, ['solids', index, 'inside'], error.message) : error;
  }
}

/** Reads the formulas and the STL files. A file that several shapes name is read once. */
async function readShapes(
  solids: SolidDescription[],
  size: Triple,
  folder: string,
  source: string,
): Promise<PorousShape[]> {
  const surfaces = new Map<string, Surface>();
  const shapes: PorousShape[] = [];
  let triangles = 0;
  for (const [index, given] of solids.entries()) {
    if (given.shape !== 'stl') {
      shapes.push(given.shape === 'formula' ? { ...given, ...formulaShape(given.inside, size, source, index) } : given);
      continue;
    }
    const read = (): Surface => memo(surfaces, given.file, () => readStl(resolve(folder, given.file)));
    const surface = await naming(`${source}: solids[${index}].file: ${given.file}`, read);
    checkLimit('cellTriangles', (triangles += surface.triangles.length), `${source}: solids`);
    shapes.push({ ...given, shape: 'surface', surface });
  }
  return shapes;
}

/** Checks the content of a 3D cell file, and reads the surfaces that it names. */
export async function parseSolidCell(
  document: unknown,
  file: string | null,
  turn?: Matrix,
): Promise<{ cell: SolidCell; solids: SolidDescription[]; length: number | null; warnings: string[] }> {
  const source = file ?? 'cell';
  const { size = [1, 1, 1], length = null, solids } = validateTyped(solidCellFile, document, source);
  checkCell(size, solids.length, source);
  solids.forEach((shape, index) => {
    const cause = phaseError(shape);
    if (cause) throw errorAt(source, ['solids', index], cause);
  });
  const shapes = await readShapes(solids, size, dirname(file ?? '.'), source);
  checkShapes(shapes, size, source);
  const warnings = shapes.flatMap((shape, index) =>
    shape.shape === 'formula' ? seamWarnings(grainOf(shape, size), `The formula of solids[${index}]`) : [],
  );
  return { cell: porousCell(size, shapes, turn), solids, length, warnings };
}
