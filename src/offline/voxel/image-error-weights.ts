// Written by `npm run fit-voxel-error`, which fits these weights to shapes of known permeability.
import type { ErrorWeights } from './image-error.js';

export const ERROR_WEIGHTS: Record<'staggered' | 'lbm', ErrorWeights> = {
  staggered: {
    truncation: 1.47,
    diagonalStep: 1.4,
    step: 0.63,
    corner: 5.21,
    tip: 4.41,
    roughness: 1.3,
    rounding: 0.52,
    anchoring: 2.51,
  },
  lbm: {
    truncation: 0.74,
    diagonalStep: 2.2,
    step: 1.24,
    corner: 3.91,
    tip: 4.07,
    roughness: 1.13,
    rounding: 0.83,
    anchoring: 2.04,
  },
};
