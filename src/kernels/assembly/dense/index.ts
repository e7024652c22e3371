// Dense kernels. Matrices are column-major f64; `stride` is the distance between columns, in entries.
export { addBlock, addBlockDiagonal, blockEnergy, blockRowMaxima, subtractBlockProduct } from './blocks';
export { addUpdate, copyUpdate, factorFront } from './front';
export { addWeightedProduct, combineTables, storeTile } from './integrals';
export { solveBackward, solveForward } from './substitution';
export {
  addMultiple,
  clear,
  gatherScaled,
  multiplyEntries,
  scaledNorm,
  scatterScaled,
  subtractProduct,
  sumOfMagnitudes,
} from './vector';
