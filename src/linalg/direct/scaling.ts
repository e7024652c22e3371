import type { BlockMatrix } from '../block-matrix.js';

export interface Scaling {
  /** The diagonal of S, such that S A S has entries of about 1 in any units. Zero for a fixed unknown. */
  scales: Float64Array;
  /** 1 for a multiplier, such as a pressure, which has a pivot only after its neighbours are eliminated. */
  zeroDiagonal: Uint8Array;
}

export function equilibrate(matrix: BlockMatrix, fixed: Uint8Array): Scaling {
  const diagonal = matrix.diagonal();
  const scales = new Float64Array(matrix.size);
  const zeroDiagonal = new Uint8Array(matrix.size);
  for (let i = 0; i < matrix.size; i++) {
    if (diagonal[i] === 0) zeroDiagonal[i] = 1;
    else scales[i] = 1 / Math.sqrt(Math.abs(diagonal[i]));
  }
  const maxima = matrix.rowMaxima(scales);
  for (let i = 0; i < matrix.size; i++) {
    if (fixed[i]) scales[i] = 0;
    else if (zeroDiagonal[i]) scales[i] = maxima[i] > 0 ? 1 / maxima[i] : 1;
  }
  return { scales, zeroDiagonal };
}
