import type { Address } from '../../kernels/dense.js';
import type { BlockMatrix } from '../block-matrix.js';
import { factorFronts, type Factors, type Front } from './multifrontal.js';
import type { Scaling } from './scaling.js';

/** S A S = L U on the free unknowns. The substitutions work in place, on scaled vectors in the workspace. */
export class Factorization {
  readonly remainder: Factors['remainder'];
  private readonly fronts: Front[];
  private readonly local: Address;

  constructor(
    private readonly matrix: BlockMatrix,
    scaling: Scaling,
    kept?: readonly number[],
  ) {
    ({ fronts: this.fronts, remainder: this.remainder } = factorFronts(matrix, scaling, kept));
    const largestFront = this.fronts.reduce((largest, front) => Math.max(largest, front.size), 0);
    this.local = matrix.workspace.scratch(Float64Array, largestFront).byteOffset;
  }

  /** x ← L⁻¹ x */
  forward(x: Float64Array): void {
    const { solveForward } = this.matrix.workspace.kernels;
    const vector = x.byteOffset;
    for (const { lower, size, pivots, unknowns, equations } of this.fronts) {
      solveForward(vector, lower, size, pivots, unknowns, equations, this.local);
    }
  }

  /** x ← U⁻¹ x */
  backward(x: Float64Array): void {
    const { solveBackward } = this.matrix.workspace.kernels;
    const vector = x.byteOffset;
    for (let i = this.fronts.length - 1; i >= 0; i--) {
      const { lower, upper, size, pivots, unknowns } = this.fronts[i];
      solveBackward(vector, lower, upper, size, pivots, unknowns, this.local);
    }
  }
}
