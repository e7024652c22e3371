// Nitsche's method, by default with no penalty. The velocity is given as g along the directions d that a condition holds.
import { memo } from '../../../base/memo.js';
import { overFacets } from '../../../fem/domains.js';
import { joined, load, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import { valueOf } from '../../../fem/known.js';
import {
  along,
  grad,
  normal,
  strain,
  TANGENT,
  times,
  value,
  type Coefficient,
  type QuadraturePoint,
} from '../../../fem/operators.js';
import { uniform, type Condition, type Region } from '../../../geometry/case/case.js';
import { givenVelocity, isOpen } from '../../../geometry/case/conditions.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { Block } from '../../../linalg/block-matrix.js';
import { dot } from '../../../linalg/vector.js';
import { centroid } from '../../../mesh/mesh.js';
import { chordOf } from '../../meshes/coupled-mesh.js';
import type { Stretch } from '../../../fem/stokes.js';
import type { Setting } from '../continuous/setting.js';
import { penaltyForm, type PenaltyForm } from '../penalty/interior-penalty.js';
import type { Medium } from './discretise.js';

const WALL: Condition = { kind: 'flux', flux: uniform(0) };

/** A region's boundary, walls included. */
export function stretchesOf(
  { problem, pieces, walls }: Pick<Setting, 'problem' | 'pieces' | 'walls'>,
  region: Region,
): Stretch[] {
  const given = problem.flow.boundary.map(({ condition }, k) => ({ condition, facets: pieces[k][region] }));
  return [{ condition: WALL, facets: walls[region] }, ...given];
}

export function weakBoundaryForm(
  setting: Setting,
  medium: Pick<Medium, 'region' | 'velocity' | 'pressure' | 'viscosity'>,
  form: PenaltyForm = 'non-symmetric',
  penalty: Coefficient = 0,
): WeakForm {
  const { velocity, pressure, viscosity } = medium;
  const n = normal(2);
  const rate = setting.problem.stress === 'gradient' ? grad(velocity) : times(2, strain(velocity));

  const forms = stretchesOf(setting, medium.region).flatMap(({ condition, facets }) => {
    const side = overFacets(setting.mesh, facets);
    const givenAlong =
      (d: readonly Coefficient[]) =>
      (point: QuadraturePoint): number =>
        dot(
          givenVelocity(condition, point.x, point.normal),
          d.map((entry) => valueOf(entry, point)),
        );
    function viscous(d: readonly Coefficient[]): WeakForm {
      const [v, traction] = [along(value(velocity), d), times(viscosity, along(along(rate, n), d))];
      return penaltyForm({ domain: side, flux: traction, gap: v, given: [givenAlong(d)], penalty }, form);
    }
    // ⟨p, w·n⟩ + ⟨q, (v − g)·n⟩
    const sealing = {
      terms: [symmetric(term(side, value(pressure), along(value(velocity), n)))],
      loads: [load(side, value(pressure), [givenAlong(n)])],
    };
    const holdsTangent = condition.kind !== 'slip' && condition.kind !== 'traction';
    return [...(isOpen(condition) ? [] : [viscous(n), sealing]), ...(holdsTangent ? [viscous(TANGENT)] : [])];
  });
  return joined(forms);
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
    for (const { condition, facets } of stretchesOf(setting, medium.region)) {
      for (const facet of isOpen(condition) ? [] : facets) {
        const cell = mesh.cells[facet.cell];
        for (const vertex of cell.arcs?.[facet.index] ? [] : [0, 1, 2].toSpliced(facet.index, 1)) {
          const at = { x: cell.corners[vertex], normal: chordOf(mesh, facet).normal, cell };
          const unknowns = [0, 1].map((component) => velocity.unknown(facet.cell, vertex, component));
          const flux = dot(givenVelocity(condition, at.x, at.normal), at.normal);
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
