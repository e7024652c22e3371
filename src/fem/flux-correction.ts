// In 3D, interpolated boundary values miss some of their flux, most of all where a wall holds the edge of an inlet. Each
// face hands what it lacks to the quadratic modes λᵢλⱼ of the edges that it shares with the rest of the inlet, so the
// whole flux becomes right.
import { memo } from '../base/memo.js';
import type { Constraints } from '../linalg/constraints.js';
import { dot, normalised, total } from '../linalg/vector.js';
import { faceOf, TETRAHEDRON_EDGES, type Facet } from '../mesh/mesh.js';
import { CellMap } from './cell-map.js';
import type { QuadraturePoint } from './operators.js';
import { facetRule } from './quadrature.js';
import type { Field } from './space.js';

/** Faces whose normals have a smaller cosine meet at a corner. */
const SMOOTH_COSINE = 0.5;

/** The prescribed u·n, or undefined where some direction is free. */
type Outflow = (point: QuadraturePoint) => number | undefined;

/** A face on which the velocity is fixed. */
interface FixedFace {
  /** That of the plane of its corners. */
  normal: number[];
  /** ∫ (outflow − u·n) */
  missing: number;
  /** For each edge, the three unknowns of its quadratic mode ψ, and ∫ ψ n. */
  edges: { unknowns: number[]; flux: number[] }[];
}

const AXES = [0, 1, 2];

/** Returns a function that measures a face. It gives undefined unless the velocity is fixed there. */
function faceMeasurer(
  { fixed, given }: Constraints,
  velocity: Field,
  outflowAt: Outflow,
): (facet: Facet) => FixedFace | undefined {
  const { element, mesh } = velocity;
  const modes = element.modes.length;
  const quadraticModes = TETRAHEDRON_EDGES.map((edge) =>
    element.modes.findIndex(({ owner }) => String(owner) === String(edge)),
  );
  const rules = [0, 1, 2, 3].map((index) => facetRule(3, Math.max(6, element.degree + 2), index));
  const maps = rules.map(({ points }) => new CellMap(points, 2));

  return (facet) => {
    const { index } = facet;
    const cell = mesh.cells[facet.cell];
    const { normal } = faceOf(cell, index);
    if (!velocity.unknownsOn([facet]).every((unknown) => fixed[unknown])) return undefined;

    const [map, { points, weights }] = [maps[index], rules[index]];
    map.moveTo(cell);
    const table = element.tabulate(points);
    const modeFluxes = element.modes.map(() => [0, 0, 0]);
    let wanted = 0;
    for (const [q, weight] of weights.entries()) {
      const area = map.areaVector(q, index);
      const outflow = outflowAt({ x: AXES.map((axis) => map.positions[3 * q + axis]), normal: normalised(area), cell });
      if (outflow === undefined) return undefined;
      wanted += weight * outflow * Math.sqrt(dot(area, area));
      for (let mode = 0; mode < modes; mode++)
        for (const axis of AXES) modeFluxes[mode][axis] += weight * table[mode + modes * q] * area[axis];
    }
    const unknownsOf = (mode: number): number[] => AXES.map((axis) => velocity.unknown(facet.cell, mode, axis));
    const carried = modeFluxes.map((flux, mode) =>
      total(unknownsOf(mode).map((unknown, axis) => flux[axis] * given[unknown])),
    );
    const edges = quadraticModes
      .filter((mode, edge) => mode >= 0 && !TETRAHEDRON_EDGES[edge].includes(index))
      .map((mode) => ({ unknowns: unknownsOf(mode), flux: modeFluxes[mode] }));
    return { normal, missing: wanted - total(carried), edges };
  };
}

/** Changes the values that are fixed for a velocity on these faces, so that its flux through them is that of the data. */
export function correctFlux(
  constraints: Constraints,
  velocity: Field,
  facets: readonly Facet[],
  outflowAt: Outflow,
): void {
  const measure = faceMeasurer(constraints, velocity, outflowAt);
  const faces = facets.flatMap((facet) => measure(facet) ?? []);
  const sidesAt = new Map<number, { normal: number[]; flux: number[] }[]>();
  for (const { normal, edges } of faces)
    for (const { unknowns, flux } of edges) memo(sidesAt, unknowns[0], () => []).push({ normal, flux });

  for (const { normal, missing, edges } of faces.filter(({ missing }) => missing !== 0)) {
    const shared = edges.flatMap(({ unknowns }) => {
      const sides = (sidesAt.get(unknowns[0]) ?? []).filter((side) => dot(side.normal, normal) > SMOOTH_COSINE);
      return sides.length === 2 ? { unknowns, flux: total(sides.map(({ flux }) => dot(flux, normal))) } : [];
    });
    for (const { unknowns, flux } of shared) {
      const amplitude = missing / (shared.length * flux);
      unknowns.forEach((unknown, axis) => (constraints.given[unknown] += amplitude * normal[axis]));
    }
  }
}
