// Rivara (1984): a triangle is cut across its longest edge first, so no angle falls below half the least one.
import { memo } from '../../base/memo.js';
import { distance } from '../../geometry/plane/point.js';
import { Mesh, type Cell, type Facet } from '../../mesh/mesh.js';
import type { Arc } from '../../geometry/plane/curves.js';
import { coupledMesh, endsOf, piecesByFacet, type CoupledMesh } from './coupled-mesh.js';

/** The side opposite a corner of a triangle. */
interface Side {
  /** The boundary piece that it lies on, or −1. */
  piece: number;
  /** The vertex at its middle, if it is to be cut. */
  middle?: number;
  /** From its lower vertex to its higher. */
  arc?: Arc;
}

interface Corner {
  vertex: number;
  at: readonly number[];
  side: Side;
}

function halves(corners: Corner[], apex: number): Corner[][] {
  const { side } = corners[apex];
  const { arc, piece, middle: vertex = -1 } = side;
  const ends = corners.toSpliced(apex, 1).sort((a, b) => a.vertex - b.vertex);
  const halfway = arc ? (arc.from + arc.to) / 2 : 0;
  const at = arc?.curve.at(halfway) ?? ends[0].at.map((x, axis) => (x + ends[1].at[axis]) / 2);
  return ends.map((end, k) => [
    { ...corners[apex], side: { piece, arc: arc && { ...arc, from: k === 0 ? arc.from : arc.to, to: halfway } } },
    { ...end, side: { piece: -1 } },
    { vertex, at, side: ends[1 - k].side },
  ]);
}

function cut(corners: Corner[], apex = corners.findIndex(({ side }) => side.middle !== undefined)): Corner[][] {
  if (corners[apex]?.side.middle === undefined) return [corners];
  return halves(corners, apex).flatMap((half) => cut(half));
}

/** Halves these edges, and as many more as keep the mesh conforming. */
export function refined(coupled: CoupledMesh, facets: readonly Facet[]): CoupledMesh {
  const { mesh, pieces } = coupled;
  const longest = mesh.cells.map((_, cell) => {
    const lengths = [0, 1, 2].map((index) => distance(...endsOf(mesh, { cell, index })));
    return lengths.indexOf(Math.max(...lengths));
  });
  const longestBeside = new Map<number, number[]>();
  longest.forEach((own, cell) => {
    for (const index of [0, 1, 2])
      memo(longestBeside, mesh.facetNumber({ cell, index }), () => []).push(mesh.facetNumber({ cell, index: own }));
  });
  const edges = new Set(facets.map((facet) => mesh.facetNumber(facet)));
  for (const edge of edges) for (const other of longestBeside.get(edge) ?? []) edges.add(other);

  const firstMiddle = 1 + mesh.cells.reduce((last, { vertices }) => Math.max(last, vertices[2]), 0);
  const middles = new Map([...edges].map((edge, k) => [edge, firstMiddle + k]));
  const pieceAt = piecesByFacet(coupled);
  const sides: Side[][] = [];
  const cells = mesh.cells.flatMap(({ vertices, corners, arcs, region, bed, facetTags }, cell) => {
    const whole = vertices.map((vertex, index): Corner => {
      const edge = mesh.facetNumber({ cell, index });
      const side = { piece: pieceAt.get(edge) ?? -1, middle: middles.get(edge), arc: arcs?.[index] };
      return { vertex, at: corners[index], side };
    });
    return cut(whole, longest[cell]).map((part): Cell => {
      part.sort((a, b) => a.vertex - b.vertex);
      sides.push(part.map(({ side }) => side));
      const curves = part.map(({ side }) => side.arc);
      const shape = { vertices: part.map(({ vertex }) => vertex), corners: part.map(({ at }) => at) };
      return { ...shape, region, bed, facetTags, arcs: curves.some(Boolean) ? curves : undefined };
    });
  });
  return coupledMesh(new Mesh(2, cells), pieces.length, ({ cell, index }) => sides[cell][index].piece);
}
