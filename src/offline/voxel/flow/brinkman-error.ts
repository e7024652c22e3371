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
/** For geometries other than ducts. */
const MODEL_MARGIN = 1.25;

/** The discretisation error of a flow's energy from its porous phases. Exact shapes are neither rounded nor rough. */
export function porousError(
  { darcyVariation, jumps, jumpPlanes, steps, sharpSteps }: PorousMeasures,
  hasTrueWalls: boolean,
): number {
  if (hasTrueWalls) return Math.hypot(DARCY_WEIGHT * darcyVariation, CUT_DISPLACEMENT * jumps);
  const rounding = Math.min(ROUNDING * Math.sqrt(dot(jumpPlanes, jumpPlanes)), MAX_ROUNDING_PER_STEP * steps);
  return Math.hypot(DARCY_WEIGHT * darcyVariation, STEP_WEIGHT * sharpSteps, rounding);
}

/**
 * The fraction by which the depth-averaged model overstates K, given the fraction f of the dissipation that is the drag
 * of the layer's two walls. The formula joins the two exact limits of a rectangular duct: 0.575 √f for a deep one, and
 * 0.183 (1 − f) for a shallow one.
 */
export function depthAverageError(dragFraction: number): number {
  const f = Math.min(1, Math.max(0, dragFraction || 0));
  return MODEL_MARGIN * (1 - f) * (0.575 * Math.sqrt(f) - 0.392 * f);
}
