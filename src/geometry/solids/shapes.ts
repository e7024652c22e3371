import { unreachable } from '../../base/errors.js';
import type { Expression } from '../../base/expression/expression.js';
import type { Triple } from '../pore-image.js';
import { convexGrain } from './convex.js';
import { dependsOn, formulaGrain, isSmooth } from './formula.js';
import { frameAlong, turnedFrame, type Turn } from './frame.js';
import { triple, type Grain } from './grain.js';
import { MINIMAL_SURFACES, minimalSurfaceGrain, type MinimalSurface } from './minimal-surfaces.js';
import { polyhedron } from './polyhedron.js';
import { extentOf, faceMismatches, leastBreadth, MATCHING_FACES, wallThickness } from './probes.js';
import { placed, type Surface } from './surface.js';

export type SolidShape =
  | { shape: 'sphere'; center: Triple; radius: number }
  | ({ shape: 'ellipsoid'; center: Triple; semiAxes: Triple } & Turn)
  | ({ shape: 'box'; center: Triple; size: Triple } & Turn)
  /** With no length it never ends, and its axis must have a `latticeStep`. */
  | { shape: 'cylinder'; center: Triple; radius: number; axis: Triple; length?: number }
  | ({ shape: 'surface'; surface: Surface; scale?: number; center?: Triple } & Turn)
  | MinimalSurface
  /** The part of the cell in which the condition holds. */
  | { shape: 'formula'; condition: Expression };

export const isMinimalSurface = (shape: SolidShape): shape is MinimalSurface => shape.shape in MINIMAL_SURFACES;

/** Whether a function gives the shape throughout the cell, whose faces cut it. */
export const isImplicit = (shape: SolidShape): boolean => shape.shape === 'formula' || isMinimalSurface(shape);

/** An endless fibre must repeat within this many cells along each axis. */
export const LONGEST_REPEAT = 8;

/** Allows for a direction typed to four digits, such as [1, 1.732, 0]. */
const DIRECTION_TOLERANCE = 1e-4;

/** The shortest shift by whole periods that is parallel to `direction`, if there is a short one. */
export function latticeStep(direction: Triple, size: Triple): Triple | undefined {
  const inPeriods = triple((axis) => direction[axis] / size[axis]);
  const largest = Math.max(...inPeriods.map(Math.abs));
  for (let repeat = 1; repeat <= LONGEST_REPEAT; repeat++) {
    const counts = inPeriods.map((fraction) => (fraction / largest) * repeat);
    if (counts.every((count) => Math.abs(count - Math.round(count)) < DIRECTION_TOLERANCE * repeat)) {
      return triple((axis) => Math.round(counts[axis]) * size[axis]);
    }
  }
  return undefined;
}

/** Whether the shape goes on upwards for ever, so that no row holds it. */
export function risesForEver(shape: SolidShape, size: Triple, up = 2): boolean {
  if (isImplicit(shape)) return true;
  return shape.shape === 'cylinder' && shape.length === undefined && latticeStep(shape.axis, size)?.[up] !== 0;
}

/** Of an endless fibre, the grain is a piece that overlaps its next periodic copy. */
export function grainOf(shape: SolidShape, size: Triple): Grain {
  switch (shape.shape) {
    case 'sphere':
      return convexGrain('ellipsoid', shape.center, [shape.radius, shape.radius, shape.radius], turnedFrame({}));
    case 'ellipsoid':
      return convexGrain('ellipsoid', shape.center, shape.semiAxes, turnedFrame(shape));
    case 'box': {
      const halfWidths = triple((axis) => shape.size[axis] / 2);
      return convexGrain('box', shape.center, halfWidths, turnedFrame(shape));
    }
    case 'cylinder': {
      const { center, radius, axis, length } = shape;
      if (length !== undefined) return convexGrain('cylinder', center, [radius, radius, length / 2], frameAlong(axis));
      const step = latticeStep(axis, size) ?? unreachable('a fibre that does not repeat');
      return convexGrain('cylinder', center, [radius, radius, 0.51 * Math.hypot(...step)], frameAlong(step));
    }
    case 'surface':
      return polyhedron(placed(shape.surface, shape.scale ?? 1, turnedFrame(shape), shape.center));
    case 'formula':
      return formulaGrain(shape.condition, size);
    default:
      return minimalSurfaceGrain(shape, size);
  }
}

/** An ellipsoid that is this many times as broad as it is thick has all but a sharp rim. */
const FLAT_ASPECT = 5;

/** An ellipsoid that is up to this many times as long as it is thick is round. A longer one is more like a fibre. */
const ROUND_ASPECT = 3;

/**
 * A grid thickens a wall that falls between its points, which is an error of first order. So a curved wall thinner than
 * this fraction of the cell counts as an edge, and a grid must see it as it would a grain that is so many times as broad.
 * `npm run verify -- implicit-solids` tests both numbers.
 */
const [THIN_WALL, WALL_BREADTH] = [1 / 16, 5];

const ascending = (widths: number[]): number[] => widths.toSorted((a, b) => a - b);

/** The middle one of a shape's three widths. */
export function breadthOf(shape: SolidShape, grain: Grain): number {
  const { low, high } = grain;
  if (isImplicit(shape)) return Math.min(leastBreadth(grain), WALL_BREADTH * wallThickness(grain));
  if (shape.shape === 'cylinder') return 2 * shape.radius;
  if (shape.shape === 'ellipsoid') return 2 * ascending(shape.semiAxes)[1];
  return ascending(shape.shape === 'box' ? shape.size : triple((axis) => high[axis] - low[axis]))[1];
}

/** The thickness of a shape that may be a plate or a shell. A fibre, or a curved wall, counts by `breadthOf` instead. */
export function plateThickness(shape: SolidShape, grain: Grain): number {
  if (isImplicit(shape) || shape.shape === 'sphere') return Infinity;
  if (shape.shape === 'cylinder') return shape.length ?? Infinity;
  if (shape.shape === 'ellipsoid') return 2 * Math.min(...shape.semiAxes);
  return shape.shape === 'box' ? Math.min(...shape.size) : wallThickness(grain);
}

export function hasEdges(shape: SolidShape, grain: Grain): boolean {
  if (isImplicit(shape) && wallThickness(grain) < THIN_WALL * Math.max(...extentOf(grain))) return true;
  if (isMinimalSurface(shape)) return false;
  if (shape.shape === 'formula')
    return !isSmooth(shape.condition) || Math.max(...faceMismatches(grain)) > MATCHING_FACES;
  if (shape.shape === 'cylinder') return shape.length !== undefined;
  if (shape.shape !== 'ellipsoid') return shape.shape !== 'sphere';
  const [thickness, breadth] = ascending(shape.semiAxes);
  return breadth > FLAT_ASPECT * thickness;
}

export function isRound(shape: SolidShape): boolean {
  if (shape.shape !== 'ellipsoid') return shape.shape === 'sphere';
  return Math.max(...shape.semiAxes) <= ROUND_ASPECT * Math.min(...shape.semiAxes);
}

/** Whether the shape and its copies make an endless prism along `axis`. */
export function isUniform(shape: SolidShape, axis: number, period: number): boolean {
  const runsThrough = (direction: Triple, length: number): boolean =>
    length >= period && direction.every((component, k) => k === axis || component === 0);
  if (shape.shape === 'formula') return !dependsOn(shape.condition, axis);
  if (shape.shape === 'cylinder') return runsThrough(shape.axis, shape.length ?? Infinity);
  return shape.shape === 'box' && turnedFrame(shape).some((direction, k) => runsThrough(direction, shape.size[k]));
}
