import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { boxAround, type Box } from '../../geometry/box.js';
import { Ellipse, Line, type Curve } from '../../geometry/plane/curves.js';
import { GeometryError, isSurface, type Outline, type Piece } from '../../geometry/plane/outline.js';
import { forEachOverlap } from '../../geometry/plane/overlaps.js';
import { angleBetween, cross, distance, minus, type Point } from '../../geometry/plane/point.js';
import { attach, newVertex, type Segment, type Triangle, type Vertex } from './triangulation.js';

/** The most that a wall turns, or its parameter advances, along one edge. */
const MAX_TURN = 0.8;
/** How often an arc may be halved to get its chord clear of other walls. */
const MAX_HALVINGS = 40;

/** Two tagged lines that are images of each other, `shift` apart. */
export interface PeriodicPair {
  tags: [string, string];
  shift: Point;
}

/** The parameters at which a piece is cut into edges, without its first. */
function cutsOf({ curve, from, to }: Piece): number[] {
  if (curve instanceof Line) return [to];
  const halve = (a: number, b: number): number[] => {
    if (angleBetween(curve.tangent(a), curve.tangent(b)) <= MAX_TURN) return [b];
    return [...halve(a, (a + b) / 2), ...halve((a + b) / 2, b)];
  };
  const count = Math.ceil(Math.abs(to - from) / MAX_TURN);
  const at = (k: number): number => (k === count ? to : from + ((to - from) * k) / count);
  return Array.from({ length: count }, (_, k) => halve(at(k), at(k + 1))).flat();
}

function segmentsOf({ points, pieces }: Outline): Segment[] {
  const ends = points.map((point) => newVertex(point, true));
  const wallAt = new Map<number, Curve>();
  return pieces.flatMap((piece) => {
    const { curve } = piece;
    for (const end of isSurface(piece) ? [piece.start, piece.end] : []) {
      if ((wallAt.get(end) ?? curve) !== curve) ends[end].isCorner = true;
      wallAt.set(end, curve);
    }
    let start = ends[piece.start];
    let from = piece.from;
    return cutsOf(piece).map((to) => {
      const end = to === piece.to ? ends[piece.end] : newVertex(curve.at(to), true);
      const segment = { piece, curve, from, to, start, end };
      start = end;
      from = to;
      return segment;
    });
  });
}

/** Whether a vertex lies between a segment's arc and its chord. */
function liesUnderArc(vertex: Vertex, { curve, from, to, start, end }: Segment): boolean {
  if (!(curve instanceof Ellipse) || vertex === start || vertex === end) return false;
  const side = cross(minus(end.point, start.point), minus(vertex.point, start.point));
  return side * (to - from) <= 0 && curve.signedDistance(vertex.point) < 0;
}

/** The arc lies in the triangle of its chord and the tangents at its ends, which turn by less than a right angle. */
function boxOf({ start, end }: Segment): Box<Point> {
  const { low, high } = boxAround([start.point, end.point]);
  const margin = distance(start.point, end.point) / 2;
  return { low: [low[0] - margin, low[1] - margin], high: [high[0] + margin, high[1] + margin] };
}

/** Where a grain is meshed within, its chords could cross other surfaces. Arcs are halved until none does. */
function withChordsApart(segments: Segment[], halvings = MAX_HALVINGS): Segment[] {
  const crossed = new Set<Segment>();
  const check = (arc: Segment, { start, end }: Segment): void => {
    if (liesUnderArc(start, arc) || liesUnderArc(end, arc)) crossed.add(arc);
  };
  forEachOverlap(segments.map(boxOf), 0, (i, j) => {
    check(segments[i], segments[j]);
    check(segments[j], segments[i]);
  });
  if (crossed.size === 0) return segments;
  if (halvings === 0) throw new GeometryError('Two walls cannot be told apart', [...crossed][0].start.point);
  const halved = segments.flatMap((segment) => {
    if (!crossed.has(segment)) return [segment];
    const t = (segment.from + segment.to) / 2;
    const middle = newVertex(segment.curve.at(t), true);
    return [
      { ...segment, to: t, end: middle },
      { ...segment, from: t, start: middle },
    ];
  });
  return withChordsApart(halved, halvings - 1);
}

function pairUp(segments: Segment[], { tags, shift }: PeriodicPair): void {
  const middle = ({ curve, from, to }: Segment): Point => curve.at((from + to) / 2);
  const place = (segment: Segment): number => middle(segment)[0] + middle(segment)[1];
  const [firsts, seconds] = tags.map((tag) =>
    segments.filter((segment) => segment.piece.tag === tag).sort((a, b) => place(a) - place(b)),
  );
  for (let i = 0; i < Math.max(firsts.length, seconds.length); i++) {
    const [first, second] = [firsts.at(i), seconds.at(i)];
    if (!first || !second || distance(minus(middle(second), middle(first)), shift) > 1e-7 * Math.hypot(...shift)) {
      throw new GeometryError('Opposite sides of the cell do not match', middle(firsts.at(i) ?? seconds[i]));
    }
    first.partner = second;
    second.partner = first;
  }
}

/** The constrained Delaunay triangulation of the whole convex hull, with the segments attached on both sides. */
function triangulateHull(segments: Segment[]): Triangle[] {
  const vertices = [...new Set(segments.flatMap(({ start, end }) => [start, end]))];
  const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  const numberOf = (vertex: Vertex): number => numbers.get(vertex) ?? -1;
  const key = (a: number, b: number): number => Math.min(a, b) * vertices.length + Math.max(a, b);
  const edges = segments.map(({ start, end }): [number, number] => [numberOf(start), numberOf(end)]);
  const segmentByKey = new Map(edges.map(([a, b], index) => [key(a, b), segments[index]]));

  // A frame keeps the nearly collinear points of the sides off the hull. A power of two scales without rounding.
  const reach = vertices.reduce((most, { point }) => Math.max(most, Math.abs(point[0]), Math.abs(point[1])), 0);
  const scale = 2 ** -Math.ceil(Math.log2(reach));
  const frame = [-3, -3.1, 3.2, -3, 3, 3.3, -3.4, 3];
  const coordinates = [...vertices.flatMap(({ point }) => [scale * point[0], scale * point[1]]), ...frame];
  const delaunay = new Delaunator(Float64Array.from(coordinates));
  const constraints = new Constrainautor(delaunay);
  constraints.delaunify(true);
  for (const [a, b] of edges) {
    try {
      constraints.constrainOne(a, b);
    } catch {
      throw new GeometryError('Two walls cannot be told apart', vertices[a].point);
    }
  }
  constraints.delaunify(true);

  // The library's triangles run clockwise: its half-edge k is our side (4 − k) mod 3, with vertices 0, 2, 1.
  const { triangles: corners, halfedges } = delaunay;
  const triangles: Triangle[] = [];
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = [0, 2, 1].map((k) => vertices[corners[first + k]]);
    triangles.push({ vertices: [a, b, c], neighbours: [], segments: [], alive: false });
  }
  halfedges.forEach((opposite, edge) => {
    const side = { triangle: triangles[Math.floor(edge / 3)], index: (4 - (edge % 3)) % 3 };
    const [a, b] = [corners[edge], corners[edge % 3 === 2 ? edge - 2 : edge + 1]];
    const segment = Math.max(a, b) < vertices.length ? segmentByKey.get(key(a, b)) : undefined;
    side.triangle.neighbours[side.index] = triangles[Math.floor(opposite / 3)];
    side.triangle.segments[side.index] = undefined;
    if (segment) attach(segment, side);
  });
  return triangles;
}

/** Marks as alive what lies on the fluid's side of the segments, and cuts it loose from the rest. */
function keepFluid(segments: Segment[]): Triangle[] {
  const fluid: Triangle[] = [];
  const add = (triangle: Triangle | undefined, near: Vertex): void => {
    if (!triangle) throw new GeometryError('The walls do not enclose the fluid', near.point);
    if (!triangle.alive) fluid.push(triangle);
    triangle.alive = true;
  };
  for (const segment of segments) add(segment.triangle, segment.start);
  for (const triangle of fluid) {
    triangle.segments.forEach((segment, index) => {
      if (!segment || segment.piece.inner) add(triangle.neighbours[index], segments[0].start);
      else if (segment.triangle === triangle) triangle.neighbours[index] = undefined;
      else throw new GeometryError('The walls do not enclose the fluid', segment.start.point);
    });
  }
  return fluid;
}

/**
 * The coarsest triangulation of the fluid. Every curved wall is convex, so its chords lie in the solid and cannot
 * cross one another, however narrow the throats are. That fails only where the solids are meshed too, or the frame
 * has curved sides.
 */
export function initialTriangles(outline: Outline, periods: PeriodicPair[]): Triangle[] {
  const mayCross = outline.pieces.some(
    (piece) => piece.materials ?? (piece.curve instanceof Ellipse && !isSurface(piece)),
  );
  const segments = mayCross ? withChordsApart(segmentsOf(outline)) : segmentsOf(outline);
  for (const period of periods) pairUp(segments, period);
  triangulateHull(segments);
  return keepFluid(segments);
}
