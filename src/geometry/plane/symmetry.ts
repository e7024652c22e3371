import { grainsOf, moved, type Grain, type PlaneCell } from './cell.js';
import { Ellipse } from './curves.js';
import { distance, minus, plus, type Point } from './point.js';
import { Polygon } from './polygon.js';

/** Mirror symmetries make some coefficients vanish exactly. */
export interface Symmetry {
  /** Whether the medium is its own mirror image in x or in y, up to a shift. Then K₁₂ = 0. */
  medium: boolean;
  /** Whether the bed is its own mirror image in x. Then Ns = M₂ = 0. */
  bed: boolean;
}

function mirrored(grain: Grain, axis: number): Grain {
  const flip = ([x, y]: Point): Point => (axis === 0 ? [-x, y] : [x, -y]);
  if (grain instanceof Ellipse) return new Ellipse(flip(grain.center), flip(grain.v), flip(grain.u));
  return new Polygon(grain.edges.map((edge) => flip(edge.start)));
}

function haveSameShape(first: Grain, second: Grain, tolerance: number): boolean {
  const placed = moved(second, minus(first.center, second.center));
  if (first instanceof Ellipse) return placed instanceof Ellipse && first.coincidesWith(placed, tolerance);
  if (placed instanceof Ellipse || placed.edges.length !== first.edges.length) return false;
  const { edges } = placed;
  const turn = edges.findIndex((edge) => distance(edge.start, first.edges[0].start) <= tolerance);
  return (
    turn >= 0 &&
    first.edges.every((edge, i) => distance(edge.start, edges[(i + turn) % edges.length].start) <= tolerance)
  );
}

/** Finds the symmetries that hold to rounding, shape by shape. One that is missed costs nothing but time. */
export function symmetryOf(cell: PlaneCell): Symmetry {
  const { size } = cell;
  const tolerance = 1e-14 * Math.max(...size);
  const grains = grainsOf(cell);
  const isWhole = (step: number, period: number): boolean =>
    Math.abs(step - period * Math.round(step / period)) <= tolerance;

  function hasMirror(axis: number, keepsHeights: boolean): boolean {
    const images = grains.map((grain) => mirrored(grain, axis));
    const hasOriginal = (image: Grain, shift: Point): boolean =>
      grains.some((grain) => {
        const [dx, dy] = minus(plus(image.center, shift), grain.center);
        const inPlace = isWhole(dx, size[0]) && (keepsHeights ? Math.abs(dy) <= tolerance : isWhole(dy, size[1]));
        return inPlace && haveSameShape(grain, image, tolerance);
      });
    return grains.some(({ center }) => {
      const [dx, dy] = minus(center, images[0].center);
      return images.every((image) => hasOriginal(image, [dx, keepsHeights ? 0 : dy]));
    });
  }

  const bed = hasMirror(0, true);
  return { bed, medium: bed || hasMirror(0, false) || hasMirror(1, false) };
}
