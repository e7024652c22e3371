import { ComputationError } from '../../base/errors.js';
import { bisect } from '../../base/roots.js';
import { GeometryError, type Outline } from '../../geometry/plane/outline.js';
import { cross, distance, dot, minus, plus, type Point } from '../../geometry/plane/point.js';
import { initialTriangles, type PeriodicPair } from './initial.js';
import { bulgesTooFar, encroaches, growsTooFast, isSkinny, needleWall, sideLengths } from './quality.js';
import { cavityOf, fill, isOnLeft, newVertex, type Segment, type Triangle } from './triangulation.js';

export interface MeshRules {
  periods: PeriodicPair[];
  /** Whether an edge is short enough for where it lies. */
  allowsEdge(a: Point, b: Point): boolean;
  /** Nothing shorter is split. */
  leastEdge: number;
  maxTriangles: number;
}

export class MeshTooLargeError extends ComputationError {}

function circumcenter({ vertices: [a, b, c] }: Triangle): Point {
  const [u, v] = [minus(b.point, a.point), minus(c.point, a.point)];
  const [uu, vv, denominator] = [dot(u, u), dot(v, v), 2 * cross(u, v)];
  return plus(a.point, [(v[1] * uu - u[1] * vv) / denominator, (u[0] * vv - v[0] * uu) / denominator]);
}

const middleOf = ({ from, to }: Segment): number => (from + to) / 2;

/** The parameter of the segment's point nearest to `point`, unless that is an end. */
function footOf(point: Point, { curve, from, to }: Segment): number | undefined {
  const slope = (t: number): number => dot(minus(curve.at(t), point), curve.tangent(t));
  return slope(from) * slope(to) < 0 ? bisect(slope, from, to) : undefined;
}

/** Delaunay refinement (Ruppert, 1995; Chew, 1993) on exact curved walls, with matching periodic sides. */
export class Mesher {
  private all: Triangle[];
  private count: number;
  private unchecked: Triangle[];

  constructor(
    outline: Outline,
    private readonly rules: MeshRules,
  ) {
    this.all = initialTriangles(outline, rules.periods);
    this.count = this.all.length;
    this.unchecked = [...this.all];
    this.settle();
  }

  get triangles(): readonly Triangle[] {
    return this.all;
  }

  /** Splits the marked triangles, and then any that break a rule, such as a size limit that a vertex has been given. */
  refine(marked: Iterable<Triangle>): void {
    for (const triangle of marked) if (triangle.alive) this.splitTriangle(triangle);
    this.unchecked = [...this.all];
    this.settle();
  }

  private settle(): void {
    while (this.unchecked.length > 0) {
      const batch = this.unchecked;
      this.unchecked = [];
      // Segments first: a circumcentre is a good point only once none is encroached on.
      for (const triangle of batch) if (triangle.alive) this.splitEncroached(triangle);
      for (const triangle of batch) if (triangle.alive && this.breaksRule(triangle)) this.splitTriangle(triangle);
    }
    this.all = this.all.filter((triangle) => triangle.alive);
  }

  private splitEncroached(triangle: Triangle): void {
    for (let index = 0; index < 3; index++) {
      const segment = triangle.segments[index];
      if (!segment) continue;
      const apex = triangle.vertices[index];
      if (encroaches(apex.point, segment)) {
        // A split right opposite a vertex of the other wall lines up the two sides of a throat.
        const foot = footOf(apex.point, segment);
        const cuts = apex.onOutline ? [foot, middleOf(segment)] : [middleOf(segment), foot];
        if (cuts.some((t) => t !== undefined && this.splitSegment(segment, t))) return;
      } else if (bulgesTooFar(triangle, index) && this.splitSegment(segment, middleOf(segment))) {
        return;
      }
    }
  }

  private breaksRule(triangle: Triangle): boolean {
    const [a, b, c] = triangle.vertices;
    const { allowsEdge } = this.rules;
    if (!allowsEdge(a.point, b.point) || !allowsEdge(b.point, c.point) || !allowsEdge(c.point, a.point)) return true;
    const lengths = sideLengths(triangle);
    if (Math.max(...lengths) > Math.min(a.sizeLimit, b.sizeLimit, c.sizeLimit)) return true;
    if (!isSkinny(triangle, lengths)) return false;
    return !needleWall(triangle, lengths) || growsTooFast(triangle, lengths);
  }

  private splitTriangle(triangle: Triangle): void {
    const lengths = sideLengths(triangle);
    if (Math.max(...lengths) < this.rules.leastEdge) return;
    let segment = isSkinny(triangle, lengths) ? needleWall(triangle, lengths) : undefined;
    if (!segment) {
      const center = circumcenter(triangle);
      const cavity = cavityOf(center, [triangle]);
      const hidden = cavity.boundary.filter((side) => !isOnLeft(side, center));
      const segmentsOn = (sides: typeof hidden): Segment[] =>
        sides.flatMap((side) => side.triangle.segments[side.index] ?? []);
      segment = segmentsOn(hidden).at(0) ?? segmentsOn(cavity.boundary).find((other) => encroaches(center, other));
      if (!segment && hidden.length === 0) this.adopt(fill(cavity, newVertex(center, false)), cavity.triangles);
    }
    if (segment && this.splitSegment(segment, middleOf(segment))) this.unchecked.push(triangle);
  }

  /** Splits a segment at the parameter t, and its periodic image with it. False if that leaves no valid triangles. */
  private splitSegment(segment: Segment, t: number): boolean {
    const point = segment.curve.at(t);
    const shorter = Math.min(distance(point, segment.start.point), distance(point, segment.end.point));
    const halves = shorter < this.rules.leastEdge / 2 ? undefined : this.insertOn(segment, t);
    const { partner } = segment;
    if (!halves || !partner) return halves !== undefined;

    const images = this.insertOn(partner, partner.curve.parameterOf(point));
    if (!images) throw new GeometryError('Opposite sides of the cell cannot be meshed alike', point);
    if (dot(segment.curve.tangent(t), partner.curve.tangent(t)) < 0) images.reverse();
    halves.forEach((half, index) => {
      half.partner = images[index];
      images[index].partner = half;
    });
    return true;
  }

  private insertOn(segment: Segment, t: number): Segment[] | undefined {
    const { piece, curve, from, to, start, end, triangle } = segment;
    if (!triangle) return undefined;
    const vertex = newVertex(curve.at(t), true);
    const behind = triangle.neighbours[triangle.segments.indexOf(segment)];
    const cavity = cavityOf(vertex.point, behind ? [triangle, behind] : [triangle], segment);
    if (!cavity.boundary.every((side) => isOnLeft(side, vertex.point))) return undefined;
    const halves = [
      { piece, curve, from, to: t, start, end: vertex },
      { piece, curve, from: t, to, start: vertex, end },
    ];
    this.adopt(fill(cavity, vertex, halves), cavity.triangles);
    return halves;
  }

  private adopt(fan: Triangle[], replaced: Triangle[]): void {
    this.count += fan.length - replaced.length;
    if (this.count > this.rules.maxTriangles) {
      throw new MeshTooLargeError(`The mesh needs more than ${this.rules.maxTriangles} triangles.`);
    }
    for (const triangle of fan) {
      this.all.push(triangle);
      this.unchecked.push(triangle);
      if (triangle.neighbours[0]) this.unchecked.push(triangle.neighbours[0]);
    }
  }
}
