import { DisjointSets } from '../../base/disjoint-sets.js';
import type { Box } from '../box.js';
import { arcBox, arcEnds, distanceToArc, nearestOnArc } from './arcs.js';
import { forEachOverlap } from './overlaps.js';
import { Ellipse, Line, type Arc, type Curve } from './curves.js';
import { meetings } from './meetings.js';
import { distance, type Point } from './point.js';

/** A stretch of a curve that no other curve meets, between two points of the arrangement. */
export interface Stretch extends Arc {
  start: number;
  end: number;
}

export interface Arrangement {
  points: Point[];
  /** For each curve, in the order of its parameter; for an arc, from its start. */
  stretches: Stretch[][];
}

/** A whole curve, or an arc of a circle that meets other such arcs at its ends alone. */
export type Strand = Curve | Arc;

const isArc = (strand: Strand): strand is Arc => 'curve' in strand;
const curveOf = (strand: Strand): Curve => (isArc(strand) ? strand.curve : strand);
export const strandBox = (strand: Strand): Box<Point> => (isArc(strand) ? arcBox(strand) : strand.box);

function endsOf(strand: Strand): Point[] {
  if (isArc(strand)) return arcEnds(strand);
  return strand instanceof Line ? [strand.start, strand.end] : [];
}

function strandMeetings(first: Strand, second: Strand, tolerance: number): Point[] {
  const arcs = [first, second].filter(isArc);
  // Where two sides of a frame join smoothly, their curves touch along a whole stretch.
  const isJoined = (end: Point): boolean => endsOf(second).some((other) => distance(end, other) <= tolerance);
  if (arcs.length === 2 || (arcs.length === 1 && endsOf(first).some(isJoined))) return [];
  const points = meetings(curveOf(first), curveOf(second), tolerance);
  return points.filter((point) => arcs.every((arc) => distanceToArc(arc, point) <= 2 * tolerance));
}

/** For each curve, the points where it ends or meets a curve of another owner. */
export function contactsOf(curves: readonly Strand[], owners: readonly number[], tolerance: number): Point[][] {
  const contacts = curves.map(endsOf);
  const boxes = curves.map(strandBox);
  forEachOverlap(boxes, tolerance, (i, j) => {
    if (owners[i] === owners[j]) return;
    const points = strandMeetings(curves[i], curves[j], tolerance);
    contacts[i].push(...points);
    contacts[j].push(...points);
  });
  return contacts;
}

/** Cuts the curves wherever they meet. Points within about `tolerance` become one. */
export function arrange(curves: readonly Strand[], owners: readonly number[], tolerance: number): Arrangement {
  const contacts = contactsOf(curves, owners, tolerance);
  contacts.forEach((onCurve, i) => {
    if (onCurve.length === 0) onCurve.push(curveOf(curves[i]).at(0));
  });
  const points = contacts.flat();
  const merged = new DisjointSets(points.length);
  const boxes = points.map((point) => ({ low: point, high: point }));
  forEachOverlap(boxes, 2 * tolerance, (i, j) => merged.join(i, j));

  let next = 0;
  const stretches = curves.map((strand, i) => {
    const curve = curveOf(strand);
    const parameterOf = (point: Point): number =>
      isArc(strand) ? nearestOnArc(strand, point) : curve.parameterOf(point);
    const distinct = new Set(contacts[i].map(() => merged.find(next++)));
    const stops = [...distinct].map((point) => ({ point, t: parameterOf(points[point]) }));
    stops.sort((a, b) => a.t - b.t);
    if (isArc(strand) && strand.to < strand.from) stops.reverse();
    if (strand instanceof Ellipse) stops.push({ point: stops[0].point, t: stops[0].t + 2 * Math.PI });
    return stops
      .slice(1)
      .map((stop, k) => ({ curve, from: stops[k].t, to: stop.t, start: stops[k].point, end: stop.point }));
  });
  return { points, stretches };
}
