// Finite volumes on the Voronoi cells of the bed's vertices. The flux K (p_V − p_W) |γ|/d between two of them is the
// entry of the linear element's matrix, which holds for a tensor K too. So the triangles that they cover share their
// vertices' unknowns, and only the source is integrated in a way of its own.
import { memo } from '../../../base/memo.js';
import { simplexRule } from '../../../fem/quadrature.js';
import { cross, dot, minus, type Point } from '../../../geometry/plane/point.js';
import { total } from '../../../linalg/vector.js';
import { interfaceOf, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';
import { openFacets } from '../parts/boundary.js';
import type { PenaltySetting } from './fluid.js';
import { verticesOf } from '../../../mesh/mesh.js';

const RULE = simplexRule(2, 4);

/** The bed's straight triangles that lie more than `layers` from the interface and from any given pressure. */
export function volumeZone(problem: Problem, coupled: CoupledMesh, layers: number): Set<number> {
  const { mesh, cells } = coupled;
  const boundaryFacets = [...interfaceOf(coupled, 'bed'), ...openFacets({ ...coupled, problem }, 'bed')];
  const cellsAt = new Map<number, number[]>();
  for (const cell of cells.bed)
    for (const vertex of mesh.cells[cell].vertices) memo(cellsAt, vertex, () => []).push(cell);
  const zone = new Set(cells.bed);
  let reached = boundaryFacets.flatMap((facet) => verticesOf(mesh, facet));
  for (let layer = 0; layer < layers && reached.length > 0; layer++) {
    const touched = reached.flatMap((vertex) => cellsAt.get(vertex) ?? []).filter((cell) => zone.delete(cell));
    reached = touched.flatMap((cell) => mesh.cells[cell].vertices);
  }
  return new Set([...zone].filter((cell) => !mesh.cells[cell].arcs));
}

/** For a linear pressure: one number for each volume, and three for each of the other triangles. */
export function volumeNumbers({ mesh, cells }: CoupledMesh, volumes: ReadonlySet<number>): Int32Array {
  const numbers = new Int32Array(3 * mesh.cells.length).fill(-1);
  const ofVertex = new Map<number, number>();
  let count = 0;
  for (const cell of cells.bed) {
    mesh.cells[cell].vertices.forEach((vertex, k) => {
      numbers[3 * cell + k] = volumes.has(cell) ? memo(ofVertex, vertex, () => count++) : count++;
    });
  }
  return numbers;
}

function pointIn(corners: readonly Point[], weights: readonly number[]): Point {
  const [x, y] = [0, 1].map((axis) => total(corners.map((at, k) => weights[k] * at[axis])) / total(weights));
  return [x, y];
}

/** Where three volumes meet: the circumcentre, or in an obtuse triangle the middle of the longest side. */
function hubOf(corners: readonly Point[]): Point {
  const weights = corners.map((apex, k) => {
    const [a, b] = corners.toSpliced(k, 1);
    return dot(minus(a, b), minus(a, b)) * dot(minus(a, apex), minus(b, apex));
  });
  const isObtuse = weights.some((weight) => weight < 0);
  return pointIn(corners, isObtuse ? weights.map((weight) => Number(weight >= 0)) : weights);
}

/** Adds −∫ s over each volume to a load. */
export function addVolumeSources({ problem, mesh, bedPressure, volumes }: PenaltySetting, load: Float64Array): void {
  const { source } = problem.bed.loads;
  if (!source) return;
  for (const cell of volumes) {
    const corners = mesh.cells[cell].corners as readonly Point[];
    const hub = hubOf(corners);
    corners.forEach((node, k) => {
      for (const neighbour of corners.toSpliced(k, 1)) {
        const part = [node, pointIn([node, neighbour], [1, 1]), hub];
        const values = RULE.points.map((lambda, q) => RULE.weights[q] * source(pointIn(part, lambda)));
        load[bedPressure.unknown(cell, k)] -= total(values) * Math.abs(cross(minus(part[1], node), minus(hub, node)));
      }
    });
  }
}
