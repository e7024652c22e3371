import { option } from '../../../base/option-names.js';
import type { LatticeWorkspace } from '../../../kernels/lattice.js';
import { errorGauge } from '../../flow-errors.js';
import type { Approximation, FlowErrors } from '../../resolved-flow.js';
import { CHEAP_VOXELS, isOutOfReach } from '../limits.js';
import { InertiaError, FlowSolver, STABLE_REYNOLDS } from '../solver.js';
import { DivergenceError } from '../steady.js';
import type { LatticeCase } from './problem.js';
import { coarsest, finestForTolerance, finestUnasked, fitted, orderAt, resolutionWith } from './resolution.js';
import { InputError } from '../../../base/errors.js';
import type { ProgressListener } from '../../../base/progress.js';
import { total } from '../../../linalg/vector.js';
import { givenOutflows } from '../../fluxes.js';
import { LatticeFlow } from './flow.js';

/** The solver's fraction of the tolerance. It is small because the flow in a bed is far slower than the mean. */
const SOLVER_FRACTION = 1e-3;
const LEAST_SOLVER_TOLERANCE = 1e-10;
/** A lattice's error does not fall smoothly, so twice Richardson's estimate is given, and twice that of an inflow. */
const SAFETY = 2;
/** A grain of fewer voxels across is drawn about as badly on each lattice, so the estimate is widened by this factor. */
const [THIN_VOXELS, THIN_MARGIN] = [4, 2];
/** The next lattice is two to three times as fine; or, where memory ends, at least this much. */
const LEAST_RATIO = 1.45;
/** The resolution of the third lattice, over that of the finest. */
const THIRD_LATTICE = 0.6;

/** A run that cannot meet its tolerance still goes on until its error is this small, if no other method follows it. */
const USEFUL_ERROR = 1e-2;
/** Once the throats are a few voxels wide, an error falls at about this order for a while. */
const LIKELY_ORDER = 3;

/** Given inflows and outflows may differ by this fraction of their sum, for the sake of a coarse lattice. */
const MAX_IMBALANCE = 0.05;
/** The quadrature points in each voxel, for a prescribed flux between grains. */
const POINTS_PER_VOXEL = 16;

/** A place to keep the populations of an unfinished run. Each lattice is known by its resolution. */
export interface Checkpoint {
  /** Fills the populations, if it holds those of this lattice. */
  restore(resolution: number, populations: Float64Array): void;
  /** Called after each cycle, and once more at the end. */
  offer(resolution: number, populations: Float64Array, isLast: boolean): void;
}

export interface SweepOptions {
  /** The relative error that more sweeps would remove. */
  tolerance: number;
  maxSweeps?: number;
  checkpoint?: Checkpoint;
  onProgress?: ProgressListener;
}

export interface RefinementOptions extends SweepOptions {
  /** Another method follows if the tolerance is missed, so the run ends as soon as that is likely. */
  hasFallback?: boolean;
  /** The user has asked for the tolerance, so it is worth a larger lattice than the default one is. */
  isToleranceGiven?: boolean;
}

/** A case on one lattice. */
export interface LatticeSolution {
  resolution: number;
  unknowns: number;
  flow: LatticeFlow;
  sweeps: number;
  solverError: number;
  inflowError: number;
  /** The fraction of the given flux by which it was changed, so that what enters a closed domain leaves it. */
  imbalance: number;
}

/** An error that a finer lattice may not have. */
class CoarseLatticeError extends InputError {}

/**
 * The relative error of the given fluxes, where grains cover a part of their side. Each opening is a whole number of
 * voxels wide, and it may be as far out on one lattice as on the next.
 */
function inflowError(
  { flow: { domain, boundary }, bed, width, size }: LatticeCase,
  resolution: number,
  found: number[],
): number {
  const longest = size.toSorted((a, b) => a - b).slice(1);
  const count = Math.ceil(longest.reduce((voxels, length) => (voxels * length * resolution) / width, POINTS_PER_VOXEL));
  let [missed, whole] = [0, 0];
  boundary.forEach((piece, k) => {
    if (!bed || piece.rate) return;
    const given = givenOutflows(domain, piece, count);
    const open = given.flatMap(({ point, outflow }) => (bed.holds(point) ? [] : outflow));
    if (open.length < given.length) missed += Math.abs(found[k] - total(open));
    whole += total(open.map(Math.abs));
  });
  return whole && missed / whole;
}

function solveAtResolution(
  workspace: LatticeWorkspace,
  problem: LatticeCase,
  resolution: number,
  options: SweepOptions,
): LatticeSolution {
  const { tolerance, maxSweeps, checkpoint, onProgress } = options;
  const { name } = problem.flow;
  const grid = problem.grid(resolution);
  const stage = grid.name;
  if (grid.countPores() === 0)
    throw new CoarseLatticeError(`${name}: no node of a ${stage} lies in the fluid. Raise ${option('resolution')}.`);
  onProgress?.({ stage });
  return workspace.scope(() => {
    const solver = new FlowSolver(workspace, grid);
    const { values: populations, nodes } = solver.lattice;
    const stepper = solver.stepper(problem.drive);
    const { imbalance } = stepper.sides;
    if (imbalance > MAX_IMBALANCE) {
      throw new CoarseLatticeError(
        `${name}: boundary: the given velocities let in more or less than they let out, and on a ${stage} the rest ` +
          'reaches no outlet. Balance them, or give a pressure on some part of the boundary that the pores lead to.',
      );
    }
    const { values, error, sweeps } = solver.iterateToSteady(stepper, {
      tolerance,
      maxSweeps,
      resume: () => checkpoint?.restore(resolution, populations),
      onCycle(remaining) {
        checkpoint?.offer(resolution, populations, false);
        onProgress?.({ stage: `${stage}, ${stepper.sweeps} sweeps`, error: Math.min(1, remaining) });
      },
    });
    checkpoint?.offer(resolution, populations, true);
    const flow = new LatticeFlow(problem, solver, stepper, values);
    return {
      resolution,
      unknowns: nodes * grid.stencil.size,
      flow,
      sweeps,
      solverError: error,
      inflowError: inflowError(problem, resolution, flow.boundaryFluxes),
      imbalance,
    };
  });
}

/** The flow on one lattice, with the error that coarser lattices show. */
export interface EstimatedFlow {
  /** The flows on the lattices, the finest first. */
  levels: LatticeSolution[];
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
    private readonly options: RefinementOptions,
  ) {
    this.solverTolerance = Math.max(LEAST_SOLVER_TOLERANCE, SOLVER_FRACTION * options.tolerance);
    this.gauge = errorGauge(problem.flow);
  }

  solveAt(resolution: number): EstimatedFlow {
    const coarse = this.solve(Math.min(resolution - 1, fitted(this.problem, resolution / 2)));
    return this.confirmed(this.withErrors([this.solve(resolution), coarse]));
  }

  refine(): EstimatedFlow {
    const finest = finestUnasked(this.problem);
    let wanted = Math.min(coarsest(this.problem), finest / 2);
    let coarse: LatticeSolution | undefined;
    for (;;) {
      const resolution = fitted(this.problem, wanted);
      let fine: LatticeSolution;
      try {
        fine = this.solve(resolution);
      } catch (error) {
        const needed = error instanceof InertiaError ? (resolution * error.reynolds) / STABLE_REYNOLDS : 0;
        wanted = Math.max(2 * resolution, needed);
        const givesWay = this.options.hasFallback && error instanceof InertiaError && error.isFromOutlet;
        if (!isTooCoarse(error) || givesWay || 2 * wanted > finest) throw error;
        coarse = undefined;
        continue;
      }
      wanted = 2 * resolution;
      if (coarse) {
        const pair = this.withErrors([fine, coarse]);
        const estimated = this.nextResolution(pair) ? pair : this.confirmed(pair);
        const next = this.nextResolution(estimated);
        if (!next) return estimated;
        wanted = next;
      }
      coarse = fine;
    }
  }

  /** The resolution to try next. Undefined if the tolerance is met, or if no finer lattice can meet it. */
  private nextResolution({ levels: [{ resolution }], errors, isSteady }: EstimatedFlow): number | undefined {
    const { problem } = this;
    const { tolerance, hasFallback, isToleranceGiven } = this.options;
    const excess = errors.velocity / tolerance;
    const mayMeet = (finer: number): boolean => excess <= (finer / resolution) ** LIKELY_ORDER;
    const [usual, largest] = [finestUnasked(problem), finestForTolerance(problem)];
    const finest = isToleranceGiven && !hasFallback && mayMeet(largest) ? largest : usual;
    const isBlind = problem.blindSpotAt(resolution) !== undefined;
    if (!isSteady || (isBlind ? problem.blindSpotAt(finest) : excess <= 1)) return undefined;
    const next = Math.min(finest, resolution * (isBlind ? 3 : Math.min(3, Math.max(2, 1.1 * Math.sqrt(excess)))));
    if (next < LEAST_RATIO * resolution) return undefined;
    if (next <= resolutionWith(problem, CHEAP_VOXELS)) return next;
    if (hasFallback) return mayMeet(finest) ? next : undefined;
    return errors.velocity <= USEFUL_ERROR && isOutOfReach(excess, finest / resolution) ? undefined : next;
  }

  /** The walls of shapes fall differently on each lattice, so two can agree by chance. A third lies between them. */
  private confirmed(pair: EstimatedFlow): EstimatedFlow {
    const [fine, coarse] = pair.levels;
    const resolution = fitted(this.problem, THIRD_LATTICE * fine.resolution);
    const isBetween = resolution > coarse.resolution && resolution < fine.resolution;
    if (this.problem.flow.beds.every(({ grains }) => grains.kind === 'image') || !isBetween || !pair.isSteady)
      return pair;
    try {
      // The checkpoint stays with the finest lattice.
      return this.withErrors([fine, this.solve(resolution, { checkpoint: undefined }), coarse]);
    } catch (error) {
      if (isTooCoarse(error)) return pair;
      throw error;
    }
  }

  private solve(resolution: number, changes: Partial<SweepOptions> = {}): LatticeSolution {
    const options = { ...this.options, tolerance: this.solverTolerance, ...changes };
    try {
      const level = solveAtResolution(this.workspace, this.problem, resolution, options);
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

  private withErrors(levels: LatticeSolution[]): EstimatedFlow {
    const [fine, ...others] = levels;
    const isSecondOrder = orderAt(this.problem, fine.resolution) === 2;
    const { bed, width } = this.problem;
    const margin = bed && bed.thinnest < (THIN_VOXELS * width) / fine.resolution ? THIN_MARGIN : 1;
    const coarser = others.map(({ flow, resolution }) => {
      const ratio = fine.resolution / resolution;
      return { flow, errorFactor: margin * (isSecondOrder ? SAFETY / (ratio ** 2 - 1) : 1 / (ratio - 1)) };
    });
    const approximation = { flow: fine.flow, coarser, hiddenError: fine.solverError + SAFETY * fine.inflowError };
    const isSteady = levels.every(({ solverError }) => solverError <= this.solverTolerance);
    const errors = this.gauge(approximation);
    // The pressure in a bed hangs on one number, its K, on which lattices can agree by chance. The velocity cannot.
    if (bed) errors.pressure = Math.max(errors.pressure, errors.velocity);
    return { levels, approximation, errors, isSteady };
  }
}
