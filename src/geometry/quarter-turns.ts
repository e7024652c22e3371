// A cell turned by right angles, so that another of its sides is on top. The rows of a `turn` are the new axes on the old
// ones, and it is a rotation.
import { applied, type Matrix, type Vector } from '../linalg/small-matrix.js';
import type { PlaneCell, PlaneShape } from './plane/cell.js';
import type { Point } from './plane/point.js';
import type { Triple } from './pore-image.js';
import { triple, type Grain } from './solids/grain.js';

/** For each new axis, the old one that it lies along, and whether it runs against that. */
export function sourceAxes(turn: Matrix): { axis: number; isReversed: boolean }[] {
  return turn.map((row) => {
    const axis = row.findIndex((entry) => Math.abs(entry) > 0.5);
    return { axis, isReversed: row[axis] < 0 };
  });
}

const turnedSize = (size: Vector, turn: Matrix): number[] => applied(turn, size).map(Math.abs);

/** The turned cell has its lowest corner at the origin too. */
function turnedPoint(point: Vector, size: Vector, turn: Matrix): number[] {
  return sourceAxes(turn).map(({ axis, isReversed }) => (isReversed ? size[axis] - point[axis] : point[axis]));
}

export function turnedPlaneCell(cell: PlaneCell, turn: Matrix): PlaneCell {
  const { size, solids } = cell;
  const asPoint = ([x, y]: Vector): Point => [x, y];
  const place = (point: Point): Point => asPoint(turnedPoint(point, size, turn));
  const degrees = Math.round((Math.atan2(turn[1][0], turn[0][0]) * 180) / Math.PI);
  function turnedShape(shape: PlaneShape): PlaneShape {
    if (shape.shape === 'polygon') return { ...shape, vertices: shape.vertices.map(place) };
    if (shape.shape === 'circle') return { ...shape, center: place(shape.center) };
    return { ...shape, center: place(shape.center), angle: (shape.angle ?? 0) + degrees };
  }
  return { ...cell, size: asPoint(turnedSize(size, turn)), solids: solids.map(turnedShape) };
}

/** A grain of a 3D cell of this size. */
export function turnedGrain(grain: Grain, size: Triple, turn: Matrix): Grain {
  const sources = sourceAxes(turn);
  const [center, a, b] = [grain.center, grain.low, grain.high].map((point) => turnedPoint(point, size, turn));
  return {
    center: triple((k) => center[k]),
    low: triple((k) => Math.min(a[k], b[k])),
    high: triple((k) => Math.max(a[k], b[k])),
    spans(along, point) {
      const original: Triple = [0, 0, 0];
      sources.forEach(({ axis, isReversed }, k) => (original[axis] = isReversed ? size[axis] - point[k] : point[k]));
      const { axis, isReversed } = sources[along];
      const spans = grain.spans(axis, original);
      return isReversed ? spans.map(([from, to]) => [size[axis] - to, size[axis] - from]) : spans;
    },
  };
}
