// Stokes flow on the pore voxels of a staggered grid. A vector holds four f32 a node: the velocities on the voxel's
// three low faces, and its pressure. Every kernel works on one slab of planes of z, its first argument.
export { findAggregates, numberAggregates } from './aggregates';
export { assembleBrinkman, markTightAsSolid, measureJumps, measureSeepage, resistFaces } from './brinkman';
export { assembleCoarse } from './coarsen';
export {
  applyConduction,
  assembleConduction,
  conductionEnergy,
  conductionResidual,
  findConductionKeys,
  markScalars,
} from './conduction';
export { measureConduction } from './conduction-measures';
export { addConvection } from './convection';
export { ascend, cycleGathered, descend, restrictEnds } from './cycle';
export { linkNodes, placeNodes } from './links';
export { flux, measureEdges, measureStencils } from './measures';
export { stokesForm } from './residual-window';
export { numberStencils } from './stencils';
export { applyStokes, assemblePressure, fillLoad, readPlane, weighMobility } from './stokes';
export { advance, clearBytes, combine, combineThree, dot, fillHalo } from './vector';
export { assembleViscosity, findViscousKeys } from './viscosity';

// V8 gives a loop its registers best when it stands alone. These are exported only so that the optimiser leaves them
// so.
export { finishPlane } from './cycle';
export { sweepGraphBackwards } from './graph-sweeps';
export { restrictRegular } from './grid-sweeps';
