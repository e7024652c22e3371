import { DisjointSets } from '../../base/disjoint-sets.js';
import { forEachOverlap } from './overlaps.js';
import { Line, type Arc, type Curve } from './curves.js';
import { meetings } from './meetings.js';
import type { Point } from './point.js';

/** A stretch of a curve that no other curve meets, between two points of the arrangement. */
export interface Stretch extends Arc {
  start: number;
  end: number;
}

export interface Arrangement {
  points: Point[];
  /** For each curve, in the order of its parameter. */
  stretches: Stretch[][];
}

/** For each curve, the points where it ends or meets a curve of another owner. */
export function contactsOf(curves: readonly Curve[], owners: readonly number[], tolerance: number): Point[][] {
  const contacts = curves.map((curve) => (curve instanceof Line ? [curve.start, curve.end] : []));
  const boxes = curves.map((curve) => curve.box);
  forEachOverlap(boxes, tolerance, (i, j) => {
    if (owners[i] === owners[j]) return;
    const points = meetings(curves[i], curves[j], tolerance);
    contacts[i].push(...points);
    contacts[j].push(...points);
  });
  return contacts;
}

/** Cuts the curves wherever they meet. Points within about `tolerance` become one. */
export function arrange(curves: readonly Curve[], owners: readonly number[], tolerance: number): Arrangement {
  const contacts = contactsOf(curves, owners, tolerance);
  contacts.forEach((onCurve, i) => {
    if (onCurve.length === 0) onCurve.push(curves[i].at(0));
  });
  const points = contacts.flat();
  const merged = new DisjointSets(points.length);
  const boxes = points.map((point) => ({ low: point, high: point }));
  forEachOverlap(boxes, 2 * tolerance, (i, j) => merged.join(i, j));

  let next = 0;
  const stretches = curves.map((curve, i) => {
    const distinct = new Set(contacts[i].map(() => merged.find(next++)));
    const stops = [...distinct].map((point) => ({ point, t: curve.parameterOf(points[point]) }));
    stops.sort((a, b) => a.t - b.t);
    if (!(curve instanceof Line)) stops.push({ point: stops[0].point, t: stops[0].t + 2 * Math.PI });
    return stops
      .slice(1)
      .map((stop, k) => ({ curve, from: stops[k].t, to: stop.t, start: stops[k].point, end: stop.point }));
  });
  return { points, stretches };
}
