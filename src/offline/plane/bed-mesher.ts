import { bedOutline, type BedOutline } from '../../geometry/plane/bed.js';
import { contactTolerance, type PlaneCell } from '../../geometry/plane/cell.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { Mesher } from '../../mesh/plane/mesher.js';

const MAX_TRIANGLES = 400_000;
/** The longest edge, in periods: under a half, so that two vertices name one edge. */
const LONGEST_EDGE = 0.499;

export function bedMesher(outline: BedOutline): Mesher {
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
export function meshBed(
  cell: PlaneCell,
  freeHeight: number,
  factors = [1, 0.03, 5],
): { outline: BedOutline; mesher: Mesher } {
  try {
    const outline = bedOutline(cell, factors[0] * contactTolerance(cell.size), freeHeight);
    return { outline, mesher: bedMesher(outline) };
  } catch (error) {
    if (error instanceof GeometryError && factors.length > 1) return meshBed(cell, freeHeight, factors.slice(1));
    throw error;
  }
}
