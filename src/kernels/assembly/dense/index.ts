// Dense kernels. Matrices are column-major f64; `stride` is the distance between columns, in entries.
export { addBlock, addUpdate, copyUpdate, factorFront } from './front';
export { solveBackward, solveForward } from './substitution';
export { blockEnergy, blockRowMaxima, subtractBlockProduct } from './blocks';
export { clear, subtractProduct } from './vector';
export { addTile, addWeightedProduct, combineTables } from './integrals';
