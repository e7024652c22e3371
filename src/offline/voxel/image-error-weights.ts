// Written by `npm run fit-voxel-error`, which fits these weights to shapes of known permeability.
import type { ErrorWeights } from './image-error.js';

export const ERROR_WEIGHTS: Record<'staggered' | 'lbm', ErrorWeights> = {
  staggered: {
    truncation: 1.47,
    diagonalStep: 1.28,
    step: 0.66,
    corner: 4.01,
    tip: 3.39,
    roughness: 1,
    rounding: 0.58,
    anchoring: 2.14,
  },
  lbm: {
    truncation: 0.74,
    diagonalStep: 2.2,
    step: 1.24,
    corner: 3.01,
    tip: 3.13,
    roughness: 0.87,
    rounding: 0.94,
    anchoring: 1.69,
  },
};
