import { sharing, type Coefficient } from '../../../fem/operators.js';
import { determinant, inverse, scaled, squareMatrix } from '../../../linalg/small-matrix.js';
import { caseError } from '../../case-error.js';
import type { Problem } from '../../problem.js';

/** A tensor whose determinant is below this fraction of the product of its diagonal has no inverse. */
const SINGULAR = 1e-14;

/** μK⁻¹, row by row. It turns the bed's velocity into f − ∇p. */
export function resistance(problem: Problem, { permeability } = problem.bed): Coefficient[] {
  const { flowCase, beds } = problem;
  const entries = [...Array(flowCase.dimension ** 2).keys()];
  if (beds.length === 0) return entries.map(() => 0);
  function inverted(tensor: readonly number[]): number[] {
    const K = squareMatrix(tensor);
    const diagonal = K.reduce((product, row, k) => product * row[k], 1);
    if (determinant(K) > SINGULAR * diagonal) return scaled(inverse(K), flowCase.fluid.viscosity).flat();
    throw caseError(
      flowCase,
      'method.scheme',
      'it needs K⁻¹, and the bed is sealed in one direction. Take taylor-hood',
    );
  }
  if (permeability.constant) return inverted(permeability.constant);
  const tensorAt = sharing(({ x }) => inverted(permeability(x)));
  return entries.map((k) => (point) => tensorAt(point)[k]);
}
