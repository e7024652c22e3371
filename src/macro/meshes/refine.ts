// Refining a mesh of triangles by splitting its edges. Every mesh that comes of it is conforming and nested in the first.
import { memo } from '../../base/memo.js';
import type { Arc } from '../../geometry/plane/curves.js';
import { cross, distance, dot, minus, plus, type Point } from '../../geometry/plane/point.js';
import { Mesh, type Cell, type Facet } from '../../mesh/mesh.js';
import { coupledMesh, endsOf, piecesByFacet, type CoupledMesh } from './coupled-mesh.js';

/** The side opposite a corner of a triangle. */
interface Side {
  /** The boundary piece that it lies on, or −1. */
  piece: number;
  /** The new vertex on it, and how far that lies from its lower vertex towards its higher. */
  split?: { vertex: number; fraction: number };
  /** Its curve, from its lower vertex to its higher. */
  arc?: Arc;
}

interface Corner {
  vertex: number;
  at: Point;
  side: Side;
}

export const edgesOf = (cell: number): Facet[] => [0, 1, 2].map((index) => ({ cell, index }));

/** The point at a fraction of the way along an edge, which may be curved. */
function pointAlong([start, end]: readonly Point[], arc: Arc | undefined, fraction: number): Point {
  if (arc) return arc.curve.at(arc.from + fraction * (arc.to - arc.from));
  return [start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])];
}

/** Cuts a triangle from each split side to the opposite corner, the longest side first. */
function partsOf(corners: Corner[]): Corner[][] {
  const lengths = corners.map(({ side }, k) =>
    side.split ? distance(corners[(k + 1) % 3].at, corners[(k + 2) % 3].at) : -1,
  );
  const apex = lengths.indexOf(Math.max(...lengths));
  const { arc, piece, split } = corners[apex].side;
  if (!split) return [corners];
  const ends = corners.toSpliced(apex, 1).sort((a, b) => a.vertex - b.vertex);
  const at = pointAlong([ends[0].at, ends[1].at], arc, split.fraction);
  const arcFrom = (from: number): Arc | undefined =>
    arc && { ...arc, from, to: arc.from + split.fraction * (arc.to - arc.from) };
  return ends.flatMap((end, k) =>
    partsOf([
      { ...corners[apex], side: { piece, arc: arc && arcFrom(k === 0 ? arc.from : arc.to) } },
      { ...end, side: { piece: -1 } },
      { vertex: split.vertex, at, side: ends[1 - k].side },
    ]),
  );
}

/** Splits edges, given by their numbers, each at a fraction of the way from its lower vertex to its higher. */
function splitEdges(coupled: CoupledMesh, fractions: ReadonlyMap<number, number>): CoupledMesh {
  if (fractions.size === 0) return coupled;
  const { mesh, pieces } = coupled;
  const firstNew = 1 + mesh.cells.reduce((last, { vertices }) => Math.max(last, vertices[2]), 0);
  const splits = new Map([...fractions].map(([edge, fraction], k) => [edge, { vertex: firstNew + k, fraction }]));
  const pieceAt = piecesByFacet(coupled);
  const cells: Cell[] = [];
  const piecesOfCells: number[][] = [];
  mesh.cells.forEach((whole, cell) => {
    const sides = edgesOf(cell).map((facet): Side => {
      const edge = mesh.facetNumber(facet);
      return { piece: pieceAt.get(edge) ?? -1, split: splits.get(edge), arc: whole.arcs?.[facet.index] };
    });
    if (!sides.some(({ split }) => split)) {
      cells.push(whole);
      piecesOfCells.push(sides.map(({ piece }) => piece));
      return;
    }
    for (const part of partsOf(
      sides.map((side, k) => ({ vertex: whole.vertices[k], at: whole.corners[k] as Point, side })),
    )) {
      part.sort((a, b) => a.vertex - b.vertex);
      const arcs = part.map(({ side }) => side.arc);
      const shape = { vertices: part.map(({ vertex }) => vertex), corners: part.map(({ at }) => at) };
      cells.push({
        ...whole,
        ...shape,
        arcs: arcs.some(Boolean) ? arcs : undefined,
        original: undefined,
        polygon: undefined,
      });
      piecesOfCells.push(part.map(({ side }) => side.piece));
    }
  });
  return coupledMesh(unfolded(new Mesh(2, cells)), pieces.length, ({ cell, index }) => piecesOfCells[cell][index]);
}

/** Whether a curved edge bulges so far into its triangle that the triangle's map could fold. */
function bulgesIn(mesh: Mesh, facet: Facet): boolean {
  const { arcs, corners } = mesh.cells[facet.cell];
  const arc = arcs?.[facet.index];
  if (!arc) return false;
  const ends = endsOf(mesh, facet);
  return ends.some((end, k) => {
    const chord = minus(ends[1 - k], end);
    const angleTo = (point: Point): number =>
      Math.atan2(cross(chord, minus(point, end)), dot(chord, minus(point, end)));
    // The tangent at an end of an arc makes twice the angle with the chord that the line to its middle makes.
    return (2 * angleTo(pointAlong(ends, arc, 1 / 2))) / angleTo(corners[facet.index] as Point) > 0.8;
  });
}

/** Straightens the curved edges of triangles that are too thin for them. */
function unfolded(mesh: Mesh): Mesh {
  const curved = [...mesh.cells.keys()].filter((cell) => mesh.cells[cell].arcs).flatMap(edgesOf);
  const folding = new Set(curved.filter((facet) => bulgesIn(mesh, facet)).map((facet) => mesh.facetNumber(facet)));
  if (folding.size === 0) return mesh;
  const cells = mesh.cells.map((own, cell) => {
    const arcs = own.arcs?.map((arc, index) => (folding.has(mesh.facetNumber({ cell, index })) ? undefined : arc));
    return arcs ? { ...own, arcs: arcs.some(Boolean) ? arcs : undefined } : own;
  });
  return new Mesh(2, cells);
}

/**
 * Halves these edges, and as many more as it takes to cut each triangle across its longest edge first, so no angle falls below
 * half the least one (Rivara, 1984).
 */
export function bisected(coupled: CoupledMesh, facets: readonly Facet[]): CoupledMesh {
  const { mesh } = coupled;
  const longestBeside = new Map<number, number[]>();
  for (const cell of mesh.cells.keys()) {
    const lengths = edgesOf(cell).map((facet) => distance(...endsOf(mesh, facet)));
    const longest = mesh.facetNumber({ cell, index: lengths.indexOf(Math.max(...lengths)) });
    for (const facet of edgesOf(cell)) memo(longestBeside, mesh.facetNumber(facet), () => []).push(longest);
  }
  const edges = new Set(facets.map((facet) => mesh.facetNumber(facet)));
  for (const edge of edges) for (const other of longestBeside.get(edge) ?? []) edges.add(other);
  return splitEdges(coupled, new Map([...edges].map((edge) => [edge, 1 / 2])));
}

/** Each ring of a geometric mesh is this fraction of the size of the ring around it. */
export const RING_RATIO = 0.3;

/** An edge as one of its ends sees it. */
interface Spoke {
  edge: number;
  other: number;
  /** From this end to the other. On a periodic mesh, a vertex has no single place. */
  span: Point;
}

function spokesOf(mesh: Mesh): Map<number, Spoke[]> {
  const spokes = new Map<number, Spoke[]>();
  const isListed = new Uint8Array(mesh.entities(1).count);
  for (const facet of [...mesh.cells.keys()].flatMap(edgesOf)) {
    const edge = mesh.facetNumber(facet);
    if (isListed[edge]) continue;
    isListed[edge] = 1;
    const [ends, vertices] = [endsOf(mesh, facet), mesh.cells[facet.cell].vertices.toSpliced(facet.index, 1)];
    for (const k of [0, 1])
      memo(spokes, vertices[k], () => []).push({ edge, other: vertices[1 - k], span: minus(ends[1 - k], ends[k]) });
  }
  return spokes;
}

/**
 * A geometric mesh around some vertices (Gui and Babuška, 1986). `rings` has the number of new rings around each. A ring
 * cuts every long edge that starts within it, so thin cells beside the vertex are graded with the others.
 */
export function graded(coupled: CoupledMesh, rings: ReadonlyMap<number, number>): CoupledMesh {
  if (rings.size === 0) return coupled;
  const spokes = spokesOf(coupled.mesh);
  const fractions = new Map<number, number>();
  for (const centre of rings.keys()) {
    const radius = RING_RATIO * Math.max(...(spokes.get(centre) ?? []).map(({ span }) => Math.hypot(...span)));
    const within = new Map<number, Point>([[centre, [0, 0]]]);
    for (const [vertex, offset] of within) {
      for (const { edge, other, span } of spokes.get(vertex) ?? []) {
        const fraction = radius / Math.hypot(...span);
        if (Math.hypot(...plus(offset, span)) < radius / 2) within.set(other, within.get(other) ?? plus(offset, span));
        else if (fraction < 2 / 3)
          fractions.set(edge, fractions.has(edge) ? 1 / 2 : vertex < other ? fraction : 1 - fraction);
      }
    }
  }
  const remaining = [...rings].filter(([, count]) => count > 1).map(([vertex, count]) => [vertex, count - 1] as const);
  return graded(splitEdges(coupled, fractions), new Map(remaining));
}

/** A crossing that is nearer to an edge's end than this fraction of the edge is taken to be at that end. */
const AT_THE_END = 1e-7;

/** Where a function changes sign along an edge, by bisection. Undefined if its ends have the same sign. */
function crossingOn(mesh: Mesh, facet: Facet, valueAt: (point: Point) => number): number | undefined {
  const [ends, arc] = [endsOf(mesh, facet), mesh.cells[facet.cell].arcs?.[facet.index]];
  const signAt = (fraction: number): number => Math.sign(valueAt(pointAlong(ends, arc, fraction)));
  let [from, to] = [AT_THE_END, 1 - AT_THE_END];
  const first = signAt(from);
  if (!(first * signAt(to) < 0)) return undefined;
  while (to - from > 1e-14) {
    const middle = (from + to) / 2;
    if (signAt(middle) === first) from = middle;
    else to = middle;
  }
  return from;
}

/** Splits the edges that a curve crosses. Within each triangle, a new edge then joins the two crossings. */
export function cutAlongCurve(
  coupled: CoupledMesh,
  edges: readonly Facet[],
  valueAt: (point: Point) => number,
): CoupledMesh {
  const fractions = new Map<number, number>();
  for (const facet of edges) {
    const fraction = crossingOn(coupled.mesh, facet, valueAt);
    if (fraction !== undefined) fractions.set(coupled.mesh.facetNumber(facet), fraction);
  }
  return splitEdges(coupled, fractions);
}

/**
 * Cuts along the parallel lines x·direction = offset, whose offsets rise. Each pass takes the middle one of every run of
 * lines that the passes before have left, so no triangle meets two lines in one pass.
 */
export function cutAlongLines(
  coupled: CoupledMesh,
  edgesIn: (coupled: CoupledMesh) => readonly Facet[],
  direction: Point,
  offsets: readonly number[],
): CoupledMesh {
  let cut = coupled;
  for (let stride = 2 ** Math.floor(Math.log2(offsets.length)); stride >= 1; stride /= 2) {
    const { mesh } = cut;
    const own = offsets.filter((_, k) => (k + 1) % (2 * stride) === stride);
    const fractions = new Map<number, number>();
    for (const facet of edgesIn(cut)) {
      const heights = endsOf(mesh, facet).map((end) => dot(end, direction));
      const [low, high] = [Math.min(...heights), Math.max(...heights)];
      // An edge that lies along a line is left alone, whatever rounding does to its ends.
      const margin = 1e-12 * Math.hypot(...endsOf(mesh, facet)[0]);
      const offset = own.find((one) => one > low + margin && one < high - margin);
      const fraction =
        offset === undefined ? undefined : crossingOn(mesh, facet, (point) => dot(point, direction) - offset);
      if (fraction !== undefined) fractions.set(mesh.facetNumber(facet), fraction);
    }
    cut = splitEdges(cut, fractions);
  }
  return cut;
}
