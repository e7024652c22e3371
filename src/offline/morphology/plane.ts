// The morphology of a 2D cell with exact shapes.
import { contactTolerance, copiesIn, grainsOf, type Grain, type PlaneCell } from '../../geometry/plane/cell.js';
import { Ellipse, type Arc } from '../../geometry/plane/curves.js';
import { periodicOutline } from '../../geometry/plane/materials.js';
import { dot, minus, type Point } from '../../geometry/plane/point.js';
import type { SolidField } from '../../geometry/solid-field.js';
import { merged, type Span } from '../../geometry/solids/grain.js';
import { total } from '../../linalg/vector.js';
import type { Morphology } from '../more-coefficients.js';
import { morphologyWith } from './shapes.js';

const SIMPSON_STEPS = 1024;

/** By Simpson's rule. */
function lengthOf({ curve, from, to }: Arc, steps: number): number {
  if (!(curve instanceof Ellipse)) return Math.hypot(...minus(curve.at(to), curve.at(from)));
  let sum = 0;
  for (let k = 0; k <= steps; k++) {
    const weight = k % steps === 0 ? 1 : 2 + 2 * (k % 2);
    sum += weight * Math.hypot(...curve.tangent(from + ((to - from) * k) / steps));
  }
  return (sum * Math.abs(to - from)) / (3 * steps);
}

/** The stretches within a grain of the line along an axis, at `place` on the other axis. */
function chordsOf(grain: Grain, axis: number, place: number): Span[] {
  const across = 1 - axis;
  if (place < grain.box.low[across] || place > grain.box.high[across]) return [];
  if (grain instanceof Ellipse) {
    const [origin, direction]: Point[] =
      axis === 0
        ? [
            [0, place],
            [1, 0],
          ]
        : [
            [place, 0],
            [0, 1],
          ];
    const [start, step] = [grain.toUnitFrame(minus(origin, grain.center)), grain.toUnitFrame(direction)];
    const [a, b, c] = [dot(step, step), dot(start, step), dot(start, start) - 1];
    const root = Math.sqrt(b * b - a * c);
    return root > 0 ? [[(-b - root) / a, (-b + root) / a]] : [];
  }
  const crossings = grain.edges
    .filter(({ start, end }) => start[across] > place !== end[across] > place)
    .map(
      ({ start, end }) =>
        start[axis] + ((place - start[across]) * (end[axis] - start[axis])) / (end[across] - start[across]),
    )
    .sort((a, b) => a - b);
  return crossings.flatMap((from, k): Span[] => (k % 2 === 0 ? [[from, crossings[k + 1]]] : []));
}

/** Porous shapes count as solid. */
export function planeMorphology(cell: PlaneCell): Morphology {
  const { size, solids } = cell;
  const tolerance = contactTolerance(size);
  const shapes = solids.map((_, shape) => ({ shape, material: null }));
  const walls = periodicOutline(cell, { pore: 1, shapes }, tolerance).pieces.filter(({ tag }) => tag === 'wall');
  const [value, coarser] = [SIMPSON_STEPS, SIMPSON_STEPS / 2].map(
    (steps) => total(walls.map((wall) => lengthOf(wall, steps))) / (size[0] * size[1]),
  );
  const copies = copiesIn(grainsOf(cell), size, { low: [0, 0], high: size });
  const periodic: SolidField = {
    spans: (axis, point) =>
      merged(
        copies.flatMap((grain) => chordsOf(grain, axis, point[1 - axis])),
        tolerance,
      ),
  };
  const specificSurface = { value, error: Math.abs(value - coarser) + 1e-9 * value };
  return morphologyWith({ size: [size[0], size[1], 1], periodic, dimension: 2 }, specificSurface);
}
