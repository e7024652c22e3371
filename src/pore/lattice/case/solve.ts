import { ComputationError, InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import type { PoreCase } from '../../pore-case.js';
import type { ResolvedSolution } from '../../resolved-flow.js';
import { InertiaError } from '../solver.js';
import type { LevelOptions } from './level.js';
import { LatticeCase } from './problem.js';
import { Refinement, STABLE_REYNOLDS, type Trial } from './refinement.js';
import { finestPossible } from './resolution.js';
import { changesOn, failureOf } from './warnings.js';

const DEFAULT_TOLERANCE = 1e-3;

export interface LatticeOptions extends Partial<LevelOptions> {
  /** Voxels across the domain's width. By default they are raised until the velocity meets the tolerance. */
  resolution?: number;
  threads?: number;
}

function lastTrial(name: string, refinement: Refinement, resolution?: number): Trial {
  try {
    return resolution === undefined ? refinement.refine() : refinement.solveAt(resolution);
  } catch (error) {
    if (!(error instanceof InertiaError)) throw error;
    throw new ComputationError(
      `${name}: ${error.message} Inertia is the cause: one voxel has a Reynolds number of ` +
        `${Number(error.reynolds.toPrecision(2))}, and a lattice is stable up to about ${STABLE_REYNOLDS}. ` +
        `Slow the flow, or raise ${option('resolution')}; the error estimate needs a stable lattice at half of it.`,
    );
  }
}

/** The flow through the pores of a case, by lattice Boltzmann. */
export async function solveOnLattice(flow: PoreCase, options: LatticeOptions = {}): Promise<ResolvedSolution> {
  const { resolution, maxSweeps, tolerance = DEFAULT_TOLERANCE } = options;
  const problem = new LatticeCase(flow);
  const most = finestPossible(problem);
  if (resolution !== undefined && resolution > most) {
    throw new InputError(
      `${flow.name}: ${option('resolution')}: ${resolution} voxels across do not fit in memory. Give at most ${most}.`,
    );
  }
  return withLatticeWorkspace(options.threads, (workspace) => {
    const refinement = new Refinement(workspace, problem, { ...options, tolerance });
    const trial = lastTrial(flow.name, refinement, resolution);
    const [fine] = trial.levels;
    const judged = resolution === undefined ? tolerance : options.tolerance;
    const failure = failureOf(problem, trial, { tolerance: judged, maxSweeps });
    return {
      ...trial.approximation,
      errors: trial.errors,
      unknowns: fine.unknowns,
      resolution: fine.resolution,
      iterations: refinement.sweeps,
      converged: !failure,
      warnings: [...(failure ? [failure] : []), ...changesOn(problem, fine)],
    };
  });
}
