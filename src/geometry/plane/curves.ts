import { boxAround, type Box } from '../box.js';
import { cross, distance, dot, minus, plus, wrap, type Point } from './point.js';

/** start + t (end − start), for t in [0, 1]. */
export class Line {
  readonly box: Box<Point>;
  private readonly direction: Point;

  constructor(
    readonly start: Point,
    readonly end: Point,
  ) {
    this.box = boxAround([start, end]);
    this.direction = minus(end, start);
  }

  at(t: number): Point {
    return [this.start[0] + t * this.direction[0], this.start[1] + t * this.direction[1]];
  }

  tangent(): Point {
    return this.direction;
  }

  /** The parameter of the nearest point. */
  parameterOf(point: Point): number {
    const t = dot(minus(point, this.start), this.direction) / dot(this.direction, this.direction);
    return Math.min(1, Math.max(0, t));
  }

  distanceTo(point: Point): number {
    return distance(point, this.at(this.parameterOf(point)));
  }
}

/** center + u cos t + v sin t, anticlockwise, with perpendicular semi-axes u and v. */
export class Ellipse {
  readonly box: Box<Point>;

  constructor(
    readonly center: Point,
    readonly u: Point,
    readonly v: Point,
  ) {
    const reach: Point = [Math.hypot(u[0], v[0]), Math.hypot(u[1], v[1])];
    this.box = { low: minus(center, reach), high: plus(center, reach) };
  }

  get area(): number {
    return Math.PI * cross(this.u, this.v);
  }

  at(t: number): Point {
    const { center, u, v } = this;
    const cos = Math.cos(t);
    const sin = Math.sin(t);
    return [center[0] + u[0] * cos + v[0] * sin, center[1] + u[1] * cos + v[1] * sin];
  }

  tangent(t: number): Point {
    const { u, v } = this;
    const cos = Math.cos(t);
    const sin = Math.sin(t);
    return [v[0] * cos - u[0] * sin, v[1] * cos - u[1] * sin];
  }

  /** A vector in the frame in which this is the unit circle. */
  toUnitFrame(vector: Point): Point {
    return [dot(vector, this.u) / dot(this.u, this.u), dot(vector, this.v) / dot(this.v, this.v)];
  }

  /** The parameter, in [0, 2π), of a point on the curve. */
  parameterOf(point: Point): number {
    const [x, y] = this.toUnitFrame(minus(point, this.center));
    return wrap(Math.atan2(y, x), 2 * Math.PI);
  }

  /** Negative inside. Near the curve it is the distance to it: (ρ − 1) / |∇ρ|, with ρ the radius in the unit frame. */
  signedDistance(point: Point): number {
    const [x, y] = this.toUnitFrame(minus(point, this.center));
    const radius = Math.sqrt(x * x + y * y);
    if (radius === 0) return -Infinity;
    return ((radius - 1) * radius) / Math.sqrt((x * x) / dot(this.u, this.u) + (y * y) / dot(this.v, this.v));
  }

  contains(point: Point): boolean {
    return this.signedDistance(point) < 0;
  }

  /** Six points determine an ellipse. */
  coincidesWith(other: Ellipse, tolerance: number): boolean {
    return [0, 1, 2, 3, 4, 5].every((t) => Math.abs(this.signedDistance(other.at(t))) <= tolerance);
  }

  /** The area between a chord and its arc, which spans `sweep` in the parameter. */
  areaBeyondChord(sweep: number): number {
    return (cross(this.u, this.v) * Math.abs(sweep - Math.sin(sweep))) / 2;
  }
}

export type Curve = Line | Ellipse;

/** A stretch of a curve between two parameters. */
export interface Arc {
  curve: Curve;
  from: number;
  to: number;
}
