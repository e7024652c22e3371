// The outline of a 2D Gmsh domain: its boundary and the borders of its beds, as straight and circular edges.
import { arcThrough, wholeLine, type Edge } from '../geometry/plane/arcs.js';
import { Line } from '../geometry/plane/curves.js';
import { angleBetween, type Point } from '../geometry/plane/point.js';
import type { BoundaryPiece } from '../model/case.js';
import type { MeshDomain } from '../model/domain.js';

/** What lies on one side of an edge: a bed, by its place in the case's list, the free fluid, or nothing. */
export type Material = number | 'fluid' | 'outside';

/** A border between two materials is listed twice, once in each direction. */
export interface MeshEdge extends Edge {
  left: Material;
  right: Material;
  /** The boundary piece that it belongs to; −1 on a wall and within the domain. */
  piece: number;
}

/** An arc that turns by less than this is taken as straight: the radius of its circle would cost the points their digits. */
const STRAIGHT_ARC = 1e-4;
/** Straight edges that meet at less than this angle are one. */
const COLLINEAR = 1e-9;

function straightEdge(start: Point, end: Point): Edge {
  return { ...wholeLine(new Line(start, end)), ends: [start, end] };
}

function continues(edge: MeshEdge, next: MeshEdge): boolean {
  if (!(edge.curve instanceof Line && next.curve instanceof Line)) return false;
  const isAlike = edge.left === next.left && edge.right === next.right && edge.piece === next.piece;
  return isAlike && angleBetween(edge.curve.tangent(), next.curve.tangent()) < COLLINEAR;
}

/** Joins the edges of each straight stretch, so that the nodes of the user's mesh do not bind that of the pores. */
function joined(edges: readonly MeshEdge[]): MeshEdge[] {
  const starting = new Map<Point, MeshEdge[]>();
  for (const edge of edges) starting.set(edge.ends[0], [...(starting.get(edge.ends[0]) ?? []), edge]);
  const nextOf = (edge: MeshEdge): MeshEdge | undefined =>
    starting.get(edge.ends[1])?.find((next) => continues(edge, next));
  const followers = new Set(edges.map(nextOf));
  return edges
    .filter((edge) => !followers.has(edge))
    .map((first) => {
      let last = first;
      for (let next = nextOf(first); next; next = nextOf(next)) last = next;
      return last === first ? first : { ...first, ...straightEdge(first.ends[0], last.ends[1]) };
    });
}

export function meshEdges({ nodes, triangles, facets }: MeshDomain, boundary: readonly BoundaryPiece[]): MeshEdge[] {
  const points = nodes as Point[];
  const keyOf = (start: number, end: number): number => start * nodes.length + end;
  const pieces = new Map<number, number>();
  boundary.forEach(({ place }, piece) => {
    for (const [a, b] of ('tag' in place && facets.get(place.tag)) || [])
      pieces.set(keyOf(a, b), piece).set(keyOf(b, a), piece);
  });

  // Each side of a triangle, directed so that the triangle is on its left.
  const sides = new Map<number, { start: number; end: number; middle?: number; material: Material }>();
  for (const { nodes: own, bed } of triangles) {
    const [a, b, c] = own.map((node) => points[node]);
    const isAnticlockwise = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    for (let k = 0; k < 3; k++) {
      const ends = [own[k], own[(k + 1) % 3]];
      const [start, end] = isAnticlockwise ? ends : ends.reverse();
      sides.set(keyOf(start, end), { start, end, middle: own.at(3 + k), material: bed ?? 'fluid' });
    }
  }

  const edges = [...sides.values()].flatMap(({ start, end, middle, material }): MeshEdge[] => {
    const right = sides.get(keyOf(end, start))?.material ?? 'outside';
    if (right === material) return [];
    const ends: Edge['ends'] = [points[start], points[end]];
    const arc = middle === undefined ? undefined : arcThrough(ends[0], points[middle], ends[1], STRAIGHT_ARC);
    const piece = right === 'outside' ? (pieces.get(keyOf(start, end)) ?? -1) : -1;
    return [{ ...(arc ? { ...arc, ends } : straightEdge(...ends)), left: material, right, piece }];
  });
  return joined(edges);
}
