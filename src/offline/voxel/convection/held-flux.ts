import { percolates, spanning } from '../../../geometry/clusters.js';
import { voxelCount } from '../../../geometry/pore-image.js';
import type { NodeVector, OwnVector } from '../../../kernels/voxel.js';
import type { Run } from '../flow/run.js';
import type { PoreSpace } from '../flow/staggered-grid.js';
import { StokesSystem } from '../flow/stokes.js';
import { voxelError } from '../flow/voxel-error.js';
import type { Failure, GridTensor } from '../grid-tensors.js';
import type { NetworkSpace } from '../network.js';

/** The error of an energy is the square of that of the velocity, which is thus good to about 0.1%. */
const STOKES_TOLERANCE = 3e-6;
/** A flow of which less than this fraction is left, once the earlier ones are taken from it, is a mix of those. */
const DEPENDENT = 1e-4;

/** A sample on one grid, which is periodic along the flux. */
export interface FlowGrid extends Omit<PoreSpace, 'filter'> {
  /** The grid's unit of length, in cell units. */
  unit: number;
  /** The voxels of the sample. */
  volume: number;
  /** The axes along which tensors are wanted. */
  axes: number[];
  /** Tells this grid from the others in progress reports. */
  label: string;
  /** The pores as a tracer sees them. An image also gives their diffusivity, whose error the dispersion shares. */
  tracer(): { space: NetworkSpace; diffusivity?: GridTensor };
}

/** A creeping flow and the uniform force that drives it. Each force does unit work on its own flow, and none on the others. */
interface UnitFlow {
  flow: NodeVector;
  force: OwnVector;
}

/** Stokes's equations with the mean flux held along one axis, whatever uniform force that takes. */
export class HeldFlux extends StokesSystem {
  /** The creeping flow with a unit flux. Undefined if the pores let none pass exactly along the axis. */
  readonly creeping?: NodeVector;
  /** Kᵢᵢ along that axis, in the grid's units. */
  readonly permeability: number;
  private readonly unitFlows: UnitFlow[] = [];

  /** Some cluster must cross the grid along the axis. */
  constructor(
    run: Run,
    readonly grid: FlowGrid,
    readonly axis: number,
  ) {
    const isOpen = (other: number): boolean => grid.sides[other] === 'periodic' && percolates(grid.clusters, other);
    const others = run.axes.filter((other) => other !== axis && isOpen(other));
    super(run.workspace, { ...grid, filter: spanning(axis, ...others) });
    for (const other of others) this.addUnitFlow(run, other);
    const { energy, isNew } = this.addUnitFlow(run, axis);
    this.permeability = energy / grid.volume;
    if (!isNew) return;
    // The last flow has no flux along the other axes.
    const { flow } = this.unitFlows[this.unitFlows.length - 1];
    this.creeping = this.level.vector();
    this.level.combine(grid.volume / this.work({ axis }, flow), flow, 0, this.creeping);
    this.level.exchange(this.creeping);
  }

  /** Takes from x the creeping flows that carry its mean flux. */
  removeFlux(x: NodeVector): void {
    for (const { flow, force } of this.unitFlows) this.level.combine(-this.level.dot(force, x), flow, 1, x);
    this.level.exchange(x);
  }

  /** Takes from a residual the uniform force that would change the flux. */
  removeForce(residual: OwnVector): void {
    for (const { flow, force } of this.unitFlows)
      this.level.combine(-this.level.dot(flow, residual), force, 1, residual);
  }

  /** xᵀ S x, which is ∫|∇u|². */
  dissipation(x: NodeVector): number {
    return this.workspace.scope(() => this.apply(1, x, 0, this.level.ownVector()));
  }

  /** The relative discretisation error of a flow's dissipation. */
  relativeError(x: NodeVector): number {
    const energy = this.dissipation(x);
    // Measures are remembered for each list of slabs, and x may have changed since.
    return voxelError(this, { x: [...x], energy, error: 0 }) / energy;
  }

  /** The velocity through each low face, at `3 * voxel + axis`. */
  faceVelocities(x: NodeVector): Float32Array {
    const faces = new Float32Array(3 * voxelCount(this.shape));
    this.forEachVoxel((slab, node, voxel) => {
      for (let axis = 0; axis < 3; axis++) faces[3 * voxel + axis] = x[slab].view[4 * node + axis];
    });
    return faces;
  }

  private addUnitFlow(run: Run, axis: number): { energy: number; isNew: boolean } {
    const { level } = this;
    const stage = `flow along ${run.nameOf(axis)}${this.grid.label}`;
    const { x: flow, energy } = run.solve(this, { axis }, STOKES_TOLERANCE, stage);
    const force = this.loadVector({ axis });
    this.removeFlux(flow);
    this.removeForce(force);
    const work = level.dot(force, flow);
    if (!(work > DEPENDENT * energy)) return { energy, isNew: false };
    for (const vector of [flow, force]) level.combine(0, vector, 1 / Math.sqrt(work), vector);
    this.unitFlows.push({ flow, force });
    return { energy, isNew: true };
  }
}

/** Runs `work` on the creeping flow with a unit flux along an axis, and then frees that flow. */
export function withHeldFlux<Result>(
  run: Run,
  grid: FlowGrid,
  axis: number,
  work: (system: HeldFlux, creeping: NodeVector) => Result,
): Result | Failure {
  const blocked = { cause: `no flux can pass exactly along ${run.nameOf(axis)}.` };
  if (!percolates(grid.clusters, axis)) return blocked;
  if (grid.walls?.nearness.every((drag) => drag === 0))
    return { cause: 'the solids fall between the lines of the grid.' };
  return run.workspace.scope(() => {
    const system = new HeldFlux(run, grid, axis);
    return system.creeping ? work(system, system.creeping) : blocked;
  });
}
