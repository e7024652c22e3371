// The user's mesh of tetrahedra, and what makes one unfit for a solve.
import { compositions } from '../../base/compositions.js';
import { CellMap, invert, writeStraightJacobian } from '../../fem/cell-map.js';
import { locator } from '../../fem/evaluate.js';
import { difference } from '../../linalg/vector.js';
import { centroid, faceOf, Mesh, TETRAHEDRON_EDGES, type Cell, type Facet } from '../../mesh/mesh.js';
import { pointText, type FlowCase } from '../../model/case.js';
import type { MeshDomain, Tetrahedra } from '../../model/domain.js';
import { caseError } from '../case-error.js';
import { meshAlike, partnerTolerance } from './periodic-nodes.js';

export const SHARE_SURFACES = "Let volumes that meet share their surface, with Gmsh's BooleanFragments or Coherence";

/** The place among a tetrahedron's nodes of the middle between two corners. */
const MIDDLE_NODES = [
  [0, 4, 6, 7],
  [4, 1, 5, 9],
  [6, 5, 2, 8],
  [7, 9, 8, 3],
];
/** An edge that bulges by less than this fraction of its length is straight. */
const STRAIGHT = 1e-8;
/** A tetrahedron is flat if its Jacobian's determinant is below this fraction of the product of its columns' lengths. */
const FLAT = 1e-12;
/** The mesh must leave room outside each face of its boundary, at this fraction of the face's width. */
const CLEARANCE = 1e-5;

const NO_TAGS: Cell['facetTags'] = [];

function bulgeOf(start: readonly number[], middle: readonly number[], end: readonly number[]): number[] | undefined {
  let [offset, length] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    offset += (middle[axis] - (start[axis] + end[axis]) / 2) ** 2;
    length += (end[axis] - start[axis]) ** 2;
  }
  if (offset <= STRAIGHT ** 2 * length) return undefined;
  return middle.map((place, axis) => place - (start[axis] + end[axis]) / 2);
}

function cellOf(points: MeshDomain['nodes'], nodes: Int32Array, bed: number, vertices: number[]): Cell {
  const order = [0, 1, 2, 3].sort((a, b) => vertices[nodes[a]] - vertices[nodes[b]]);
  const corners = order.map((k) => points[nodes[k]]);
  const bulges =
    nodes.length > 4
      ? TETRAHEDRON_EDGES.map(([i, j]) =>
          bulgeOf(corners[i], points[nodes[MIDDLE_NODES[order[i]][order[j]]]], corners[j]),
        )
      : [];
  return {
    vertices: order.map((k) => vertices[nodes[k]]),
    corners,
    region: bed < 0 ? 'fluid' : 'bed',
    bed: bed < 0 ? undefined : bed,
    facetTags: NO_TAGS,
    bulges: bulges.some(Boolean) ? bulges : undefined,
  };
}

const [jacobian, inverse] = [new Float64Array(9), new Float64Array(9)];

/** The sign of a straight tetrahedron's volume, with its corners in their order. It is 0 for a flat one. */
function orientationOf(cell: Cell): number {
  writeStraightJacobian(cell, jacobian);
  const determinant = invert(jacobian, 0, 3, inverse);
  let lengths = 1;
  for (let k = 0; k < 9; k += 3) lengths *= Math.sqrt(jacobian[k] ** 2 + jacobian[k + 1] ** 2 + jacobian[k + 2] ** 2);
  return Math.abs(determinant) > FLAT * lengths ? Math.sign(determinant) : 0;
}

/** The determinant of a quadratic map is a cubic. It is read on a lattice that is finer than a cubic needs. */
const LATTICE = [...compositions(4, 4)].map((steps) => steps.map((step) => step / 4));
const latticeMap = new CellMap(LATTICE, 2);

/** Whether a tetrahedron's curved edges turn a part of it inside out. */
export function isFolded(cell: Cell): boolean {
  if (!cell.bulges) return false;
  const orientation = orientationOf(cell);
  latticeMap.moveTo(cell);
  return LATTICE.some((_, point) => !(orientation * invert(latticeMap.jacobians, 9 * point, 3, inverse) > 0));
}

function checkShape(flowCase: FlowCase, cell: Cell): void {
  const refusal = (key: string, cause: string): Error =>
    caseError(flowCase, key, `the tetrahedron at ${pointText(centroid(cell))} ${cause}`);
  const [a, b, c, d] = cell.vertices;
  if (orientationOf(cell) === 0) throw refusal('domain.mesh', 'has no volume. Mesh the domain again');
  if (a === b || b === c || c === d) throw refusal('domain.periodic', 'spans the whole period. Refine the mesh');
  if (isFolded(cell))
    throw refusal(
      'domain.mesh',
      "is inverted by its curved edges. Refine the mesh there, or set Gmsh's Mesh.HighOrderOptimize = 2",
    );
}

/** The faces that one tetrahedron has alone. Any other must lie between two, one on each side. */
function outerFaces(flowCase: FlowCase, mesh: Mesh): Facet[] {
  const { count } = mesh.entities(2);
  const [sharers, sides] = [new Uint8Array(count), new Int8Array(count)];
  const lastSharers = new Int32Array(count);
  mesh.cells.forEach((own, cell) => {
    const orientation = orientationOf(own);
    for (let index = 0; index < 4; index++) {
      const face = mesh.facetNumber({ cell, index });
      sharers[face]++;
      sides[face] += index % 2 ? -orientation : orientation;
      lastSharers[face] = 4 * cell + index;
      if (sharers[face] === 1 || (sharers[face] === 2 && sides[face] === 0)) continue;
      const place = pointText(faceOf(own, index).middle);
      const orPeriod = flowCase.domain.periodic.includes(true)
        ? ', with at least three elements along each period'
        : '';
      const cause =
        sharers[face] > 2
          ? 'more than two tetrahedra share a face'
          : 'a tetrahedron is inverted, and overlaps its neighbour';
      throw caseError(flowCase, 'domain.mesh', `at ${place} ${cause}. Mesh the domain again${orPeriod}`);
    }
  });
  const alone = lastSharers.filter((_, face) => sharers[face] === 1);
  return Array.from(alone, (entry) => ({ cell: entry >> 2, index: entry & 3 }));
}

/** Parts that touch and share no faces would be parted by a wall that the user never meant. */
function checkOuterFaces(flowCase: FlowCase, mesh: Mesh, faces: Facet[]): void {
  const { domain } = flowCase;
  const outerCells = [...new Set(faces.map(({ cell }) => mesh.cells[cell]))];
  if (outerCells.length === 0) return;
  const straight = outerCells.map((cell) => ({ ...cell, region: 'any', bulges: undefined }));
  const locate = locator(new Mesh(3, straight), 1);
  const isOnPeriodicSide = (point: number[]): boolean =>
    [domain.bounds.low, domain.bounds.high].some((end) =>
      difference(point, end).some(
        (offset, axis) => domain.periodic[axis] && Math.abs(offset) < partnerTolerance(domain),
      ),
    );
  for (const { cell, index } of faces) {
    const { middle, normal, area } = faceOf(mesh.cells[cell], index);
    if (isOnPeriodicSide(middle)) {
      const cause = `the face at ${pointText(middle)} has no partner on the opposite side`;
      throw caseError(flowCase, 'domain.periodic', `${cause}. ${meshAlike(flowCase)}`);
    }
    const outside = middle.map((place, axis) => place + CLEARANCE * Math.sqrt(area) * normal[axis]);
    const found = locate(outside, 'any');
    if (!found || outerCells[found.cell] === mesh.cells[cell]) continue;
    const cause = `at ${pointText(middle)} tetrahedra touch or overlap, and share no face`;
    throw caseError(flowCase, 'domain.mesh', `${cause}. ${SHARE_SURFACES}`);
  }
}

/** `vertices` has the vertex of each node. */
export function tetrahedralMesh(
  flowCase: FlowCase,
  points: MeshDomain['nodes'],
  { perCell, nodes, beds }: Tetrahedra,
  vertices: number[],
): Mesh {
  const cells = Array.from(beds, (bed, k) =>
    cellOf(points, nodes.subarray(perCell * k, perCell * (k + 1)), bed, vertices),
  );
  for (const cell of cells) checkShape(flowCase, cell);
  const mesh = new Mesh(3, cells);
  checkOuterFaces(flowCase, mesh, outerFaces(flowCase, mesh));
  return mesh;
}
