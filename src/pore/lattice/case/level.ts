import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { ProgressListener } from '../../../base/progress.js';
import type { LatticeWorkspace } from '../../../kernels/lattice.js';
import { total } from '../../../linalg/vector.js';
import { givenOutflows } from '../../inlets.js';
import { FlowSolver } from '../solver.js';
import { LatticeFlow } from './flow.js';
import type { LatticeCase } from './problem.js';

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

export interface LevelOptions {
  /** The relative error that more sweeps would remove. */
  tolerance: number;
  maxSweeps?: number;
  checkpoint?: Checkpoint;
  onProgress?: ProgressListener;
}

/** A case on one lattice. */
export interface Level {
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
export class CoarseLatticeError extends InputError {}

/**
 * The relative error of the given fluxes, where grains cover a part of their side. Each opening is a whole number of
 * voxels wide, and it may be as far out on one lattice as on the next.
 */
function inflowError(
  { flow: { domain, boundary }, bed, width, height }: LatticeCase,
  resolution: number,
  found: number[],
): number {
  const count = Math.ceil(POINTS_PER_VOXEL * resolution * Math.max(1, height / width));
  let [missed, whole] = [0, 0];
  boundary.forEach((piece, k) => {
    const given = givenOutflows(domain, piece, count);
    const open = given.flatMap(({ point, outflow }) => (bed?.holds(point) ? [] : outflow));
    if (open.length < given.length) missed += Math.abs(found[k] - total(open));
    whole += total(open.map(Math.abs));
  });
  return whole && missed / whole;
}

export function solveLevel(
  workspace: LatticeWorkspace,
  problem: LatticeCase,
  resolution: number,
  options: LevelOptions,
): Level {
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
    const { values, error, sweeps } = solver.settle(stepper, {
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
