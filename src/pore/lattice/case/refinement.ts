import { option } from '../../../base/option-names.js';
import type { LatticeWorkspace } from '../../../kernels/lattice.js';
import { errorGauge } from '../../flow-errors.js';
import type { Approximation, FlowErrors } from '../../resolved-flow.js';
import { CHEAP_VOXELS, isOutOfReach } from '../reach.js';
import { InertiaError } from '../solver.js';
import { DivergenceError } from '../steady.js';
import { CoarseLatticeError, type Level, type LevelOptions, solveLevel } from './level.js';
import type { LatticeCase } from './problem.js';
import { coarsest, finestUnasked, fitted, orderAt, resolutionWith } from './resolution.js';

/** The solver's fraction of the tolerance. It is small because the flow in a bed is far slower than the mean. */
const SOLVER_FRACTION = 1e-3;
const LEAST_SOLVER_TOLERANCE = 1e-10;
/** A lattice's error does not fall smoothly, so twice Richardson's estimate is given, and twice that of an inflow. */
const SAFETY = 2;
/** The next lattice is two to three times as fine; or, where memory ends, at least this much. */
const LEAST_RATIO = 1.45;
/** The resolution of the third lattice, over that of the finest. */
const THIRD_LATTICE = 0.6;
/** The Reynolds number of one voxel up to which the sweeps are usually stable. */
export const STABLE_REYNOLDS = 8;

/** The flow on one lattice, with the error that coarser lattices show. */
export interface Trial {
  /** The finest first. */
  levels: Level[];
  approximation: Approximation;
  errors: FlowErrors;
  isSteady: boolean;
}

const isTooCoarse = (error: unknown): boolean => error instanceof InertiaError || error instanceof CoarseLatticeError;

/** Chooses the lattices of a case, and solves it on them. `options.tolerance` is that of the velocity's whole error. */
export class Refinement {
  /** The sweeps on all the lattices together. */
  sweeps = 0;
  private readonly solverTolerance: number;
  private readonly gauge: ReturnType<typeof errorGauge>;

  constructor(
    private readonly workspace: LatticeWorkspace,
    private readonly problem: LatticeCase,
    private readonly options: LevelOptions,
  ) {
    this.solverTolerance = Math.max(LEAST_SOLVER_TOLERANCE, SOLVER_FRACTION * options.tolerance);
    this.gauge = errorGauge(problem.flow);
  }

  solveAt(resolution: number): Trial {
    const coarse = this.solve(Math.min(resolution - 1, fitted(this.problem, resolution / 2)));
    return this.confirmed(this.trialOf([this.solve(resolution), coarse]));
  }

  refine(): Trial {
    const finest = finestUnasked(this.problem);
    let wanted = Math.min(coarsest(this.problem), finest / 2);
    let coarse: Level | undefined;
    for (;;) {
      const resolution = fitted(this.problem, wanted);
      let fine: Level;
      try {
        fine = this.solve(resolution);
      } catch (error) {
        const needed = error instanceof InertiaError ? (resolution * error.reynolds) / STABLE_REYNOLDS : 0;
        wanted = Math.max(2 * resolution, needed);
        if (!isTooCoarse(error) || 2 * wanted > finest) throw error;
        coarse = undefined;
        continue;
      }
      wanted = 2 * resolution;
      if (coarse) {
        const pair = this.trialOf([fine, coarse]);
        const trial = this.nextResolution(pair, finest) ? pair : this.confirmed(pair);
        const next = this.nextResolution(trial, finest);
        if (!next) return trial;
        wanted = next;
      }
      coarse = fine;
    }
  }

  /** The resolution to try next. Undefined if the tolerance is met, or if no finer lattice can meet it. */
  private nextResolution({ levels: [{ resolution }], errors, isSteady }: Trial, finest: number): number | undefined {
    const { problem } = this;
    const excess = errors.velocity / this.options.tolerance;
    const isBlind = problem.blindSpotAt(resolution) !== undefined;
    if (!isSteady || (isBlind ? problem.blindSpotAt(finest) : excess <= 1)) return undefined;
    const next = Math.min(finest, resolution * (isBlind ? 3 : Math.min(3, Math.max(2, 1.1 * Math.sqrt(excess)))));
    const isInVain = next > resolutionWith(problem, CHEAP_VOXELS) && isOutOfReach(excess, finest / resolution);
    return isInVain || next < LEAST_RATIO * resolution ? undefined : next;
  }

  /** The walls of shapes fall differently on each lattice, so two can agree by chance. A third lies between them. */
  private confirmed(pair: Trial): Trial {
    const [fine, coarse] = pair.levels;
    const resolution = fitted(this.problem, THIRD_LATTICE * fine.resolution);
    const isBetween = resolution > coarse.resolution && resolution < fine.resolution;
    if (this.problem.flow.bed?.grains.kind !== 'shapes' || !isBetween || !pair.isSteady) return pair;
    try {
      // The checkpoint stays with the finest lattice.
      return this.trialOf([fine, this.solve(resolution, { checkpoint: undefined }), coarse]);
    } catch (error) {
      if (isTooCoarse(error)) return pair;
      throw error;
    }
  }

  private solve(resolution: number, changes: Partial<LevelOptions> = {}): Level {
    const options = { ...this.options, tolerance: this.solverTolerance, ...changes };
    try {
      const level = solveLevel(this.workspace, this.problem, resolution, options);
      this.sweeps += level.sweeps;
      return level;
    } catch (error) {
      // A bed that a lattice does not see may be all that holds the flow back.
      const isUnbounded = error instanceof DivergenceError && !(error instanceof InertiaError);
      const blindSpot = isUnbounded ? this.problem.blindSpotAt(resolution) : undefined;
      if (!isUnbounded || !blindSpot) throw error;
      const hint = `Raise ${option('resolution')}, or take ${option('method', 'fem')}.`;
      throw new CoarseLatticeError(`${this.problem.flow.name}: bed: ${error.message} On it ${blindSpot}. ${hint}`);
    }
  }

  private trialOf(levels: Level[]): Trial {
    const [fine, ...others] = levels;
    const isSecondOrder = orderAt(this.problem, fine.resolution) === 2;
    const coarser = others.map(({ flow, resolution }) => {
      const ratio = fine.resolution / resolution;
      return { flow, errorFactor: isSecondOrder ? SAFETY / (ratio ** 2 - 1) : 1 / (ratio - 1) };
    });
    const approximation = { flow: fine.flow, coarser, hiddenError: fine.solverError + SAFETY * fine.inflowError };
    const isSteady = levels.every(({ solverError }) => solverError <= this.solverTolerance);
    return { levels, approximation, errors: this.gauge(approximation), isSteady };
  }
}
