import { bedOutline, type BedOutline } from '../../geometry/plane/bed.js';
import { contactTolerance, type PlaneCell } from '../../geometry/plane/cell.js';
import type { PeriodicOutline } from '../../geometry/plane/materials.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import type { Point } from '../../geometry/plane/point.js';
import { Mesher } from '../../mesh/plane/mesher.js';

const MAX_TRIANGLES = 400_000;
/** The longest edge, in periods: under a half, so that two vertices name one edge. */
const LONGEST_EDGE = 0.499;

export function bedMesher(outline: BedOutline | PeriodicOutline): Mesher {
  const { size, seamHeight } = outline;
  const [width, height] = size;
  const rowTop = seamHeight + 1e-9 * height;
  return new Mesher(outline, {
    periods: [
      { tags: ['left', 'right'], shift: [width, 0] },
      { tags: ['bottom', 'seam'], shift: [0, height] },
    ],
    allowsEdge: (a, b) =>
      Math.abs(a[0] - b[0]) < LONGEST_EDGE * width &&
      (Math.abs(a[1] - b[1]) < LONGEST_EDGE * height || Math.max(a[1], b[1]) > rowTop),
    leastEdge: 1e-12 * Math.max(width, height),
    maxTriangles: MAX_TRIANGLES,
  });
}

/** A contact right at the tolerance can look closed from one wall and open from the other. Another tolerance settles it. */
export function withContactTolerance<Result>(
  size: Point,
  build: (tolerance: number) => Result,
  factors = [1, 0.03, 5],
): Result {
  try {
    return build(factors[0] * contactTolerance(size));
  } catch (error) {
    if (error instanceof GeometryError && factors.length > 1)
      return withContactTolerance(size, build, factors.slice(1));
    throw error;
  }
}

export function meshBed(cell: PlaneCell, freeHeight: number): { outline: BedOutline; mesher: Mesher } {
  return withContactTolerance(cell.size, (tolerance) => {
    const outline = bedOutline(cell, tolerance, freeHeight);
    return { outline, mesher: bedMesher(outline) };
  });
}
