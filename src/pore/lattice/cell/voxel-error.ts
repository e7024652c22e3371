import type { Lattice } from '../lattice.js';
import type { SteadyFlow } from '../solver.js';
import { totalFlow } from './run.js';

/** In a slit w voxels wide the sum over the nodes is out by ½ / w². The rest is margin, for narrow and bent throats. */
const THROAT_WEIGHT = 4;
/** Fitted, so that it covers the error of voxelised discs, spheres, squares and slits, for throats of 2 voxels up. */
const STEP_WEIGHT = 0.35;

/** Whether an open diagonal of a node grazes the edge of a solid voxel. */
function isAtStep(lattice: Lattice, node: number): boolean {
  const { dimension, size } = lattice.stencil;
  for (let q = 2 * dimension + 1; q < size; q++) {
    if (lattice.neighbour(node, q) >= 0 && lattice.parts[q].some((part) => lattice.neighbour(node, part) < 0))
      return true;
  }
  return false;
}

/**
 * The discretisation error of Σ u between voxel walls, for a unit force and viscosity. Walls that recede by a voxel
 * add their squared shear to it: in a slit w wide, 6/w of it. That gives the width of the throats, and the error of
 * second order. One of first order comes from the steps, where the place of the true wall is in doubt.
 */
export function voxelError(lattice: Lattice, flow: SteadyFlow, axis: number): { error: number; throatWidth: number } {
  const { values } = flow;
  const { size, weights } = lattice.stencil;
  let [onWalls, onSteps] = [0, 0];
  for (let node = 0; node < lattice.nodes; node++) {
    let area = 0;
    for (let q = 1; q < size; q++) {
      if (lattice.neighbour(node, q) < 0 && !lattice.grid.cutAt(lattice.voxels[node], q)) area += 6 * weights[q];
    }
    const squaredShear = 4 * (values[4 * node + 1] ** 2 + values[4 * node + 2] ** 2 + values[4 * node + 3] ** 2);
    onWalls += area * squaredShear;
    if (area > 0 && isAtStep(lattice, node)) onSteps += area * squaredShear;
  }
  const total = totalFlow(flow, axis);
  const throatWidth = (6 * total) / onWalls;
  return { error: (THROAT_WEIGHT * total) / throatWidth ** 2 + STEP_WEIGHT * onSteps, throatWidth };
}
