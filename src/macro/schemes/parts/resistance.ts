import { sharing, type Coefficient } from '../../../fem/operators.js';
import { caseFault } from '../../fault.js';
import type { Problem } from '../../problem.js';

/** A tensor whose determinant is below this share of its trace squared has no inverse. */
const SINGULAR = 1e-14;

/** μK⁻¹, row by row. It turns the bed's velocity into f − ∇p. */
export function resistance({ permeability, flow }: Problem): Coefficient[] {
  if (!flow.bed) return [0, 0, 0, 0];
  function inverted([a, b, c, d]: readonly number[]): number[] {
    const determinant = a * d - b * c;
    if (determinant > SINGULAR * (a + d) ** 2)
      return [d, -b, -c, a].map((k) => (flow.fluid.viscosity * k) / determinant);
    throw caseFault(flow, 'method.scheme', 'it needs K⁻¹, and the bed is sealed in one direction. Take taylor-hood');
  }
  if (permeability.constant) return inverted(permeability.constant);
  const tensorAt = sharing(({ x }) => inverted(permeability(x)));
  return [0, 1, 2, 3].map((k) => (point) => tensorAt(point)[k]);
}
