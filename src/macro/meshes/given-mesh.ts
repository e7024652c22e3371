import { pointText, type FlowCase } from '../../model/case.js';
import { placeTolerance, type MeshDomain } from '../../model/domain.js';
import { Ellipse, type Arc } from '../../geometry/plane/curves.js';
import { cross, distance, dot, minus, plus, type Point } from '../../geometry/plane/point.js';
import { Mesh, type Cell } from '../../mesh/mesh.js';
import { caseError } from '../case-error.js';
import { checkMeshSize } from '../heap.js';
import { coupledMesh, type CoupledMesh } from './coupled-mesh.js';
import { glued } from './non-matching.js';

/** An edge that turns by less than this angle is straight. */
const STRAIGHT = 1e-7;

/** The arc of the circle through an edge's ends and its middle node. */
export function arcThrough(start: Point, middle: Point, end: Point): Arc | undefined {
  const [a, b] = [minus(middle, start), minus(end, start)];
  const turn = Math.atan2(cross(a, minus(end, middle)), dot(a, minus(end, middle)));
  if (Math.abs(turn) < STRAIGHT) return undefined;
  const [first, second] = [dot(a, a), dot(b, b)].map((square) => square / (2 * cross(a, b)));
  const toCentre: Point = [first * b[1] - second * a[1], second * a[0] - first * b[0]];
  const circle = new Ellipse(plus(start, toCentre), [-toCentre[0], -toCentre[1]], [toCentre[1], -toCentre[0]]);
  return { curve: circle, from: 0, to: 2 * turn };
}

/** For each node its vertex. A node on the high end of a periodic axis shares that of its partner on the low end. */
function joinPeriodically(flowCase: FlowCase, domain: MeshDomain): number[] {
  const { nodes, triangles, bounds, periodic } = domain;
  const tolerance = 1000 * placeTolerance(domain);
  const corners = [...new Set(triangles.flatMap((triangle) => triangle.nodes.slice(0, 3)))];
  let vertices = [...nodes.keys()];
  for (const axis of [0, 1].filter((axis) => periodic[axis])) {
    const [lows, highs] = [bounds.low, bounds.high].map((end) =>
      corners.filter((node) => Math.abs(nodes[node][axis] - end[axis]) < tolerance),
    );
    const partnerOf = (node: number, others: number[]): number => {
      const partner = others.find((other) => Math.abs(nodes[other][1 - axis] - nodes[node][1 - axis]) < tolerance);
      if (partner !== undefined) return partner;
      const cause = `the node at ${pointText(nodes[node])} has no partner on the opposite side`;
      throw caseError(flowCase, 'domain.periodic', `${cause}. Mesh both sides alike, with Gmsh's Periodic Curve`);
    };
    for (const node of lows) partnerOf(node, highs);
    const partners = new Map(highs.map((node) => [node, partnerOf(node, lows)]));
    vertices = vertices.map((node) => partners.get(node) ?? node);
  }
  return vertices;
}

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

/** The user's own mesh. Curved edges become circular arcs. */
export function givenMesh(flowCase: FlowCase, domain: MeshDomain): CoupledMesh {
  checkMeshSize(flowCase, domain);
  const vertices = joinPeriodically(flowCase, domain);
  const cells = domain.triangles.map((triangle) => cellOf(triangle, domain.nodes as Point[], vertices));
  for (const cell of cells) checkShape(flowCase, cell);

  const keyOf = ([a, b]: readonly number[]): number => Math.min(a, b) * vertices.length + Math.max(a, b);
  const unplaced = new Map<number, number>();
  flowCase.boundary.forEach(({ place }, piece) => {
    for (const edge of ('tag' in place && domain.edges.get(place.tag)) || []) {
      const key = keyOf(edge.map((node) => vertices[node]));
      const other = unplaced.get(key) ?? piece;
      if (other !== piece)
        throw caseError(flowCase, `boundary[${piece}]`, `it overlaps boundary[${other}]. Remove one`);
      unplaced.set(key, piece);
    }
  });
  const coupled = coupledMesh(new Mesh(2, cells), flowCase.boundary.length, ({ cell, index }) => {
    const key = keyOf(cells[cell].vertices.toSpliced(index, 1));
    const piece = unplaced.get(key) ?? -1;
    unplaced.delete(key);
    return piece;
  });
  for (const piece of unplaced.values())
    throw caseError(
      flowCase,
      `boundary[${piece}].tag`,
      'some of its edges are not on the boundary. Tag boundary curves only',
    );
  return glued(flowCase, coupled);
}
