// Straight and circular edges, such as a mesh has, and the regions that they enclose.
import { boxAround, type Box } from '../box.js';
import { Ellipse, Line, type Arc } from './curves.js';
import { cross, distance, dot, minus, plus, wrap, type Point } from './point.js';

/** The arc of the circle through an edge's ends and its middle node. Undefined if it turns by less than `straight`. */
export function arcThrough(start: Point, middle: Point, end: Point, straight = 1e-7): Arc | undefined {
  const [a, b] = [minus(middle, start), minus(end, start)];
  const turn = Math.atan2(cross(a, minus(end, middle)), dot(a, minus(end, middle)));
  if (Math.abs(turn) < straight) return undefined;
  const [first, second] = [dot(a, a), dot(b, b)].map((square) => square / (2 * cross(a, b)));
  const toCentre: Point = [first * b[1] - second * a[1], second * a[0] - first * b[0]];
  const circle = new Ellipse(plus(start, toCentre), [-toCentre[0], -toCentre[1]], [toCentre[1], -toCentre[0]]);
  return { curve: circle, from: 0, to: 2 * turn };
}

export const wholeLine = (curve: Line): Arc => ({ curve, from: 0, to: 1 });

export const arcEnds = ({ curve, from, to }: Arc): [Point, Point] =>
  curve instanceof Line && from === 0 && to === 1 ? [curve.start, curve.end] : [curve.at(from), curve.at(to)];

/** An arc of less than half a turn lies within half its chord's length of that chord. */
export function arcBox(arc: Arc): Box<Point> {
  const ends = arcEnds(arc);
  const { low, high } = boxAround(ends);
  const margin = arc.curve instanceof Line ? 0 : distance(...ends) / 2;
  return { low: minus(low, [margin, margin]), high: plus(high, [margin, margin]) };
}

/** The parameter of the point of a straight or circular arc that is nearest to `point`. */
export function nearestOnArc({ curve, from, to }: Arc, point: Point): number {
  const middle = (from + to) / 2;
  const onCurve = curve.parameterOf(point);
  const t = curve instanceof Line ? onCurve : middle + wrap(onCurve - middle + Math.PI, 2 * Math.PI) - Math.PI;
  return Math.min(Math.max(t, Math.min(from, to)), Math.max(from, to));
}

export const distanceToArc = (arc: Arc, point: Point): number =>
  distance(point, arc.curve.at(nearestOnArc(arc, point)));

/** An edge between two nodes, which its neighbours share exactly. */
export interface Edge extends Arc {
  ends: [Point, Point];
}

/** Whether closed loops of edges enclose a point: it lies within their chords, or else between a chord and its arc. */
export function encloses(edges: readonly Edge[], point: Point): boolean {
  let isInside = false;
  for (const { curve, from, to, ends } of edges) {
    const [start, end] = ends;
    const isOnLeft = cross(minus(end, start), minus(point, start)) > 0;
    const [startsAbove, endsAbove] = [start[1] > point[1], end[1] > point[1]];
    if (startsAbove !== endsAbove && isOnLeft === endsAbove) isInside = !isInside;
    if (curve instanceof Ellipse && isOnLeft !== to > from && curve.contains(point)) isInside = !isInside;
  }
  return isInside;
}

/** The unit normal that points to the right of an arc's direction. */
export function rightNormal({ curve, from, to }: Arc, t = (from + to) / 2): Point {
  const [x, y] = curve.tangent(t);
  const length = Math.sign(to - from) * Math.hypot(x, y);
  return [y / length, -x / length];
}

export const arcLength = ({ curve, from, to }: Arc): number => Math.abs(to - from) * Math.hypot(...curve.tangent(from));

/** The arc that is nearest to a point, and its distance. With no arcs, that is infinite. */
export function nearestArc<Own extends Arc>(arcs: readonly Own[], point: Point): { arc?: Own; distance: number } {
  let nearest: ReturnType<typeof nearestArc<Own>> = { distance: Infinity };
  for (const arc of arcs) {
    const away = distanceToArc(arc, point);
    if (away < nearest.distance) nearest = { arc, distance: away };
  }
  return nearest;
}
