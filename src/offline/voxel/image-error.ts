// The discretisation error of a flow through an image, from sums over that one flow. Both methods share this model.
import { total } from '../../linalg/vector.js';

/**
 * A convex edge of a solid voxel is of one of four kinds. Of the eight voxels round the solid one, in the plane across
 * the edge, an unbroken arc of 3, 4, 5, or 6 and more is pore. These are a step of a wall at 45°, a step of a flatter
 * wall, a right-angled corner, and a tip.
 */
export const EDGE_KINDS = 4;

/** Each is in the units of the flow's energy, with lengths in voxels. */
export interface ErrorMeasures {
  /** The truncation error of the stencil, which is of second order. */
  truncation: number;
  /** Σ u² beside the edges of each kind, for the components across the edge and for the one along it. */
  acrossEdges: number[];
  alongEdges: number[];
  /** What the energy gains as the walls in each plane of the grid move by one voxel, summed as independent errors. */
  wallSensitivity: number;
}

export interface ErrorWeights {
  truncation: number;
  /** The four kinds of edge. */
  diagonalStep: number;
  step: number;
  corner: number;
  tip: number;
  /** Steps roughen a wall and lower K, which offsets this much of the error at corners. */
  roughness: number;
  /** In voxels: how far a flat stretch of wall may lie from the surface that it stands for. */
  rounding: number;
  /** Steps show where a wall crosses the planes of the grid, which takes this much from its sensitivity. */
  anchoring: number;
}

/** Walls with next to no edges, as of a slit or a duct, are taken to lie where they are drawn. */
const MAX_ROUNDING_PER_EDGE = 10;

/**
 * Adds four unrelated errors as squares: the truncation, the staircase, the corners and tips that voxels cut off, and
 * the rounding of flat walls to whole voxels. Flow round a tip is singular, and u² beside it measures what the energy
 * gains as the tip is shortened by a voxel.
 */
export function imageError(measures: ErrorMeasures, weights: ErrorWeights): number {
  const [diagonalSteps, steps, corners, acrossTips] = measures.acrossEdges;
  const tips = Math.max(acrossTips, measures.alongEdges[EDGE_KINDS - 1]);
  const edges = total(measures.acrossEdges) + total(measures.alongEdges);

  const truncation = weights.truncation * measures.truncation;
  const staircase = weights.diagonalStep * diagonalSteps + weights.step * steps;
  const cutOff = weights.tip * tips + Math.max(0, weights.corner * corners - weights.roughness * steps);
  const sensitivity = measures.wallSensitivity - weights.anchoring * (diagonalSteps + steps);
  const rounding = Math.min(weights.rounding * sensitivity, MAX_ROUNDING_PER_EDGE * edges);
  return Math.hypot(truncation, staircase, cutOff, Math.max(0, rounding));
}
