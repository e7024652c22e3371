import { Line } from '../../geometry/plane/curves.js';
import { isSurface } from '../../geometry/plane/outline.js';
import { angleBetween, distance, dot, minus, type Point } from '../../geometry/plane/point.js';
import { arcOn, type Segment, type Triangle } from './triangulation.js';

const LEAST_ANGLE = (23 * Math.PI) / 180;
/** A point that sees a segment under more than 120° encroaches on it. */
const ENCROACHING_COSINE = -0.5;
/** The fraction of a corner's angle that a bulging wall may take; it bounds the Jacobian away from zero. */
const MAX_BULGE = 0.45;
/** The largest ratio of a needle's length to that of the triangle before it. */
const NEEDLE_GROWTH = 3;

export function sideLengths({ vertices }: Triangle): number[] {
  const [a, b, c] = [vertices[0].point, vertices[1].point, vertices[2].point];
  return [distance(b, c), distance(c, a), distance(a, b)];
}

export function diameter(triangle: Triangle): number {
  return Math.max(...sideLengths(triangle));
}

/** The angle between the chords at a vertex. */
export function angleAt({ vertices }: Triangle, index: number): number {
  const { point } = vertices[index];
  return angleBetween(minus(vertices[(index + 1) % 3].point, point), minus(vertices[(index + 2) % 3].point, point));
}

export function encroaches(point: Point, { start, end }: Segment): boolean {
  const product = distance(start.point, point) * distance(end.point, point);
  return dot(minus(start.point, point), minus(end.point, point)) < ENCROACHING_COSINE * product;
}

/** Whether the wall on side `index` bulges too far into the triangle. Where two segments meet, it is as it is. */
export function bulgesTooFar(triangle: Triangle, index: number): boolean {
  const arc = arcOn(triangle, index);
  if (!arc || arc.curve instanceof Line) return false;
  const { curve, from, to } = arc;
  const [atStart, atEnd] = [(index + 1) % 3, (index + 2) % 3];
  const [start, end] = [triangle.vertices[atStart], triangle.vertices[atEnd]];
  const chord = from < to ? minus(end.point, start.point) : minus(start.point, end.point);
  const exceeds = (t: number, vertex: number): boolean =>
    angleBetween(curve.tangent(t), chord) > MAX_BULGE * angleAt(triangle, vertex);
  return (!triangle.segments[atEnd] && exceeds(from, atStart)) || (!triangle.segments[atStart] && exceeds(to, atEnd));
}

export function isSkinny(triangle: Triangle, lengths: number[]): boolean {
  return angleAt(triangle, lengths.indexOf(Math.min(...lengths))) < LEAST_ANGLE;
}

/**
 * A needle spans a throat or a wedge with its short side, and runs along one wall. The flow there varies slowly along
 * the wall, so needles resolve a gap g between grains of radius r with O(log(r/g)) triangles, not O(√(r/g)).
 * Returns the segment along it.
 */
export function needleWall(triangle: Triangle, lengths: number[]): Segment | undefined {
  const shortest = lengths.indexOf(Math.min(...lengths));
  const across = triangle.segments[shortest];
  if (across && isSurface(across.piece)) return undefined;
  if (!triangle.vertices.every((vertex) => vertex.onOutline)) return undefined;
  const longest = lengths.indexOf(Math.max(...lengths));
  return triangle.segments[longest] ?? triangle.segments[3 - shortest - longest];
}

/** The flow that enters a throat adjusts over a few gap widths, so needles have to lengthen step by step. */
export function growsTooFast(needle: Triangle, lengths: number[]): boolean {
  const before = needle.neighbours[lengths.indexOf(Math.min(...lengths))];
  return before !== undefined && Math.max(...lengths) > NEEDLE_GROWTH * diameter(before);
}
