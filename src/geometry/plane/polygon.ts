import { findOverlap } from './overlaps.js';
import { boxAround, type Box } from '../box.js';
import { Line } from './curves.js';
import { meetings } from './meetings.js';
import { cross, distance, minus, plus, type Point } from './point.js';

function edgesOf(vertices: readonly Point[]): Line[] {
  return vertices.map((vertex, i) => new Line(vertex, vertices[(i + 1) % vertices.length]));
}

/** Drops repeated vertices, such as a first one that is given again at the end. */
export function distinctVertices(vertices: readonly Point[], tolerance: number): Point[] {
  return vertices.filter((vertex, i) => distance(vertex, vertices[(i + 1) % vertices.length]) > tolerance);
}

/** A point where the boundary crosses or touches itself, if there is one. */
export function selfContact(vertices: readonly Point[], tolerance: number): Point | undefined {
  const edges = edgesOf(vertices);
  const boxes = edges.map((edge) => edge.box);
  return findOverlap(boxes, tolerance, (i, j) => {
    const joint = j === i + 1 ? edges[j].start : j - i === edges.length - 1 ? edges[i].start : undefined;
    return meetings(edges[i], edges[j], tolerance).find((point) => point !== joint);
  });
}

/** A simple polygon. Its edges run clockwise, with the outside on their left. */
export class Polygon {
  readonly edges: Line[];
  readonly box: Box<Point>;
  /** The centroid of its area. */
  readonly center: Point;

  constructor(vertices: readonly Point[]) {
    const origin = vertices[0];
    let twiceArea = 0;
    let moment: Point = [0, 0];
    for (const { start, end } of edgesOf(vertices.map((vertex) => minus(vertex, origin)))) {
      const weight = cross(start, end);
      twiceArea += weight;
      moment = plus(moment, [weight * (start[0] + end[0]), weight * (start[1] + end[1])]);
    }
    this.center = plus(origin, [moment[0] / (3 * twiceArea), moment[1] / (3 * twiceArea)]);
    this.edges = edgesOf(twiceArea < 0 ? vertices : vertices.toReversed());
    this.box = boxAround(vertices);
  }

  contains(point: Point): boolean {
    let inside = false;
    for (const { start, end } of this.edges) {
      if (start[1] > point[1] === end[1] > point[1]) continue;
      const crossing = start[0] + ((point[1] - start[1]) * (end[0] - start[0])) / (end[1] - start[1]);
      if (crossing > point[0]) inside = !inside;
    }
    return inside;
  }
}
