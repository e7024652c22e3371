import { bisect, polynomialRoots } from '../../base/roots.js';
import { Ellipse, Line, type Curve } from './curves.js';
import { cross, dot, minus, type Point } from './point.js';

function lineMeetsLine(first: Line, second: Line, tolerance: number): Point[] {
  const touching = [
    ...[first.start, first.end].filter((end) => second.distanceTo(end) <= tolerance),
    ...[second.start, second.end].filter((end) => first.distanceTo(end) <= tolerance),
  ];
  if (touching.length > 0) return touching;

  const between = minus(second.start, first.start);
  const determinant = cross(first.tangent(), second.tangent());
  const t = cross(between, second.tangent()) / determinant;
  if (!(t > 0 && t < 1)) return [];
  // For two stretches of one straight line, t is rounding noise.
  return second.distanceTo(first.at(t)) <= tolerance ? [first.at(t)] : [];
}

/** Parameters of a line between which the radius in `other`'s unit frame is monotone. */
function lineStops(line: Line, other: Ellipse): number[] {
  const start = other.toUnitFrame(minus(line.start, other.center));
  const direction = other.toUnitFrame(line.tangent());
  const nearest = -dot(start, direction) / dot(direction, direction);
  return nearest > 0 && nearest < 1 ? [0, nearest, 1] : [0, 1];
}

/** The same for an ellipse, once round. With q = c + u cos t + v sin t, q·q′ = 0 is a quartic in tan(t/2). */
function ellipseStops(ellipse: Ellipse, other: Ellipse): number[] {
  const [c, u, v] = [minus(ellipse.center, other.center), ellipse.u, ellipse.v].map((w) => other.toUnitFrame(w));
  const stretch = dot(v, v) - dot(u, u);
  const skew = dot(u, v);
  // Two half turns, whose seam is put where no symmetric cell has a root.
  const seam = 0.9137;
  const stops = [1, -1].flatMap((sign, half) => {
    const [cos, sin] = [sign * dot(c, v), -sign * dot(c, u)];
    const quartic = [skew + cos, 2 * (sin + stretch), -6 * skew, 2 * (sin - stretch), skew - cos];
    return polynomialRoots(quartic, -seam, 1 / seam).map((root) => 2 * Math.atan(root) + half * Math.PI);
  });
  return stops.length > 0 ? [...stops, stops[0] + 2 * Math.PI] : [];
}

function curveMeetsEllipse(curve: Curve, other: Ellipse, tolerance: number): Point[] {
  const stops = curve instanceof Line ? lineStops(curve, other) : ellipseStops(curve, other);
  const distanceAt = (t: number): number => other.signedDistance(curve.at(t));
  const sides = stops.map(distanceAt).map((distance) => (Math.abs(distance) <= tolerance ? 0 : Math.sign(distance)));
  const last = stops.length - 1;
  const found: number[] = [];
  stops.forEach((stop, i) => {
    if (i > 0 && sides[i - 1] * sides[i] < 0) found.push(bisect(distanceAt, stops[i - 1], stop));
    if (sides[i] !== 0) return;
    // Touching stops that follow one another are one contact, which an end of a line stands for.
    const isEnd = curve instanceof Line && (i === 0 || i === last);
    const isRepeat = i === 0 || sides[i - 1] === 0 || (curve instanceof Line && sides[i + 1] === 0);
    if (isEnd || !isRepeat) found.push(stop);
  });
  return found.map((t) => curve.at(t));
}

/** The points where two curves cross, or come within `tolerance` of each other. */
export function meetings(first: Curve, second: Curve, tolerance: number): Point[] {
  if (first instanceof Line) {
    return second instanceof Line
      ? lineMeetsLine(first, second, tolerance)
      : curveMeetsEllipse(first, second, tolerance);
  }
  // Following the smaller ellipse keeps the quartic well scaled.
  return second instanceof Line || second.area < first.area
    ? curveMeetsEllipse(second, first, tolerance)
    : curveMeetsEllipse(first, second, tolerance);
}
