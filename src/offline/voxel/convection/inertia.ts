// Steady flow with inertia: ρ u·∇u − Δu + ∇π = f, with the uniform force f that gives a unit flux. That force does all the
// work, so the mean dissipation is 1/K.
import { NODE_BYTES } from '../../../kernels/voxel-records.js';
import type { NodeVector } from '../../../kernels/voxel.js';
import { Gcr, type GcrSystem } from '../../../linalg/gcr.js';
import { symmlq } from '../../../linalg/symmlq.js';
import { DEFAULT_MAX_ITERATIONS, type Run } from '../flow/run.js';
import type { HeldFlux } from './held-flux.js';

/** Few disturbances are far from creeping, so the solver gains much from long cycles, where the memory for them is small. */
const GCR_DEPTH = { least: 24, most: 150, bytes: 3e8 };
/** The preconditioner is Stokes's problem, solved until its residual has fallen by this, or for so many steps. */
const STOKES = { reduction: 0.1, mostSteps: 40 };
/** Residuals are relative to the flow, in the norm of its dissipation. Above this one, Picard's steps are the safer. */
const NEWTON_RESIDUAL = 0.15;
const STEP_REDUCTION = 0.15;
/** The iteration is given up if so many steps have not halved the residual. */
const PATIENCE = 5;

/** A solver whose vectors live in the workspace. */
export function flowSolver({ level }: HeldFlux): Gcr<NodeVector> {
  const affordable = Math.floor(GCR_DEPTH.bytes / (2 * NODE_BYTES * level.nodes));
  return new Gcr<NodeVector>(level, Math.max(GCR_DEPTH.least, Math.min(GCR_DEPTH.most, affordable)));
}

/** The equations linearised about a flow, for a change of it that carries no flux. Picard's form leaves out u′·∇u. */
export function linearised(
  system: HeldFlux,
  flow: NodeVector,
  density: number,
  isNewton: boolean,
): GcrSystem<NodeVector> {
  const { level, workspace } = system;
  return {
    apply(x, product) {
      system.apply(1, x, 0, product);
      level.run('addConvection', density, flow, x, product);
      if (isNewton) level.run('addConvection', density, x, flow, product);
      system.removeForce(product);
    },
    precondition(residual, x) {
      level.combine(0, x, 0, x);
      workspace.scope(() => {
        const copy = level.ownVector();
        level.combine(1, residual, 0, copy);
        const norms: number[] = [];
        for (const { norm, accept } of symmlq(level, system, x, copy)) {
          if (norms.push(norm) > STOKES.mostSteps || norm <= STOKES.reduction * norms[0]) return accept();
        }
      });
      system.removeFlux(x);
    },
    weigh: (residual, weighed) => void system.precondition(residual, 0, residual, weighed),
  };
}

/** Improves a flow in place until it is steady at this density. Returns its relative residual, or undefined if it fails. */
export function findSteadyFlow(
  run: Run,
  system: HeldFlux,
  flow: NodeVector,
  density: number,
  tolerance: number,
  stage: string,
): number | undefined {
  const { level, workspace } = system;
  const { maxIterations = DEFAULT_MAX_ITERATIONS, onProgress } = run.options;
  return workspace.scope(() => {
    const gcr = flowSolver(system);
    const [residual, change] = [level.vector(), level.vector()];
    const [picard, newton] = [false, true].map((isNewton) => linearised(system, flow, density, isNewton));
    const errors: number[] = [];
    let isNewtonSafe = true;
    while (gcr.steps < maxIterations) {
      picard.apply(flow, residual);
      level.combine(0, residual, -1, residual);
      const error = gcr.norm(picard, residual) / Math.sqrt(Math.abs(system.dissipation(flow)));
      onProgress?.({ stage, error: Math.min(1, error) });
      if (error <= tolerance) return error;
      if (!(error < (errors.at(-PATIENCE) ?? Infinity) / 2)) return undefined;
      const isNewton: boolean = isNewtonSafe && error < NEWTON_RESIDUAL && error < (errors.at(-1) ?? Infinity);
      errors.push(error);
      level.combine(0, change, 0, change);
      const reduction = Math.max(STEP_REDUCTION, tolerance / error / 2);
      const isSolved = gcr.reduce(isNewton ? newton : picard, change, residual, reduction, maxIterations);
      isNewtonSafe = isSolved || !isNewton;
      level.combine(1, change, 1, flow);
      level.exchange(flow);
    }
    return undefined;
  });
}
