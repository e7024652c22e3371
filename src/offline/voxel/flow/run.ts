import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { leanLanczos } from '../../../linalg/lean-lanczos.js';
import { type Iterate, symmlq } from '../../../linalg/symmlq.js';
import { LeanStokes } from './lean-stokes.js';
import type { BodyForce, StokesSystem } from './stokes.js';
import type { GridOptions } from '../options.js';

export const DEFAULT_MAX_ITERATIONS = 1000;
/** In single precision the recurrence parts from the true residual at about this reduction: start afresh there. */
const RESTART_REDUCTION = 1e-5;
/** The relative error that single precision leaves in an energy. */
export const ROUNDING = 1e-7;
const RATE_STEPS = 8;
/** The steps know the energy only nearly, so they aim a little below the tolerance. */
const ENERGY_MARGIN = 0.98;
/** Fitted on rocks and mazes: the rate of a few steps gives λ only roughly. */
const ERROR_MARGIN = 3;

/**
 * The error of the energy is rᵀ S⁻¹ r ≤ ‖r‖² / λ, with λ the eigenvalue of P⁻¹S nearest to zero. The same eigenvalue
 * sets the rate of convergence, which therefore gives the factor.
 */
function energyError(iterates: Iterate[]): number {
  const last = iterates.length - 1;
  const steps = Math.min(RATE_STEPS, last);
  const rate = steps > 0 ? (iterates[last].leastNorm / iterates[last - steps].leastNorm) ** (2 / steps) : 0;
  return (ERROR_MARGIN * iterates[last].norm ** 2) / Math.max(1 - rate || 1, 0.02);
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
  /** Whether the flows take less memory and more time. */
  isLean = false;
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

  /** Solves S x = b until the energy has the given relative error. The solution lives in the workspace. */
  solve(system: StokesSystem, load: BodyForce, tolerance: number, stage: string): Flow {
    const { workspace, options } = this;
    const { level } = system;
    const limit = this.iterations + (options.maxIterations ?? DEFAULT_MAX_ITERATIONS);
    const x = level.vector();
    let [energy, error, firstNorm] = [0, Infinity, Infinity];

    const beginSteps = (): Iterable<Iterate> => {
      if (this.isLean && load.plane === undefined) return leanLanczos(new LeanStokes(system, load.axis), x);
      const residual = system.loadVector(load);
      if (firstNorm < Infinity) system.apply(-1, x, 1, residual);
      return symmlq(level, system, x, residual);
    };

    /** Improves x from its true residual, until it is time to stop or to restart. Says whether that helped. */
    const runRound = (): boolean => {
      const iterates: Iterate[] = [];
      for (const iterate of beginSteps()) {
        if (iterates.push(iterate) > 1) this.iterations++;
        else if (!(iterate.norm <= firstNorm / 2)) {
          // Rounding undid the last round, whatever its recurrence said.
          error = Math.max(error, energyError(iterates));
          return false;
        } else firstNorm = iterate.norm;
        error = energyError(iterates);
        const expected = energy + iterate.gain;
        options.onProgress?.({ stage, error: Math.min(1, error / Math.abs(expected)) });
        if (iterate.norm < RESTART_REDUCTION * firstNorm) break;
        if (error <= ENERGY_MARGIN * tolerance * expected || this.iterations >= limit) break;
      }
      iterates[iterates.length - 1].accept();
      level.exchange(x);
      return true;
    };

    let needsRound = true;
    while (needsRound && workspace.scope(runRound)) {
      energy = system.energy(load, x);
      needsRound = !(error <= tolerance * energy) && this.iterations < limit;
    }
    if (!(error <= tolerance * energy)) {
      this.fail(`The solver stopped short of its tolerance (${stage}): the errors given say how far it came.`);
    }
    return { x, energy, error: error + ROUNDING * Math.abs(energy) };
  }
}
