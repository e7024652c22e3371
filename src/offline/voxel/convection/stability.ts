// Newton's method also finds steady flows that no experiment would show. A disturbance e^(λt) u of a steady flow obeys
// ρλ u = −J u, with J the Jacobian, and the flow is stable if no λ has a positive real part.
import type { NodeVector } from '../../../kernels/voxel.js';
import { hasGrowingMode } from '../../../linalg/growing-mode.js';
import type { Run } from '../flow/run.js';
import { HeldFlux } from './held-flux.js';
import { flowSolver, linearised } from './inertia.js';

const REDUCTION = 2e-3;
const MOST_STEPS = 200;

class StalledError extends Error {}

/** The own nodes of each slab of a vector. */
function ownParts({ level }: HeldFlux, vector: NodeVector): Float32Array[] {
  return level.slabs.map(({ first, end }, index) => vector[index].view.subarray(4 * first, 4 * end));
}

function gathered(system: HeldFlux, vector: NodeVector): Float64Array {
  const values = new Float64Array(4 * system.level.nodes);
  let start = 0;
  for (const part of ownParts(system, vector)) values.set(part, (start += part.length) - part.length);
  return values;
}

/**
 * Whether disturbances with the sample's own period die away, or undefined if their equations cannot be solved. `shift`
 * is a rate like those of the disturbances that could grow.
 */
export function isStable(
  run: Run,
  steady: HeldFlux,
  flow: NodeVector,
  density: number,
  shift: number,
): boolean | undefined {
  return run.workspace.scope(() => {
    // The shift is a Brinkman term. It leaves the nodes as they are, so the flow serves both systems.
    const drag = density * shift;
    const system = new HeldFlux(run, { ...steady.grid, resistance: { resistivities: [drag] } }, steady.axis);
    const { level } = system;
    const equations = linearised(system, flow, density, true);
    const gcr = flowSolver(system);
    const [x, residual, faces] = [level.vector(), level.vector(), level.vector()];
    level.run('fillLoad', ...level.planesWithin(0, level.planes), 0b111, faces);
    const volumes = gathered(system, faces);

    function step(load: Float64Array): Float64Array {
      let start = 0;
      for (const part of ownParts(system, residual)) part.set(load.subarray(start, (start += part.length)));
      system.removeForce(residual);
      level.combine(0, x, 0, x);
      if (!gcr.reduce(equations, x, residual, REDUCTION, gcr.steps + MOST_STEPS)) throw new StalledError();
      return gathered(system, x);
    }

    const weigh = (values: Float64Array): Float64Array => values.map((value, k) => drag * volumes[k] * value);
    try {
      return !hasGrowingMode(volumes.length, weigh, step);
    } catch (error) {
      if (error instanceof StalledError) return undefined;
      throw error;
    }
  });
}
