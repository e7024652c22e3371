import * as z from 'zod/mini';
import { pointText } from '../../model/case.js';
import { contactTolerance, grainOf, type PlaneShape } from '../../geometry/plane/cell.js';
import type { Point } from '../../geometry/plane/point.js';
import { distinctVertices, selfContact } from '../../geometry/plane/polygon.js';
import {
  choosing,
  degrees,
  expecting,
  keys,
  limited,
  number,
  pair,
  positive,
  text,
  inCellUnits,
} from '../../io/schema.js';

/** Limits on a shape, in periods. */
const LEAST_EXTENT = 1e-7;
const MAX_CELLS_COVERED = 200;
const LEAST_PERMEABILITY = 1e-14;
const FARTHEST = 1e4;

export const extent = inCellUnits(positive);
const point = pair(inCellUnits(number), 'a point [x, y]');
const angle = z.optional(degrees);

const fromZero = expecting('a number from 0 up');
/** The keys of every shape. */
export const material = {
  /** Its name in `--conductivity`; `solid` by default. Where shapes overlap, the later one lies on top. */
  phase: z.optional(text),
  /** Its own conductivity, in place of a phase. */
  conductivity: z.optional(z.number(fromZero).check(z.gte(0, fromZero))),
  /**
   * Makes the shape porous. Where shapes overlap, the least permeable holds. The porosity counts only the open
   * pores, and the cell has no interface coefficients.
   */
  permeability: z.optional(inCellUnits(positive, 'permeability')),
};

const SHAPES = {
  circle: keys({
    /** The kind of shape. */
    shape: z.literal('circle'),
    /** Its centre. In a bed, a shape belongs to the row that holds its centre, and stays whole. */
    center: point,
    /** Its radius. */
    radius: extent,
    ...material,
  }),
  ellipse: keys({
    shape: z.literal('ellipse'),
    center: point,
    /** Its half-lengths along x and y, before it is turned. */
    semiAxes: pair(extent, 'two half-lengths [a, b]'),
    /** Turns it anticlockwise. */
    angle,
    ...material,
  }),
  rectangle: keys({
    shape: z.literal('rectangle'),
    center: point,
    /** Its sides along x and y, before it is turned. */
    size: pair(extent, 'two side lengths [width, height]'),
    angle,
    ...material,
  }),
  polygon: keys({
    shape: z.literal('polygon'),
    /** Its corners, in order, either way round. */
    vertices: limited(point, 'a list of points', 'vertices'),
    ...material,
  }),
};

export const planeShape = z.discriminatedUnion(
  'shape',
  [SHAPES.circle, SHAPES.ellipse, SHAPES.rectangle, SHAPES.polygon],
  choosing('shape', Object.keys(SHAPES)),
);

function polygonError(given: readonly Point[], tolerance: number): string | undefined {
  const vertices = distinctVertices(given, tolerance);
  if (vertices.length < 3) return 'a polygon needs at least three different vertices';
  const contact = selfContact(vertices, tolerance);
  return (
    contact && `the polygon crosses or touches itself at ${pointText(contact)}. List its vertices in order around it`
  );
}

function leastExtent(shape: Exclude<PlaneShape, { shape: 'polygon' }>): number {
  if (shape.shape === 'circle') return shape.radius;
  return Math.min(...(shape.shape === 'ellipse' ? shape.semiAxes : shape.size));
}

export function phaseError({ phase, conductivity }: Pick<PlaneShape, 'phase' | 'conductivity'>): string | undefined {
  if (phase === undefined || conductivity === undefined) return undefined;
  return 'it has both a phase and a conductivity of its own. Keep one of them';
}

/** What is wrong with a shape whose keys are right, if anything. */
export function planeShapeError(shape: PlaneShape, size: Point): string | undefined {
  if (phaseError(shape)) return phaseError(shape);
  if ((shape.permeability ?? Infinity) < LEAST_PERMEABILITY * size[0] * size[1]) {
    return `its permeability is below ${LEAST_PERMEABILITY} of the cell's area. A bare number is in cell units², so give a unit, as in "20 mD", or leave it out for an impermeable shape`;
  }
  const tolerance = contactTolerance(size);
  const hint = 'Shapes take the same unit as "size"';
  const cause = shape.shape === 'polygon' ? polygonError(shape.vertices, tolerance) : undefined;
  if (cause) return cause;

  const { low, high } = grainOf(shape, tolerance).box;
  const [width, height] = [0, 1].map((axis) => (high[axis] - low[axis]) / size[axis]);
  if (!low.every((start, axis) => Math.abs(start) <= FARTHEST * size[axis])) {
    return `the ${shape.shape} reaches more than ${FARTHEST} periods from the cell. ${hint}`;
  }
  if (!((width + 1) * (height + 1) <= MAX_CELLS_COVERED)) {
    return `the ${shape.shape} reaches into more than ${MAX_CELLS_COVERED} cells. ${hint}`;
  }
  const thickness = shape.shape === 'polygon' ? Math.max(high[0] - low[0], high[1] - low[1]) : leastExtent(shape);
  if (thickness < LEAST_EXTENT * Math.min(...size)) {
    return `the ${shape.shape} is thinner than ${LEAST_EXTENT} of the period. ${hint}`;
  }
  return undefined;
}
