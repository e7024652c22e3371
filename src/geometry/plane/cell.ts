import type { Box } from '../box.js';
import { Ellipse, type Curve } from './curves.js';
import { plus, rotate, type Point } from './point.js';
import { distinctVertices, Polygon } from './polygon.js';

/** Angles are in degrees, anticlockwise. */
type Figure =
  | { shape: 'circle'; center: Point; radius: number }
  | { shape: 'ellipse'; center: Point; semiAxes: Point; angle?: number }
  | { shape: 'rectangle'; center: Point; size: Point; angle?: number }
  | { shape: 'polygon'; vertices: readonly Point[] };

/** A 2D solid. */
export type PlaneShape = Figure & {
  /** The name under which the option `conductivity` gives its conductivity; "solid" by default. */
  phase?: string;
  /** Its own conductivity, in place of a phase. */
  conductivity?: number;
  /** Makes it porous, with this K in cell units². */
  permeability?: number;
};

/** One period of a 2D medium. Its shapes may overlap, touch and cross the edges. */
export interface PlaneCell {
  size: Point;
  solids: readonly PlaneShape[];
  /** The cell is a layer between two walls this far apart. */
  depth?: number;
}

/** Whether the flow meets Brinkman's drag, from the walls of a layer or in porous shapes. */
export function hasDrag({ solids, depth }: PlaneCell): boolean {
  return depth !== undefined || solids.some(({ permeability }) => permeability !== undefined);
}

export type Grain = Ellipse | Polygon;

/** Walls that come closer than this are taken to touch. */
export function contactTolerance(size: Point): number {
  return 1e-9 * Math.min(...size);
}

export function grainOf(shape: PlaneShape, tolerance: number): Grain {
  switch (shape.shape) {
    case 'circle':
      return new Ellipse(shape.center, [shape.radius, 0], [0, shape.radius]);
    case 'ellipse': {
      const { center, semiAxes, angle = 0 } = shape;
      return new Ellipse(center, rotate([semiAxes[0], 0], angle), rotate([0, semiAxes[1]], angle));
    }
    case 'rectangle': {
      const { center, size, angle = 0 } = shape;
      const corner = (x: number, y: number): Point => plus(center, rotate([x * size[0], y * size[1]], angle));
      return new Polygon([corner(-0.5, -0.5), corner(0.5, -0.5), corner(0.5, 0.5), corner(-0.5, 0.5)]);
    }
    case 'polygon':
      return new Polygon(distinctVertices(shape.vertices, tolerance));
  }
}

export function wallsOf(grain: Grain): Curve[] {
  return grain instanceof Ellipse ? [grain] : grain.edges;
}

export function moved(grain: Grain, shift: Point): Grain {
  if (grain instanceof Ellipse) return new Ellipse(plus(grain.center, shift), grain.u, grain.v);
  return new Polygon(grain.edges.map((edge) => plus(edge.start, shift)));
}

/** The cell's grains, each moved by whole periods so that the cell holds its centre. */
export function grainsOf({ size, solids }: PlaneCell): Grain[] {
  const tolerance = contactTolerance(size);
  return solids.map((shape) => {
    const grain = grainOf(shape, tolerance);
    const shift = (axis: number): number => -size[axis] * Math.floor((grain.center[axis] + tolerance) / size[axis]);
    return moved(grain, [shift(0), shift(1)]);
  });
}

/** The periodic copies of the grains that reach into `window`, from rows up to `topRow`. The cell itself is row 0. */
export function copiesIn(grains: readonly Grain[], size: Point, window: Box<Point>, topRow = Infinity): Grain[] {
  const margin = 10 * contactTolerance(size);
  const copies: Grain[] = [];
  for (const grain of grains) {
    const first = (axis: number): number => Math.ceil((window.low[axis] - grain.box.high[axis] - margin) / size[axis]);
    const last = (axis: number): number => Math.floor((window.high[axis] - grain.box.low[axis] + margin) / size[axis]);
    for (let row = first(1); row <= Math.min(last(1), topRow); row++) {
      for (let column = first(0); column <= last(0); column++) {
        copies.push(moved(grain, [column * size[0], row * size[1]]));
      }
    }
  }
  return copies;
}
