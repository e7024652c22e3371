import type { PointTerm } from './point-term.js';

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
