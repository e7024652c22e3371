// The discretisation error of conduction through an image, from sums over that one potential.

/** Each is in the units of the energy, with lengths in voxels. Δj is the change of the flux across a voxel. */
export interface ConductionMeasures {
  /** Σ (Δj)²/σ within the phases. A sixth of it is the error of lumping each voxel's resistance on its faces. */
  interior: number;
  /** The same across the voxels that touch another phase. Half of it is exactly what a wall at 45° loses as a staircase. */
  walls: number;
  /** What good conductors that touch only along an edge would carry through that edge. */
  contacts: number;
  /** What the energy gains as the walls in each plane of the grid move by one voxel, summed as independent errors. */
  wallSensitivity: number;
}

/** The exact factors above, with a margin for flatter steps and for corners. `npm run verify -- voxel-coefficients` tests them. */
const WEIGHTS = { interior: 0.7, walls: 1.2 };
/** In voxels. A flat wall may lie half a voxel from the surface that it stands for, and the walls of a grain all the same way. */
const ROUNDING = 1.1;
/** Walls with next to no edges, as of layers, are taken to lie where they are drawn. */
const MAX_ROUNDING_PER_STEP = 30;

export function conductionError({ interior, walls, contacts, wallSensitivity }: ConductionMeasures): number {
  const staircase = WEIGHTS.interior * interior + WEIGHTS.walls * walls;
  return Math.hypot(staircase, Math.min(ROUNDING * wallSensitivity, MAX_ROUNDING_PER_STEP * staircase)) + contacts;
}
