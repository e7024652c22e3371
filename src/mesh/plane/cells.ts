import { DisjointSets } from '../../base/disjoint-sets.js';
import { unreachable } from '../../base/errors.js';
import { Ellipse, Line, type Arc } from '../../geometry/plane/curves.js';
import { cross, dot, minus } from '../../geometry/plane/point.js';
import type { Cell } from '../mesh.js';
import { arcOn, type Triangle, type Vertex } from './triangulation.js';

/** A cell, with the triangle that it stands for and that triangle's vertices in the cell's order. */
export interface PlaneMeshCell extends Cell {
  triangle: Triangle;
  sources: Vertex[];
}

/**
 * Joins the corners of triangles (3 × triangle + k) across open sides, periodic ones included. Where two walls touch,
 * each pore thus gets a vertex of its own, and no pressure leaks through the contact.
 */
function joinCorners(triangles: readonly Triangle[]): DisjointSets {
  const numbers = new Map(triangles.map((triangle, number) => [triangle, number]));
  const corner = (triangle: Triangle | undefined, vertex: Vertex): number =>
    triangle ? 3 * (numbers.get(triangle) ?? 0) + triangle.vertices.indexOf(vertex) : unreachable('a loose segment');
  const corners = new DisjointSets(3 * triangles.length);
  triangles.forEach((triangle, number) => {
    for (let side = 0; side < 3; side++) {
      const neighbour = triangle.neighbours[side];
      const next = (side + 1) % 3;
      if (neighbour) corners.join(3 * number + next, corner(neighbour, triangle.vertices[next]));

      const segment = triangle.segments[side];
      const partner = segment?.partner;
      if (!partner) continue;
      const sameWay = dot(segment.curve.tangent(0), partner.curve.tangent(0)) > 0;
      corners.join(corner(triangle, segment.start), corner(partner.triangle, sameWay ? partner.start : partner.end));
      corners.join(corner(triangle, segment.end), corner(partner.triangle, sameWay ? partner.end : partner.start));
    }
  });
  return corners;
}

export function cellsOf(triangles: readonly Triangle[], regionOf: (triangle: Triangle) => string): PlaneMeshCell[] {
  const corners = joinCorners(triangles);
  return triangles.map((triangle, number) => {
    const ids = [0, 1, 2].map((k) => corners.find(3 * number + k));
    const order = [0, 1, 2].sort((a, b) => ids[a] - ids[b]);
    const arcs = order.map((side): Arc | undefined => {
      const arc = arcOn(triangle, side);
      if (!arc || arc.curve instanceof Line) return undefined;
      const { curve, from, to } = arc;
      return ids[(side + 1) % 3] < ids[(side + 2) % 3] ? { curve, from, to } : { curve, from: to, to: from };
    });
    return {
      vertices: order.map((k) => ids[k]),
      corners: order.map((k) => triangle.vertices[k].point),
      region: regionOf(triangle),
      facetTags: order.map((side) => triangle.segments[side]?.piece.tag),
      arcs: arcs.some(Boolean) ? arcs : undefined,
      original: undefined,
      triangle,
      sources: order.map((k) => triangle.vertices[k]),
    };
  });
}

/** The exact area, with the curved walls. */
export function areaOf(triangle: Triangle): number {
  const [a, b, c] = triangle.vertices;
  let area = cross(minus(b.point, a.point), minus(c.point, a.point)) / 2;
  for (let side = 0; side < 3; side++) {
    const arc = arcOn(triangle, side);
    // An ellipse that is followed forwards has its inside on the left, where the triangle is.
    if (arc?.curve instanceof Ellipse)
      area += Math.sign(arc.to - arc.from) * arc.curve.areaBeyondChord(arc.to - arc.from);
  }
  return area;
}
