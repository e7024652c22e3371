// A mesh of the first order stands in for a round wall with a polygon. This guesses the curve again from the polygon.
import { memo } from '../../base/memo.js';
import { distance, minus, plus, type Point } from '../../geometry/plane/point.js';
import { Mesh, type Facet } from '../../mesh/mesh.js';
import { arcThrough } from '../../geometry/plane/arcs.js';
import { bedNumber, endsOf, interfaceOf, REGIONS, type CoupledMesh } from './coupled-mesh.js';
import { roundedTetrahedra } from './rounded-tetrahedra.js';

/** A polygon that turns by an angle in this range, at two vertices in a row, is taken for a curve. An octagon is not. */
const TURN = { least: 1e-4, most: 0.7 };

const times = (factor: number, [x, y]: Point): Point => [factor * x, factor * y];

/** The curvature vector at each vertex where the outline turns gently, as it does at a neighbour too. */
function curvaturesOn(mesh: Mesh, outline: readonly Facet[]): Map<number, Point> {
  const around = new Map<number, { neighbour: number; towards: Point; length: number }[]>();
  for (const facet of outline) {
    const [ends, vertices] = [endsOf(mesh, facet), mesh.cells[facet.cell].vertices.toSpliced(facet.index, 1)];
    const length = distance(...ends);
    for (const k of [0, 1])
      memo(around, vertices[k], () => []).push({
        neighbour: vertices[1 - k],
        towards: times(1 / length, minus(ends[1 - k], ends[k])),
        length,
      });
  }
  const gentle = new Map<number, Point>();
  for (const [vertex, edges] of around) {
    if (edges.length !== 2) continue;
    const turn = plus(edges[0].towards, edges[1].towards);
    const angle = Math.hypot(...turn);
    if (angle > TURN.least && angle < TURN.most)
      gentle.set(vertex, times(2 / (edges[0].length + edges[1].length), turn));
  }
  return new Map([...gentle].filter(([vertex]) => around.get(vertex)?.some(({ neighbour }) => gentle.has(neighbour))));
}

/** The mesh with its edges nearer to the curves that they follow. Undefined if they follow none, or are arcs already. */
export function rounded(coupled: CoupledMesh): CoupledMesh | undefined {
  const { mesh, pieces, walls, contacts } = coupled;
  if (mesh.cells.some(({ arcs }) => arcs)) return undefined;
  const boundary = [walls, ...pieces].flatMap((part) => REGIONS.flatMap((region) => part[region]));
  if (mesh.dimension === 3) {
    // Each contact is seen from the bed of the lower number, so that its normals agree.
    const ordered = contacts.map(([a, b]) => (bedNumber(mesh, a) < bedNumber(mesh, b) ? a : b));
    const solid = roundedTetrahedra(mesh, [...boundary, ...interfaceOf(coupled, 'bed'), ...ordered]);
    return solid && { ...coupled, mesh: solid };
  }
  const outline = [...boundary, ...[...coupled.interface, ...contacts].map(([facet]) => facet)];
  const curvatures = curvaturesOn(mesh, outline);
  if (curvatures.size === 0) return undefined;

  const onOutline = new Set(outline.map((facet) => mesh.facetNumber(facet)));
  const cells = mesh.cells.map((own, cell) => {
    const arcs = own.vertices.map((_, index) => {
      const known = own.vertices
        .toSpliced(index, 1)
        .flatMap((vertex): Point[] => (curvatures.has(vertex) ? [curvatures.get(vertex) as Point] : []));
      if (known.length === 0 || !onOutline.has(mesh.facetNumber({ cell, index }))) return undefined;
      // The middle of an arc lies κ l²/8 from that of its chord.
      const [start, end] = endsOf(mesh, { cell, index });
      const sagitta = times(-(distance(start, end) ** 2) / 8 / known.length, known.reduce(plus));
      return arcThrough(start, plus(times(1 / 2, plus(start, end)), sagitta), end);
    });
    return arcs.some(Boolean) ? { ...own, arcs } : own;
  });
  return { ...coupled, mesh: new Mesh(2, cells) };
}
