// The apparent K of a grid against the Reynolds number, over its Darcy Kᵢᵢ. Most of the grid's error cancels in that ratio.
import type { NodeVector } from '../../../kernels/voxel.js';
import type { Run } from '../flow/run.js';
import { emptyTensor, type Failure, isFailure, type Outcome } from '../grid-tensors.js';
import { type FlowGrid, type HeldFlux, withHeldFlux } from './held-flux.js';
import { findSteadyFlow } from './inertia.js';
import { isStable } from './stability.js';

/** The residual of a steady flow, relative to the flow. */
const TOLERANCE = 5e-4;
/** The relative error of what inertia adds to the dissipation, over that of the whole. See `npm run verify -- voxel-coefficients`. */
const ERROR_WEIGHT = 3;
/**
 * A flow is taken as stable if the Reynolds number of its pores is below this, and if inertia takes less than this
 * fraction of its pressure drop. That number has the mean speed q/φ and the width √(12K/φ).
 */
const SURELY_STABLE = { poreReynolds: 40, inertialFraction: 0.4 };
/** Stability is tested on a grid of at most so many nodes, and among the grids of shapes on one with at most this Re of a voxel. */
const TESTED = { nodes: 70_000, voxelReynolds: 5 };

const UNSTABLE: Failure = { cause: 'small disturbances of the steady flow grow.', isFinal: true };

/** The end of a list that the program has chosen. */
export const END_OF_LIST: Failure = {
  cause: 'the flow is fast enough to need a test of its stability.',
  isFinal: true,
};

/** The flows of one sample, on one grid after another. The stability of each is tested once. */
export class ApparentPermeability {
  /** The Reynolds numbers whose flows may be unstable, and were not tested. */
  readonly untested = new Set<number>();
  private readonly stable = new Set<number>();
  /** The least number that has no K on any grid, and why. */
  private end = { reynolds: Infinity, failure: UNSTABLE };

  /** Numbers above `lastNeeded` are left out, rather than tested. */
  constructor(
    private readonly run: Run,
    private readonly axis: number,
    private readonly grain: number,
    private readonly lastNeeded: number,
  ) {}

  /** The ratio for each of some rising numbers, as the first entry of a tensor. None is solved above the first that fails. */
  solveOn(grid: FlowGrid, numbers: number[]): Outcome[] {
    const found = withHeldFlux(this.run, grid, this.axis, (system, creeping) => {
      const darcy = system.dissipation(creeping);
      let last: Outcome = emptyTensor();
      // Each flow starts from the one before.
      return numbers.map((reynolds, k) => {
        const stage = `the flow at Re ${reynolds} (${k + 1} of ${numbers.length})${grid.label}`;
        return (last = isFailure(last) ? last : this.solve(system, creeping, reynolds, darcy, stage));
      });
    });
    return isFailure(found) ? numbers.map(() => found) : found;
  }

  private solve(system: HeldFlux, flow: NodeVector, reynolds: number, darcy: number, stage: string): Outcome {
    const { run } = this;
    const { grid, permeability } = system;
    if (reynolds >= this.end.reynolds) return this.end.failure;
    const density = (reynolds * grid.unit) / this.grain;
    const tolerance = Math.min(TOLERANCE, run.options.tolerance ?? Infinity);
    const residual = reynolds === 0 ? 0 : findSteadyFlow(run, system, flow, density, tolerance, stage);
    if (residual === undefined) return { cause: 'the iteration finds no steady flow on these voxels.' };

    const dissipation = system.dissipation(flow);
    const inertial = Math.max(0, 1 - darcy / dissipation);
    if (!this.isAccepted(system, flow, reynolds, { density, inertial, dissipation })) return this.end.failure;
    const value = grid.volume / dissipation / permeability;
    const tensor = emptyTensor();
    // The dissipation is least for creeping flow, so an error in the flow changes it only through what inertia adds.
    const solver = value * (4 * residual * Math.sqrt(inertial + residual) + 1e-5);
    tensor[0][0] = { value, solver, grid: value * ERROR_WEIGHT * inertial * system.relativeError(flow) };
    return tensor;
  }

  /** Whether a steady flow counts. If not, `end` says why. */
  private isAccepted(
    system: HeldFlux,
    flow: NodeVector,
    reynolds: number,
    { density, inertial, dissipation }: Record<'density' | 'inertial' | 'dissipation', number>,
  ): boolean {
    const { nodes } = system.level;
    const porosity = nodes / system.grid.volume;
    const voxelReynolds = density / porosity;
    const poreReynolds = voxelReynolds * Math.sqrt((12 * system.permeability) / porosity);
    const isSlow = poreReynolds < SURELY_STABLE.poreReynolds && inertial < SURELY_STABLE.inertialFraction;
    if (isSlow || this.stable.has(reynolds)) return true;
    if (reynolds > this.lastNeeded) {
      this.end = { reynolds, failure: END_OF_LIST };
      return false;
    }
    this.untested.add(reynolds);
    if (nodes > TESTED.nodes || (system.hasTrueWalls && voxelReynolds > TESTED.voxelReynolds)) return true;

    this.run.options.onProgress?.({ stage: `the stability of the flow at Re ${reynolds}` });
    const meanShear = Math.sqrt(dissipation / nodes);
    const verdict = isStable(this.run, system, flow, density, meanShear);
    if (verdict === undefined) return true;
    this.untested.delete(reynolds);
    if (verdict) this.stable.add(reynolds);
    else this.end = { reynolds, failure: UNSTABLE };
    return verdict;
  }
}
