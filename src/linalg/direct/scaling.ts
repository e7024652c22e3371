import type { InWorkspace } from '../../kernels/arena.js';
import type { BlockMatrix } from '../block-matrix.js';

/** The equilibration of a matrix. */
export interface Scaling {
  /** The diagonal of S, such that S A S has entries of about 1 in any units. Zero for a fixed unknown. */
  scales: InWorkspace;
  /** 1 for a multiplier, such as a pressure, which has a pivot only after its neighbours are eliminated. */
  zeroDiagonal: Uint8Array;
}

export function equilibrate(matrix: BlockMatrix, fixed: Uint8Array): Scaling {
  const { workspace, size } = matrix;
  const scales = matrix.diagonal();
  const zeroDiagonal = workspace.zeros(Uint8Array, size);
  for (let i = 0; i < size; i++) {
    if (scales[i] === 0) zeroDiagonal[i] = 1;
    else scales[i] = 1 / Math.sqrt(Math.abs(scales[i]));
  }
  workspace.scope(() => {
    const maxima = matrix.rowMaxima(scales);
    for (let i = 0; i < size; i++) {
      if (fixed[i]) scales[i] = 0;
      else if (zeroDiagonal[i]) scales[i] = maxima[i] > 0 ? 1 / maxima[i] : 1;
    }
  });
  return { scales, zeroDiagonal };
}
