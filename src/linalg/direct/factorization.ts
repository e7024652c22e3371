import type { Address, DenseKernels } from '../../kernels/dense.js';
import type { BlockMatrix } from '../block-matrix.js';
import { factorFronts, type Factors, type Front } from './multifrontal.js';
import type { Scaling } from './scaling.js';
import { largest } from '../vector.js';

/** S A S = L U on the free unknowns. It is plain data, so any thread with the same memory can solve with it. */
export interface Factorization {
  fronts: readonly Front[];
  /** Room for one front's part of a vector. */
  local: Address;
  /** The diagonal of S. */
  scales: Address;
  size: number;
}

/** Factors a matrix, but for the unknowns that are `kept`. The `remainder` is the Schur complement on those. */
export function factorize(
  matrix: BlockMatrix,
  scaling: Scaling,
  kept?: readonly number[],
): { factors: Factorization; remainder: Factors['remainder'] } {
  const { fronts, remainder } = factorFronts(matrix, scaling, kept);
  const local = matrix.workspace.scratch(Float64Array, largest(fronts.map(({ size }) => size))).byteOffset;
  return { factors: { fronts, local, scales: scaling.scales.byteOffset, size: matrix.size }, remainder };
}

// A front is read from memory once for all the vectors, and that reading is most of the time.
/** x ← L⁻¹ x in place, for each scaled x. */
export function forward({ solveForward }: DenseKernels, { fronts, local }: Factorization, vectors: Address[]): void {
  for (const { lower, size, pivots, unknowns, equations } of fronts) {
    for (let k = 0; k < vectors.length; k++) solveForward(vectors[k], lower, size, pivots, unknowns, equations, local);
  }
}

/** x ← U⁻¹ x in place, for each scaled x. */
export function backward({ solveBackward }: DenseKernels, { fronts, local }: Factorization, vectors: Address[]): void {
  for (let i = fronts.length - 1; i >= 0; i--) {
    const { lower, upper, size, pivots, unknowns } = fronts[i];
    for (let k = 0; k < vectors.length; k++) solveBackward(vectors[k], lower, upper, size, pivots, unknowns, local);
  }
}

/** x ← A⁻¹ x in place, for each x. */
export function substitute(kernels: DenseKernels, factors: Factorization, vectors: Address[]): void {
  for (const x of vectors) kernels.multiplyEntries(x, factors.scales, factors.size);
  forward(kernels, factors, vectors);
  backward(kernels, factors, vectors);
  for (const x of vectors) kernels.multiplyEntries(x, factors.scales, factors.size);
}
