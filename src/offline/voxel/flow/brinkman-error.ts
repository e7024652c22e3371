// The errors that a Brinkman term adds to those of the walls.
import { dot } from '../../../linalg/vector.js';
import type { PorousMeasures } from './measures.js';

/** The staircase in Darcy flow. It covers discs of pore or solid in a tight phase, as the tests show. */
const DARCY_WEIGHT = 1.5;
/** The roughness of a staircase between two phases, which the boundary layer smooths out as it thickens. */
const STEP_WEIGHT = 1;
/** In voxels: how far a flat stretch of surface may lie from the one that it stands for. */
const ROUNDING = 0.5;
/** Surfaces with next to no steps, as of layers, are taken to lie where they are drawn. */
const MAX_ROUNDING_PER_STEP = 10;
/**
 * In voxels. A grid samples the surface of an exact shape unevenly, which changes the flow as this shift of it would.
 */
const CUT_DISPLACEMENT = 0.05;

/** The discretisation error of a flow's energy from its porous phases. Exact shapes are neither rounded nor rough. */
export function porousError(
  { darcyVariation, jumps, jumpPlanes, steps, sharpSteps }: PorousMeasures,
  hasTrueWalls: boolean,
): number {
  if (hasTrueWalls) return Math.hypot(DARCY_WEIGHT * darcyVariation, CUT_DISPLACEMENT * jumps);
  const rounding = Math.min(ROUNDING * Math.sqrt(dot(jumpPlanes, jumpPlanes)), MAX_ROUNDING_PER_STEP * steps);
  return Math.hypot(DARCY_WEIGHT * darcyVariation, STEP_WEIGHT * sharpSteps, rounding);
}
