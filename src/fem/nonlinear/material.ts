import { PointTerm } from './point-term.js';
import type { ViscosityLaw } from '../../model/rheology.js';
import type { Workspace } from '../../kernels/dense.js';
import type { Domain } from '../domains.js';
import { grad, times } from '../operators.js';
import type { Field } from '../space.js';

/** σ and ∂σ/∂e at each point. */
export interface Response {
  stresses: Float64Array;
  tangents: Float64Array;
}

export interface Material {
  term: PointTerm;
  /** What e is where u is zero, if not zero itself. */
  offsets?: Float64Array;
  respond(rates: Float64Array): Response;
}

export interface State extends Response {
  rates: Float64Array;
}

/** σ at other rates, by the tangent. */
export function predicted({ rates, stresses, tangents }: State, others: Float64Array): Float64Array {
  const size = tangents.length / rates.length;
  const result = stresses.slice();
  for (let first = 0; first < rates.length; first += size) {
    for (let i = first; i < first + size; i++) {
      for (let j = 0; j < size; j++) result[i] += tangents[size * i + j] * (others[first + j] - rates[first + j]);
    }
  }
  return result;
}

export function statesOf(materials: Material[], values: Float64Array): State[] {
  return materials.map((material) => {
    const rates = material.term.applyTo(values);
    material.offsets?.forEach((offset, k) => (rates[k] += offset));
    return { rates, ...material.respond(rates) };
  });
}

/** σ = η(|e|) e, whose tangent is η I + γ η′ e eᵀ/|e|². */
export function viscousMaterial(term: PointTerm, law: ViscosityLaw): Material {
  const { size } = term;
  function respond(rates: Float64Array): Response {
    const stresses = new Float64Array(rates.length);
    const tangents = new Float64Array(size * rates.length);
    for (let first = 0; first < rates.length; first += size) {
      let square = 0;
      for (let i = first; i < first + size; i++) square += rates[i] * rates[i];
      const [viscosity, slope] = law(Math.sqrt(square));
      const bend = square > 0 ? slope / square : 0;
      for (let i = first; i < first + size; i++) {
        stresses[i] = viscosity * rates[i];
        for (let j = 0; j < size; j++) tangents[size * i + j] = bend * rates[i] * rates[first + j];
        tangents[size * i + i - first] += viscosity;
      }
    }
    return { stresses, tangents };
  }
  return { term, respond };
}

/** (2η Dv, Dw) in 2D. The rates e = (√2 ∂u/∂x, √2 ∂v/∂y, ∂u/∂y + ∂v/∂x) have the length of the shear rate. */
export function shearingFluid(workspace: Workspace, fluid: Domain, velocity: Field, law: ViscosityLaw): Material {
  const [ux, uy, vx, vy] = grad(velocity);
  return viscousMaterial(new PointTerm(workspace, fluid, [...times(Math.SQRT2, [ux, vy]), [...uy, ...vx]]), law);
}
