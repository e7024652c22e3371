// Whether a lattice will meet a tolerance, as far as that can be told before its run.
import type { PoreCase } from '../../pore-case.js';
import { cellFlowError } from '../cell/flow-error.js';
import { LatticeCase } from './problem.js';
import { finestUnasked } from './resolution.js';

/** Why the finest lattice that is chosen automatically would miss the tolerance. Undefined if it may meet it. */
export async function latticeShortfall(flow: PoreCase, tolerance: number): Promise<string | undefined> {
  const problem = new LatticeCase(flow);
  const resolution = finestUnasked(problem);
  const lattice = `on a lattice of ${resolution} voxels across`;
  const blindSpot = problem.blindSpotAt(resolution);
  if (blindSpot) return `${lattice} ${blindSpot}`;

  for (const { grains, scale, hasCorners } of flow.beds) {
    if (grains.kind !== 'shapes') continue;
    const spacing = problem.width / resolution / scale;
    const error = await cellFlowError(grains.cell, spacing, hasCorners ? 1 : 2, tolerance);
    if (error >= 1) return `${lattice} the throats of the bed are not resolved`;
    if (error > tolerance)
      return `${lattice} the flow through a cell is off by ${error.toExponential(0)}, above the tolerance ${tolerance.toExponential()}`;
  }
  return undefined;
}
