import { incircle, orient2d } from 'robust-predicates';
import type { Arc } from '../../geometry/plane/curves.js';
import type { Piece } from '../../geometry/plane/outline.js';
import type { Point } from '../../geometry/plane/point.js';

export interface Vertex {
  point: Point;
  /** Whether the vertex lies on the boundary of the fluid, or on an inner line. */
  onOutline: boolean;
  /** Whether two different walls meet here, so that the flow is singular. */
  isCorner: boolean;
  /** No edge at this vertex may be longer. */
  sizeLimit: number;
}

/** An edge that follows a piece of the outline. */
export interface Segment extends Arc {
  piece: Piece;
  start: Vertex;
  end: Vertex;
  /** The triangle on its left. */
  triangle?: Triangle;
  /** Its image one period away. The two are always split together. */
  partner?: Segment;
}

/** A triangle, anticlockwise. Side k lies opposite vertex k, and runs from vertex k + 1 to vertex k + 2. */
export interface Triangle {
  vertices: [Vertex, Vertex, Vertex];
  neighbours: (Triangle | undefined)[];
  segments: (Segment | undefined)[];
  alive: boolean;
}

export interface Side {
  triangle: Triangle;
  index: number;
}

/** The triangles that a new point replaces, and the sides around them. */
export interface Cavity {
  triangles: Triangle[];
  boundary: Side[];
}

export function newVertex(point: Point, onOutline: boolean): Vertex {
  return { point, onOutline, isCorner: false, sizeLimit: Infinity };
}

export const startOf = ({ triangle, index }: Side): Vertex => triangle.vertices[(index + 1) % 3];
const endOf = ({ triangle, index }: Side): Vertex => triangle.vertices[(index + 2) % 3];

// The predicates take y to point down, which turns their signs.
export function isOnLeft(side: Side, point: Point): boolean {
  const a = startOf(side).point;
  const b = endOf(side).point;
  return orient2d(a[0], a[1], b[0], b[1], point[0], point[1]) < 0;
}

function circumcircleHolds({ vertices }: Triangle, point: Point): boolean {
  const a = vertices[0].point;
  const b = vertices[1].point;
  const c = vertices[2].point;
  return incircle(a[0], a[1], b[0], b[1], c[0], c[1], point[0], point[1]) > 0;
}

/** The Bowyer–Watson cavity of `point`, grown from `seeds` and never across a segment. Its boundary omits `opening`. */
export function cavityOf(point: Point, seeds: Triangle[], opening?: Segment): Cavity {
  const triangles = [...seeds];
  const boundary: Side[] = [];
  for (const triangle of triangles) {
    for (let index = 0; index < 3; index++) {
      const neighbour = triangle.neighbours[index];
      const segment = triangle.segments[index];
      if (segment || !neighbour) {
        if (segment !== opening) boundary.push({ triangle, index });
      } else if (!triangles.includes(neighbour)) {
        if (circumcircleHolds(neighbour, point)) triangles.push(neighbour);
        else boundary.push({ triangle, index });
      }
    }
  }
  return { triangles, boundary };
}

/** The segment on a side, the way that side runs. A triangle to the right of an inner segment sees it backwards. */
export function arcOn(triangle: Triangle, index: number): Arc | undefined {
  const segment = triangle.segments[index];
  if (!segment || segment.start === startOf({ triangle, index })) return segment;
  return { curve: segment.curve, from: segment.to, to: segment.from };
}

export function attach(segment: Segment, side: Side): void {
  side.triangle.segments[side.index] = segment;
  if (segment.start === startOf(side)) segment.triangle = side.triangle;
}

/** Replaces the cavity by a fan around `vertex`. The `spokes` are segments that start or end there. */
export function fill({ triangles, boundary }: Cavity, vertex: Vertex, spokes: Segment[] = []): Triangle[] {
  for (const triangle of triangles) triangle.alive = false;
  const fan = boundary.map((side) => {
    const outside = side.triangle.neighbours[side.index];
    const segment = side.triangle.segments[side.index];
    const triangle: Triangle = {
      vertices: [vertex, startOf(side), endOf(side)],
      neighbours: [outside, undefined, undefined],
      segments: [undefined, undefined, undefined],
      alive: true,
    };
    if (outside) outside.neighbours[outside.neighbours.indexOf(side.triangle)] = triangle;
    if (segment) attach(segment, { triangle, index: 0 });
    return triangle;
  });

  for (const triangle of fan) {
    const [, first, second] = triangle.vertices;
    triangle.neighbours[1] = fan.find((other) => other.vertices[1] === second);
    triangle.neighbours[2] = fan.find((other) => other.vertices[2] === first);
    for (const spoke of spokes) {
      const tip = spoke.start === vertex ? spoke.end : spoke.start;
      if (tip === second) attach(spoke, { triangle, index: 1 });
      if (tip === first) attach(spoke, { triangle, index: 2 });
    }
  }
  return fan;
}
