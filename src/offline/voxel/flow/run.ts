import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { minres } from '../../../linalg/minres.js';
import type { BodyForce, StokesSystem } from './stokes.js';
import type { GridOptions } from '../options.js';

const DEFAULT_MAX_ITERATIONS = 1000;
/** In single precision the recurrence parts from the true residual at about this reduction: start afresh there. */
const RESTART_REDUCTION = 1e-5;
/** The relative error that single precision leaves in an energy. */
export const ROUNDING = 1e-7;
const RATE_STEPS = 8;
/** Fitted on rocks and mazes: the rate of a few steps gives λ only roughly. */
const ERROR_MARGIN = 3;

/**
 * The error of the energy is rᵀ S⁻¹ r ≤ ‖r‖² / λ, with λ the eigenvalue of P⁻¹S nearest to zero. The same eigenvalue
 * sets the rate of convergence, which therefore gives the factor.
 */
function energyError(norms: number[]): number {
  const last = norms.length - 1;
  const steps = Math.min(RATE_STEPS, last);
  const rate = steps > 0 ? (norms[last] / norms[last - steps]) ** (2 / steps) : 0;
  return (ERROR_MARGIN * norms[last] ** 2) / Math.max(1 - rate || 1, 0.02);
}

export interface Flow {
  x: NodeVector;
  /** bᵀ S⁻¹ b, and its error. */
  energy: number;
  error: number;
}

/** The flow problems of one command: what they share, and how they went. */
export class Run {
  iterations = 0;
  converged = true;
  readonly warnings = new Set<string>();

  constructor(
    readonly workspace: VoxelWorkspace,
    readonly options: GridOptions,
    /** The user's axes, as axes of the grid. A 2D sample lies in the grid's x–z plane. */
    readonly axes: number[],
  ) {}

  /** The directions to solve for. */
  get directions(): number[] {
    return this.options.axis === undefined ? this.axes : [this.axes[this.options.axis]];
  }

  nameOf(axis: number): string {
    return 'xyz'[this.axes.indexOf(axis)];
  }

  fail(warning: string): void {
    this.converged = false;
    this.warnings.add(warning);
  }

  /** Solves S x = b until the energy has the given relative error. */
  solve(system: StokesSystem, load: BodyForce, tolerance: number, stage: string): Flow {
    const { workspace, options } = this;
    const { level } = system;
    const limit = this.iterations + (options.maxIterations ?? DEFAULT_MAX_ITERATIONS);
    const x = level.vector();
    level.clear(x);
    const norms: number[] = [];
    let [energy, error] = [0, Infinity];
    let isEnergyFresh = false;

    /** Runs until it is time to stop, or to restart. Says whether a restart could help. */
    const iterate = (): boolean => {
      const residual = level.vector();
      system.fillLoad(load, residual);
      if (norms.length > 0) system.subtractProduct(x, residual);
      let first: number | undefined;
      for (const norm of minres(level, system, system.preconditioner, x, residual)) {
        if (first !== undefined) this.iterations++;
        else if (norm > norms[0] / 2) {
          // Rounding undid the last round, whatever its recurrence said.
          error = Math.max(error, energyError([norm]));
          return false;
        } else norms.length = 0;
        first ??= norm;
        norms.push(norm);
        error = energyError(norms);
        // The energy costs a pass, so refresh it only when the old one would let the solver stop.
        isEnergyFresh = norms.length % RATE_STEPS === 2 || error <= tolerance * Math.abs(energy);
        if (isEnergyFresh) energy = system.energy(load, x);
        options.onProgress?.({ stage, error: Math.min(1, error / Math.abs(energy)) });
        if (norm < RESTART_REDUCTION * first) return true;
        if (error <= tolerance * energy || this.iterations >= limit) return false;
      }
      return false;
    };
    while (workspace.scope(iterate));

    if (!isEnergyFresh) energy = system.energy(load, x);
    if (!(error <= tolerance * energy)) {
      this.fail(`The solver stopped short of its tolerance (${stage}): the errors given say how far it came.`);
    }
    return { x, energy, error: error + ROUNDING * Math.abs(energy) };
  }
}
