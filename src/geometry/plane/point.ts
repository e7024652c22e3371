export type Point = readonly [x: number, y: number];

export const plus = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The angle between two directions, from 0 to π. */
export function angleBetween(a: Point, b: Point): number {
  return Math.atan2(Math.abs(cross(a, b)), dot(a, b));
}

/** Rotates a point anticlockwise about the origin. */
export function rotate([x, y]: Point, degrees: number): Point {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const round = degrees % 90 === 0 ? Math.round : (value: number) => value;
  const [cos, sin] = [round(Math.cos(radians)), round(Math.sin(radians))];
  return [cos * x - sin * y, sin * x + cos * y];
}

/** The remainder in [0, period). */
export function wrap(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}
