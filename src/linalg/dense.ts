import { createRequire } from 'node:module';
import type * as Library from 'ml-matrix';

/** Small dense algebra. It is loaded at its first use, which most solves never come to. */
export const denseAlgebra = (): typeof Library => createRequire(import.meta.url)('ml-matrix') as typeof Library;

/** The eigenvalues of a symmetric matrix, rising, each with its unit eigenvector. */
export function eigenpairs(matrix: number[][] | Library.Matrix): { value: number; vector: number[] }[] {
  const { EigenvalueDecomposition } = denseAlgebra();
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, k) => ({ value, vector: eigenvectorMatrix.getColumn(k) }));
}
