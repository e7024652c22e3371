import { ComputationError, InputError } from '../../../base/errors.js';
import type { FlowCase } from '../../../geometry/case/case.js';
import { type LatticeWorkspace, withLatticeWorkspace } from '../../../kernels/lattice.js';
import type { Boundary } from '../../../offline/voxel/options.js';
import { flowErrors } from '../../flow-errors.js';
import type { ResolvedSolution } from '../../resolved-flow.js';
import { maxNodes } from '../memory.js';
import { InertiaError } from '../solver.js';
import { CoarseLatticeError, type Level, type LevelOptions, solveLevel } from './level.js';
import { LatticeCase } from './problem.js';
import { coarsest, fitted, misfit, resolutionFor } from './resolution.js';

const DEFAULT_TOLERANCE = 1e-3;
/** The solver's share of the tolerance. It is small because the flow in a bed is far slower than the mean. */
const SOLVER_SHARE = 1e-3;
const LEAST_SOLVER_TOLERANCE = 1e-10;
/** The resolution is raised, unasked, up to this many voxels. */
const MAX_AUTOMATIC_VOXELS = 3e6;
/** The error of a second-order lattice does not fall smoothly, so twice Richardson's estimate is given. */
const SAFETY = 2;
/** A single value scatters more than the mean does. Fitted against finite elements, on beds with every kind of side. */
const LOCAL_MARGIN = 2.5;
/** A lattice is compared with one that is at least this much coarser. */
const LEAST_RATIO = 1.45;
/** The Reynolds number of one voxel up to which the sweeps are usually stable. */
const STABLE_REYNOLDS = 8;
const NOTABLE_IMBALANCE = 1e-3;

export interface LatticeOptions extends Partial<LevelOptions> {
  /** Voxels across the domain's width. By default they are raised until the velocity meets the tolerance. */
  resolution?: number;
  /** How an image repeats: as it is if "periodic", and else by reflection. By default as its faces suggest. */
  imageBoundary?: Boundary;
  threads?: number;
}

export interface LatticeSolution extends ResolvedSolution {
  resolution: number;
  /** Populations. */
  unknowns: number;
  /** Sweeps, over all the lattices. */
  iterations: number;
  localMargin: number;
}

function solutionOf(
  problem: LatticeCase,
  coarse: Level,
  fine: Level,
): Pick<ResolvedSolution, 'flow' | 'coarser' | 'errorShare' | 'solverError'> {
  const ratio = fine.resolution / coarse.resolution;
  const isSecondOrder = problem.isSmooth && misfit(problem, fine.resolution) === 0;
  const errorShare = isSecondOrder ? SAFETY / (ratio ** 2 - 1) : 1 / (ratio - 1);
  return { flow: fine.flow, coarser: coarse.flow, errorShare, solverError: fine.solverError };
}

class Refinement {
  private readonly tolerance: number;
  private readonly solverTolerance: number;
  private readonly levels: Level[] = [];

  constructor(
    private readonly workspace: LatticeWorkspace,
    private readonly problem: LatticeCase,
    private readonly options: LatticeOptions,
  ) {
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.solverTolerance = Math.max(LEAST_SOLVER_TOLERANCE, SOLVER_SHARE * this.tolerance);
  }

  solveAt(resolution: number): LatticeSolution {
    this.add(Math.min(resolution - 1, fitted(this.problem, resolution / 2)));
    this.add(resolution);
    return this.solution(this.options.tolerance !== undefined, 'Raise --resolution, or leave it out.');
  }

  refine(): LatticeSolution {
    const { problem, levels } = this;
    const finest = resolutionFor(problem, Math.min(MAX_AUTOMATIC_VOXELS, maxNodes(2) / 2));
    let wanted = Math.min(coarsest(problem), finest / 2);
    for (;;) {
      const resolution = fitted(problem, wanted);
      try {
        this.add(resolution);
      } catch (error) {
        const needed = error instanceof InertiaError ? (resolution * error.reynolds) / STABLE_REYNOLDS : 0;
        wanted = Math.max(2 * resolution, needed);
        if (!(error instanceof InertiaError || error instanceof CoarseLatticeError) || 2 * wanted > finest) throw error;
        levels.length = 0;
        continue;
      }
      wanted = 2 * resolution;
      if (levels.length < 2) continue;
      const excess = this.velocityError() / this.tolerance;
      wanted = Math.min(finest, resolution * Math.min(3, Math.max(2, 1.1 * Math.sqrt(excess))));
      if (excess <= 1 || !this.isSteady || wanted < LEAST_RATIO * resolution) break;
    }
    return this.solution(true, 'Raise --resolution or --tol; or for creeping flow between shapes, take --method fem.');
  }

  private get isSteady(): boolean {
    return this.levels.slice(-2).every(({ solverError }) => solverError <= this.solverTolerance);
  }

  private add(resolution: number): void {
    this.levels.push(
      solveLevel(this.workspace, this.problem, resolution, { ...this.options, tolerance: this.solverTolerance }),
    );
  }

  private velocityError(): number {
    const [coarse, fine] = this.levels.slice(-2);
    return flowErrors(solutionOf(this.problem, coarse, fine), this.problem.flow).velocity;
  }

  private solution(isJudged: boolean, mend: string): LatticeSolution {
    const { problem, levels, tolerance, isSteady } = this;
    const [coarse, fine] = levels.slice(-2);
    const error = this.velocityError();
    const isAccurate = !isJudged || error <= tolerance;
    const warnings: string[] = [];
    if (!isSteady) {
      const cause =
        fine.sweeps >= (this.options.maxSweeps ?? Infinity)
          ? 'Raise --max-iterations.'
          : problem.flow.fluid.inertia
            ? 'With this inertia there may be no steady flow.'
            : 'More sweeps gain nothing.';
      const remaining = Math.min(1, Math.max(coarse.solverError, fine.solverError)).toExponential(0);
      warnings.push(`The flow did not become steady: a relative error of about ${remaining} remains. ${cause}`);
    } else if (!isAccurate) {
      warnings.push(
        `The velocity's error is about ${error.toExponential(1)}, above the tolerance ${tolerance.toExponential()}. ${mend}`,
      );
    }
    const moved = (misfit(problem, fine.resolution) * problem.width) / fine.resolution;
    if (moved > 0)
      warnings.push(`The boundary does not fit the lattice, and a part of it was moved by ${moved.toPrecision(2)}.`);
    if (fine.imbalance > NOTABLE_IMBALANCE) {
      warnings.push(
        `The given inflow and outflow were each changed by ${(100 * fine.imbalance).toPrecision(2)}%, so that they balance.`,
      );
    }
    const iterations = levels.reduce((sum, { sweeps }) => sum + sweeps, 0);
    const { resolution, unknowns } = fine;
    return {
      ...solutionOf(problem, coarse, fine),
      converged: isSteady && isAccurate,
      warnings,
      resolution,
      unknowns,
      iterations,
      localMargin: LOCAL_MARGIN,
    };
  }
}

/** The flow through the pores of a case, by lattice Boltzmann. */
export async function solveOnLattice(flow: FlowCase, options: LatticeOptions = {}): Promise<LatticeSolution> {
  const problem = new LatticeCase(flow, options.imageBoundary);
  const { resolution } = options;
  const most = resolutionFor(problem, maxNodes(2));
  if (resolution !== undefined && resolution > most) {
    throw new InputError(
      `${flow.name}: --resolution: ${resolution} voxels across do not fit in memory. Give at most ${most}.`,
    );
  }
  return withLatticeWorkspace(options.threads, (workspace) => {
    const refinement = new Refinement(workspace, problem, options);
    try {
      return resolution === undefined ? refinement.refine() : refinement.solveAt(resolution);
    } catch (error) {
      if (!(error instanceof InertiaError)) throw error;
      throw new ComputationError(
        `${flow.name}: ${error.message} Inertia is the cause: one voxel has a Reynolds number of ` +
          `${Number(error.reynolds.toPrecision(2))}, and a lattice is stable up to about ${STABLE_REYNOLDS}. ` +
          'Slow the flow, or raise --resolution; the error estimate needs a stable lattice at half of it.',
      );
    }
  });
}
