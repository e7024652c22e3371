import type { Box } from '../geometry/plane/box.js';
import { copiesIn, grainsOf, type Grain, type PlaneCell } from '../geometry/plane/cell.js';
import { Ellipse } from '../geometry/plane/curves.js';
import { plus, type Point } from '../geometry/plane/point.js';
import { Polygon } from '../geometry/plane/polygon.js';

/**
 * The grains of a bed that reach into `window`, in the case's units. `corner` is the top left corner of the first
 * cell of the first row, and `scale` is the length of one cell unit.
 */
export function grainsOfBed(cell: PlaneCell, scale: number, corner: Point, window: Box): Grain[] {
  const origin: Point = [corner[0], corner[1] - scale * cell.size[1]];
  const scaled = ([x, y]: Point): Point => [scale * x, scale * y];
  const toCase = (point: Point): Point => plus(origin, scaled(point));
  const toCell = ([x, y]: Point): Point => [(x - origin[0]) / scale, (y - origin[1]) / scale];
  const copies = copiesIn(grainsOf(cell), cell.size, { low: toCell(window.low), high: toCell(window.high) }, 0);
  return copies.map((grain) =>
    grain instanceof Ellipse
      ? new Ellipse(toCase(grain.center), scaled(grain.u), scaled(grain.v))
      : new Polygon(grain.edges.map((edge) => toCase(edge.start))),
  );
}
