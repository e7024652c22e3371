import { sharing, type Coefficient } from '../../../fem/operators.js';
import { caseError } from '../../case-error.js';
import type { Problem } from '../../problem.js';

/** A tensor whose determinant is below this share of its trace squared has no inverse. */
const SINGULAR = 1e-14;

/** μK⁻¹, row by row. It turns the bed's velocity into f − ∇p. */
export function resistance({ permeability, flowCase }: Problem): Coefficient[] {
  if (!flowCase.bed) return [0, 0, 0, 0];
  function inverted([a, b, c, d]: readonly number[]): number[] {
    const determinant = a * d - b * c;
    if (determinant > SINGULAR * (a + d) ** 2)
      return [d, -b, -c, a].map((k) => (flowCase.fluid.viscosity * k) / determinant);
    throw caseError(
      flowCase,
      'method.scheme',
      'it needs K⁻¹, and the bed is sealed in one direction. Take taylor-hood',
    );
  }
  if (permeability.constant) return inverted(permeability.constant);
  const tensorAt = sharing(({ x }) => inverted(permeability(x)));
  return [0, 1, 2, 3].map((k) => (point) => tensorAt(point)[k]);
}
