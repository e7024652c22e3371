// In 3D, interpolated boundary values miss some of their flux, most of all where a wall holds the edge of an inlet. Each
// face hands what it lacks to the edges that it shares with the rest of the inlet. The quadratic mode λᵢλⱼ of such an edge
// integrates to a twelfth of the area on either side, so the whole flux becomes right.
import { memo } from '../base/memo.js';
import type { Constraints } from '../linalg/constraints.js';
import { applied, transpose } from '../linalg/small-matrix.js';
import { dot, total } from '../linalg/vector.js';
import { faceOf, subSimplices, type Facet } from '../mesh/mesh.js';
import type { QuadraturePoint } from './operators.js';
import { facetRule } from './quadrature.js';
import type { Field } from './space.js';

const FACE_RULES = [0, 1, 2, 3].map((facet) => facetRule(3, 6, facet));
const EDGES = subSimplices(3, 1);
/** Faces whose normals have a smaller cosine meet at a corner. */
const SMOOTH_COSINE = 0.9;
/** A smaller component of a unit normal is rounding. */
const ROUNDING = 1e-12;

/** The prescribed u·n, or undefined where it is free. */
type Outflow = (point: QuadraturePoint) => number | undefined;

/** ∫ (outflow − u·n) over a face; undefined unless fixed unknowns make up u·n there. */
function missingFlux(
  { fixed, given }: Constraints,
  velocity: Field,
  facet: Facet,
  outflowAt: Outflow,
): number | undefined {
  const { element, mesh } = velocity;
  const cell = mesh.cells[facet.cell];
  const { middle, normal, area } = faceOf(cell, facet.index);
  const axes = [0, 1, 2].filter((axis) => Math.abs(normal[axis]) > ROUNDING);
  const isFixed = velocity.unknownsOn([facet], axes).every((unknown) => fixed[unknown]);
  if (!isFixed || outflowAt({ x: middle, normal, cell }) === undefined) return undefined;
  const amplitudes = element.modes.map((_, mode) =>
    total(axes.map((axis) => normal[axis] * given[velocity.unknown(facet.cell, mode, axis)])),
  );
  const { points, weights } = FACE_RULES[facet.index];
  const [table, corners] = [element.tabulate(points), transpose(cell.corners)];
  const missing = points.map((lambda, q) => {
    const wanted = outflowAt({ x: applied(corners, lambda), normal, cell }) ?? 0;
    return wanted - dot(amplitudes, table.subarray(q * amplitudes.length));
  });
  return 2 * area * dot(weights, missing);
}

/** Changes the values that are fixed for a velocity on these faces, so that its flux through them is that of the data. */
export function correctFlux(
  constraints: Constraints,
  velocity: Field,
  facets: readonly Facet[],
  outflowAt: Outflow,
): void {
  const quadraticModes = EDGES.map((edge) =>
    velocity.element.modes.findIndex(({ owner }) => String(owner) === String(edge)),
  );
  const faces = facets.flatMap((facet) => {
    const missing = missingFlux(constraints, velocity, facet, outflowAt);
    const modes = quadraticModes.filter((mode, k) => mode >= 0 && !EDGES[k].includes(facet.index));
    const edges = modes.map((mode) => [0, 1, 2].map((axis) => velocity.unknown(facet.cell, mode, axis)));
    return missing === undefined ? [] : { ...faceOf(velocity.mesh.cells[facet.cell], facet.index), missing, edges };
  });
  const facesAt = new Map<number, typeof faces>();
  for (const face of faces) for (const [first] of face.edges) memo(facesAt, first, () => []).push(face);

  for (const { normal, missing, edges } of faces.filter(({ missing }) => missing !== 0)) {
    const beside = ([first]: number[]): typeof faces =>
      (facesAt.get(first) ?? []).filter((other) => dot(other.normal, normal) > SMOOTH_COSINE);
    const shared = edges.filter((edge) => beside(edge).length === 2);
    for (const edge of shared) {
      const area = total(beside(edge).map((other) => other.area * dot(other.normal, normal)));
      const amplitude = (12 * missing) / (shared.length * area);
      edge.forEach((unknown, axis) => (constraints.given[unknown] += amplitude * normal[axis]));
    }
  }
}
