// Stokes flow on the pore voxels of a staggered grid. A vector holds four f32 a node: the velocities on the voxel's
// three low faces, and its pressure. Every kernel works on the planes [from, to) of z, so that threads can share it.
export { collectLinks, findAggregates, numberAggregates, packLinks, sumWeights } from './coarsen';
export { linkNodes } from './links';
export { curvature, flux, measureSteps, wallShear } from './measures';
export { prolong, restrict, sweep } from './smooth';
export { addPressure, applyStokes, assembleMobility, fillLoad } from './stokes';
export { clear, combine, dot } from './vector';
export { assembleViscosity } from './viscosity';
