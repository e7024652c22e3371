import type { InWorkspace } from '../../kernels/arena.js';
import { addressesOf, type Address, type DenseKernels } from '../../kernels/dense.js';
import type { BlockMatrix } from '../block-matrix.js';
import { factorFronts, type Factors, type Front } from './multifrontal.js';
import type { Scaling } from './scaling.js';

/** A whole solve as plain data, which any thread with the same memory can carry out. */
export interface Substitution {
  fronts: readonly Front[];
  local: Address;
  vector: Address;
  scales: Address;
  size: number;
}

// A front is read from memory once for all the vectors, and that reading is most of the time.
function forward({ solveForward }: DenseKernels, fronts: readonly Front[], vectors: Address[], local: Address): void {
  for (const { lower, size, pivots, unknowns, equations } of fronts) {
    for (let k = 0; k < vectors.length; k++) solveForward(vectors[k], lower, size, pivots, unknowns, equations, local);
  }
}

function backward({ solveBackward }: DenseKernels, fronts: readonly Front[], vectors: Address[], local: Address): void {
  for (let i = fronts.length - 1; i >= 0; i--) {
    const { lower, upper, size, pivots, unknowns } = fronts[i];
    for (let k = 0; k < vectors.length; k++) solveBackward(vectors[k], lower, upper, size, pivots, unknowns, local);
  }
}

export function substitute(kernels: DenseKernels, { fronts, local, vector, scales, size }: Substitution): void {
  kernels.multiplyEntries(vector, scales, size);
  forward(kernels, fronts, [vector], local);
  backward(kernels, fronts, [vector], local);
  kernels.multiplyEntries(vector, scales, size);
}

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

  /** x ← L⁻¹ x, for each x. */
  forward(vectors: readonly InWorkspace[]): void {
    forward(this.matrix.workspace.kernels, this.fronts, addressesOf(vectors), this.local);
  }

  /** x ← U⁻¹ x, for each x. */
  backward(vectors: readonly InWorkspace[]): void {
    backward(this.matrix.workspace.kernels, this.fronts, addressesOf(vectors), this.local);
  }

  /** x ← A⁻¹ x for one x, which is multiplied by `scales` before and after. */
  substitutionOf(x: InWorkspace, scales: InWorkspace): Substitution {
    return { fronts: this.fronts, local: this.local, vector: x.byteOffset, scales: scales.byteOffset, size: x.length };
  }
}
