import type { FlowCase } from '../geometry/case/case.js';
import { distance } from '../geometry/plane/point.js';
import type { ResolvedSolution } from './resolved-flow.js';

/** Consecutive Fibonacci numbers: a lattice of points that covers a rectangle evenly, and shares no period with it. */
const [STEP, POINTS] = [4181, 6765];

/**
 * A solution's own relative errors: the mean over the fluid of the error's size, against the mean speed and against
 * the mean departure of the pressure from its own mean. A corner where the flow is singular counts for little in them.
 */
export function flowErrors(
  {
    flow,
    coarser,
    errorShare,
    solverError = 0,
  }: Pick<ResolvedSolution, 'flow' | 'coarser' | 'errorShare' | 'solverError'>,
  {
    domain: {
      bounds: { low, high },
    },
    fluid,
  }: FlowCase,
): { velocity: number; pressure: number; pressureScale: number } {
  const pressures: number[] = [];
  let [speed, velocityGap, pressureGap] = [0, 0, 0];
  for (let k = 0; k < POINTS; k++) {
    const [x, y] = [k, (k * STEP) % POINTS].map(
      (step, axis) => low[axis] + ((high[axis] - low[axis]) * (step + 0.5)) / POINTS,
    );
    const [fine, coarse] = [flow.at([x, y]), coarser.at([x, y])];
    if (!fine) continue;
    speed += Math.hypot(...fine.velocity);
    velocityGap += distance(fine.velocity, coarse?.velocity ?? [0, 0]);
    pressureGap += Math.abs(fine.pressure - (coarse ?? fine).pressure);
    pressures.push(fine.pressure);
  }
  const mean = pressures.reduce((sum, pressure) => sum + pressure, 0) / pressures.length;
  // In a pure shear the pressure is uniform, and the viscous stress gives the scale.
  const viscousStress = (fluid.viscosity * speed) / Math.max(high[0] - low[0], high[1] - low[1]);
  const spread = Math.max(
    viscousStress,
    pressures.reduce((sum, pressure) => sum + Math.abs(pressure - mean), 0),
  );
  return {
    velocity: solverError + ((errorShare * velocityGap) / speed || 0),
    pressure: solverError + ((errorShare * pressureGap) / spread || 0),
    pressureScale: spread / pressures.length || 0,
  };
}
