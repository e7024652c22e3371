// Nitsche's method, by default with no penalty. The velocity is given as g along the directions d that a condition holds.
import { overFacets } from '../../../fem/domains.js';
import { joined, load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import { valueOf } from '../../../fem/known.js';
import {
  along,
  normal,
  TANGENT,
  times,
  value,
  type Coefficient,
  type QuadraturePoint,
} from '../../../fem/operators.js';
import type { StokesFields } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import { givenVelocity, isOpen } from '../../../model/conditions.js';
import { dot } from '../../../linalg/vector.js';
import type { OnMesh } from '../scheme.js';
import { boundaryOf } from './boundary.js';
import { penaltyForm, type PenaltyForm } from './interior-penalty.js';
import { viscousRate } from './stokes.js';

export function weakBoundaryForm(
  setting: OnMesh,
  medium: StokesFields & { region: Region; viscosity: number },
  form: PenaltyForm = 'non-symmetric',
  penalty: Coefficient = 0,
): WeakForm {
  const { velocity, pressure, viscosity } = medium;
  const n = normal(2);
  const rate = viscousRate(setting.problem, velocity);

  const forms = boundaryOf(setting, medium.region).flatMap(({ condition, facets }) => {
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
      return penaltyForm({ domain: side, flux: traction, difference: v, given: [givenAlong(d)], penalty }, form);
    }
    // ⟨p, w·n⟩ + ⟨q, (v − g)·n⟩
    const sealing = {
      terms: [plusTranspose(term(side, value(pressure), along(value(velocity), n)))],
      loads: [load(side, value(pressure), [givenAlong(n)])],
    };
    const holdsTangent = condition.kind !== 'slip' && condition.kind !== 'traction';
    return [...(isOpen(condition) ? [] : [viscous(n), sealing]), ...(holdsTangent ? [viscous(TANGENT)] : [])];
  });
  return joined(forms);
}
