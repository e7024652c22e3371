import type { Domain } from '../../../fem/domains.js';
import { load, term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import {
  along,
  grad,
  normal,
  otherSide,
  product,
  sharing,
  sum,
  TANGENT,
  times,
  value,
  type Operator,
} from '../../../fem/operators.js';
import type { StokesFields } from '../../../fem/stokes.js';
import { FLUXES, STATES, type Flux, type State } from '../../laws/fluxes.js';
import type { Problem } from '../../problem.js';

type States = Record<State, Operator>;

/** What a law sees of the fluid, which is the second side of the interface. `onEdges` is its velocity there. */
export function fluidStates(
  { velocity, pressure }: StokesFields,
  onEdges = value(velocity),
): Omit<States, `bed${string}`> {
  const v = otherSide(onEdges);
  return {
    normalVelocity: along(v, normal(2)),
    slip: along(v, TANGENT),
    slipSlope: along(along(otherSide(grad(velocity)), TANGENT), TANGENT),
    fluidPressure: otherSide(value(pressure)),
  };
}

/**
 * Each flux that the law gives, as an operator on the states plus a known part. `knownSlope` is a part of ∂p_pm/∂τ that
 * its operator leaves out.
 */
export function lawFluxes(
  problem: Pick<Problem, 'fluxesAt'>,
  states: States,
  knownSlope: KnownValue = () => 0,
): Record<Flux, { operator: Operator; known: KnownValue }> {
  const fluxesAt = sharing(({ x, normal }) => problem.fluxesAt(x, normal));
  const of = (flux: Flux): { operator: Operator; known: KnownValue } => ({
    operator: sum(...STATES.map((state) => times((point) => fluxesAt(point)[flux][state], states[state]))),
    known: (point) => fluxesAt(point)[flux].constant + fluxesAt(point)[flux].bedPressureSlope * knownSlope(point),
  });
  return { shear: of('shear'), normalStress: of('normalStress'), bedNormalVelocity: of('bedNormalVelocity') };
}

/** ⟨τ·Tn, w·τ⟩ + ⟨n·Tn, w·n⟩ − ⟨v_pm·n, q⟩, where the law gives the three fluxes. The bed is side 0 of the `surface`. */
export function lawForm(
  problem: Pick<Problem, 'fluxesAt'>,
  surface: Domain,
  states: States,
  knownSlope?: KnownValue,
): WeakForm {
  const tests: Record<Flux, Operator> = {
    shear: states.slip,
    normalStress: states.normalVelocity,
    bedNormalVelocity: times(-1, states.bedPressure),
  };
  const fluxes = lawFluxes(problem, states, knownSlope);
  return {
    terms: FLUXES.map((flux) => term(surface, fluxes[flux].operator, tests[flux])),
    loads: FLUXES.map((flux) => load(surface, tests[flux], [product(-1, fluxes[flux].known)])),
  };
}
