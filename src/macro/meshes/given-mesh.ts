import { pointText, type FlowCase } from '../../model/case.js';
import type { MeshDomain } from '../../model/domain.js';
import { arcThrough } from '../../geometry/plane/arcs.js';
import { cross, distance, minus, type Point } from '../../geometry/plane/point.js';
import { Mesh, verticesOf, type Cell } from '../../mesh/mesh.js';
import { caseError } from '../case-error.js';
import { checkMeshSize } from '../heap.js';
import { coupledMesh, type CoupledMesh } from './coupled-mesh.js';
import { tetrahedralMesh } from './given-tetrahedra.js';
import { glued } from './non-matching.js';
import { joinPeriodically } from './periodic-nodes.js';

function cellOf(
  { nodes, bed, polygon }: MeshDomain['triangles'][number],
  points: readonly Point[],
  vertices: number[],
): Cell {
  const order = [0, 1, 2].sort((a, b) => vertices[nodes[a]] - vertices[nodes[b]]);
  const corners = order.map((k) => points[nodes[k]]);
  const region = bed === undefined ? 'fluid' : 'bed';
  const cell: Cell = { vertices: order.map((k) => vertices[nodes[k]]), corners, region, bed, facetTags: [], polygon };
  if (nodes.length === 3) return cell;
  const arcs = order.map((opposite, facet) => {
    const [start, end] = corners.toSpliced(facet, 1);
    return arcThrough(start, points[nodes[3 + ((opposite + 1) % 3)]], end);
  });
  return arcs.some(Boolean) ? { ...cell, arcs } : cell;
}

function checkShape(flowCase: FlowCase, { corners, vertices }: Cell): void {
  const [a, b, c] = corners as readonly Point[];
  if (Math.abs(cross(minus(b, a), minus(c, a))) <= 1e-12 * distance(a, b) * distance(a, c))
    throw caseError(flowCase, 'domain.mesh', `the triangle at ${pointText(a)} has no area. Mesh the domain again`);
  if (new Set(vertices).size < 3)
    throw caseError(
      flowCase,
      'domain.periodic',
      `the triangle at ${pointText(a)} spans the whole period. Refine the mesh`,
    );
}

/** Sorts the facets of the boundary into the case's pieces, by their physical names. */
function withPieces(flowCase: FlowCase, domain: MeshDomain, mesh: Mesh, vertices: number[]): CoupledMesh {
  const unplaced = new Map<string, number>();
  flowCase.boundary.forEach(({ place }, piece) => {
    for (const nodes of ('tag' in place && domain.facets.get(place.tag)) || []) {
      const key = String(nodes.map((node) => vertices[node] ?? -1).sort((a, b) => a - b));
      const other = unplaced.get(key) ?? piece;
      if (other !== piece)
        throw caseError(flowCase, `boundary[${piece}]`, `it overlaps boundary[${other}]. Remove one`);
      unplaced.set(key, piece);
    }
  });
  const coupled = coupledMesh(mesh, flowCase.boundary.length, (facet) => {
    const key = String(verticesOf(mesh, facet));
    const piece = unplaced.get(key) ?? -1;
    unplaced.delete(key);
    return piece;
  });
  const message =
    mesh.dimension === 2
      ? 'some of its edges are not on the boundary. Tag boundary curves only'
      : 'some of its faces are not on the boundary. Tag outer surfaces only, and put every volume in a Physical Volume';
  for (const piece of unplaced.values()) throw caseError(flowCase, `boundary[${piece}].tag`, message);
  return coupled;
}

/** The user's own mesh. The curved edges of triangles become circular arcs, and those of tetrahedra parabolas. */
export function givenMesh(flowCase: FlowCase, domain: MeshDomain): CoupledMesh {
  checkMeshSize(flowCase, domain);
  const vertices = joinPeriodically(flowCase, domain);
  if (domain.tetrahedra) {
    const mesh = tetrahedralMesh(flowCase, domain.nodes, domain.tetrahedra, vertices);
    return withPieces(flowCase, domain, mesh, vertices);
  }
  const cells = domain.triangles.map((triangle) => cellOf(triangle, domain.nodes as Point[], vertices));
  for (const cell of cells) checkShape(flowCase, cell);
  return glued(flowCase, withPieces(flowCase, domain, new Mesh(2, cells), vertices));
}
