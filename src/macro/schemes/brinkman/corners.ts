import { memo } from '../../../base/memo.js';
import type { Domain } from '../../../fem/domains.js';
import type { Coefficient, QuadraturePoint } from '../../../fem/operators.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import { isOpen } from '../../../model/conditions.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { Block } from '../../../linalg/block-matrix.js';
import { centroid } from '../../../mesh/mesh.js';
import { chordOf } from '../../meshes/coupled-mesh.js';
import type { Setting } from '../continuous/setting.js';
import { boundaryOf, givenOutflow } from '../parts/boundary.js';

/** One region, in which −∇·T + Σv = f. */
export interface Medium extends StokesFields {
  region: Region;
  domain: Domain;
  viscosity: number;
  /** Σ = μK⁻¹, row by row. It is zero in the fluid. */
  drag: Coefficient[];
}

/** The end of a facet through which the flux is given. */
interface End {
  unknowns: number[];
  at: QuadraturePoint;
  flux: number;
  weight: number;
}

/**
 * weight ⟦(v − g)·n⟧⟦w·n⟧ at each corner of the closed boundary. Returns the blocks, and adds to the `loads`.
 * A curved facet has no corners.
 */
export function cornerBlocks(
  workspace: Workspace,
  setting: Setting,
  media: Medium[],
  weightOf: (medium: Medium) => (point: QuadraturePoint) => number,
  loads: Float64Array,
): Block[] {
  const { mesh, velocity } = setting;
  const endsAt = new Map<number, End[]>();
  for (const medium of media) {
    for (const { condition, facets } of boundaryOf(setting, medium.region)) {
      for (const facet of isOpen(condition) ? [] : facets) {
        const cell = mesh.cells[facet.cell];
        for (const vertex of cell.arcs?.[facet.index] ? [] : [0, 1, 2].toSpliced(facet.index, 1)) {
          const at = { x: cell.corners[vertex], normal: chordOf(mesh, facet).normal, cell };
          const unknowns = [0, 1].map((component) => velocity.unknown(facet.cell, vertex, component));
          const flux = givenOutflow(condition)(at);
          memo(endsAt, unknowns[0], () => []).push({ unknowns, at, flux, weight: weightOf(medium)(at) });
        }
      }
    }
  }

  return [...endsAt.values()].flatMap((ends): Block[] => {
    if (ends.length !== 2) return [];
    const [{ unknowns, at, flux, weight }, other] = ends;
    const turn = at.normal.map((entry, axis) => entry - other.at.normal[axis]);
    unknowns.forEach((unknown, axis) => (loads[unknown] += weight * (flux - other.flux) * turn[axis]));
    const values = workspace.copy(
      Float64Array,
      turn.flatMap((a) => turn.map((b) => weight * a * b)),
    );
    return [{ unknowns: workspace.copy(Int32Array, unknowns), values, position: centroid(at.cell), symmetric: true }];
  });
}
