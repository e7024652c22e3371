import type { Flow } from './run.js';
import type { StokesSystem } from './stokes.js';

/** In a slit the scheme's error is exactly a sixth of Σ (∂²u)². The rest is margin. */
const CURVATURE_WEIGHT = 0.2;
/** Fitted, so that the estimate covers the true error of voxelised discs, spheres, tubes and tilted slits. */
const STEP_WEIGHT = 0.3;

/**
 * The discretisation error of a flow's energy between voxel walls. One term is the truncation error of the stencil.
 * The other is the energy that hangs on where a wall lies at each jutting edge: it is of first order, and vanishes
 * on walls that follow the grid. `knownCurvature` is the part of Σ (∂²u)² that the scheme gets exactly.
 */
export function voxelError(system: StokesSystem, { x }: Flow, knownCurvature = 0): number {
  const { workspace, grid, level } = system;
  const curvature = workspace.run('curvature', level.slabs, level.record, grid, x) - knownCurvature;
  const steps = workspace.run('stepEnergy', level.slabs, level.record, grid, x);
  return CURVATURE_WEIGHT * Math.max(0, curvature) + STEP_WEIGHT * steps;
}

/** The width w of the slit whose flow is as sensitive to its walls: each voxel that they recede adds 6/w of it. */
export function throatWidth({ workspace, level, grid }: StokesSystem, { x, energy }: Flow): number {
  return (6 * energy) / workspace.run('wallShear', level.slabs, level.record, grid, x);
}
