import type { Domain } from '../../fem/domains.js';
import { load, term, type WeakForm } from '../../fem/forms.js';
import { sharing, times, type Operator, type QuadraturePoint } from '../../fem/operators.js';
import { FLUXES, STATES, type Flux, type State } from '../laws/fluxes.js';
import type { Problem } from '../problem.js';

/**
 * ⟨τ·Tn, w·τ⟩ + ⟨n·Tn, w·n⟩ − ⟨v_pm·n, q⟩, where the law gives the three fluxes. The bed is side 0 of the `surface`.
 * `knownSlope` is a part of ∂p_pm/∂τ that its operator leaves out.
 */
export function lawForm(
  problem: Pick<Problem, 'fluxesAt'>,
  surface: Domain,
  states: Record<State, Operator>,
  knownSlope: (point: QuadraturePoint) => number = () => 0,
): WeakForm {
  const tests: Record<Flux, Operator> = {
    shear: states.slip,
    normalStress: states.normalVelocity,
    bedNormalVelocity: times(-1, states.bedPressure),
  };
  const fluxesAt = sharing(({ x, normal }) => problem.fluxesAt(x, normal));
  const knownPart = (flux: Flux, point: QuadraturePoint): number =>
    fluxesAt(point)[flux].constant + fluxesAt(point)[flux].bedPressureSlope * knownSlope(point);
  return {
    terms: FLUXES.flatMap((flux) =>
      STATES.map((state) => term(surface, states[state], tests[flux], (point) => fluxesAt(point)[flux][state])),
    ),
    loads: FLUXES.map((flux) => load(surface, tests[flux], [(point) => -knownPart(flux, point)])),
  };
}
