import type { NodeVector, Table, VoxelWorkspace } from '../../../kernels/voxel.js';
import { Multigrid } from '../../../linalg/multigrid/multigrid.js';
import { dot } from '../../../linalg/vector.js';
import { NodeGrid, type NodeSpace } from '../node-grid.js';
import type { ConductionMeasures } from './image-error.js';

/** From this ratio of conductivities up, the multigrid keeps the phases apart. */
const HIGH_CONTRAST = 10;
/**
 * In single precision the recurrence parts from the true residual, and the solver starts afresh at this reduction.
 * Poor conductors magnify the rounding, and on a periodic sample the steps would then diverge.
 */
const RESTART_REDUCTION = { plain: 1e-5, highContrast: 3e-3 };
/** The error of the energy is rᵀ A⁻¹ r ≤ rᵀ P⁻¹ r / λ, with λ the least eigenvalue of P⁻¹A, which exceeds 1 over this. */
export const ERROR_MARGIN = 10;
/** The relative error that single precision leaves in an energy. */
export const ROUNDING = 1e-6;

/** The conducting voxels of a sample. Its sides are periodic or walls. */
export interface Conductor extends NodeSpace {
  /** The phase of each voxel of the clusters, from 1 up. The `marks` of a plain image are such an array. */
  phases: Uint8Array;
  /** The conductivity of each phase. The entry for phase 0 is not read. */
  conductivities: number[];
}

export interface Potentials {
  /** χⱼ in lane j, in the workspace. */
  x: NodeVector;
  /** ∫ σ (eᵢ + ∇χᵢ)·(eⱼ + ∇χⱼ), in voxels. Only a periodic sample defines the entries off the diagonal. */
  energy: number[][];
  /** The sum of the solver's errors in the diagonal of the energy, which is never too low. */
  error: number;
  steps: number;
}

/**
 * −∇·σ(eⱼ + ∇χⱼ) = 0 for the three axes j at once, one in each lane of a vector. Unless axis j is periodic, χⱼ is zero on
 * the two sides across it, and the other sides are insulating. A flat axis has no problem, and its energy is given as 0.
 */
export class ConductionSystem extends NodeGrid {
  private readonly multigrid: Multigrid;
  private readonly restartReduction: number;
  /** The distinct keys of each slab's stencils, which tell the phases round a node. */
  private readonly keys: Table<BigUint64Array>;
  private readonly conductivities: Table<Float32Array>;

  constructor(workspace: VoxelWorkspace, conductor: Conductor) {
    super(workspace, conductor);
    const { level } = this;
    const values = conductor.conductivities.slice(1);
    const stencils = this.shareStencils((keys) =>
      level.run('findConductionKeys', this.gatherBytes(conductor.phases), keys),
    );
    this.keys = stencils[0];
    this.conductivities = level.slabs.map(({ memory }) => memory.copy(Float32Array, [0, ...values]));
    level.run('assembleConduction', ...stencils, this.conductivities);
    level.run('assemblePressure', 0);
    level.run('markScalars');
    const conducting = values.filter((value) => value > 0);
    const hasContrast = Math.max(...conducting) > HIGH_CONTRAST * Math.min(...conducting);
    this.restartReduction = hasContrast ? RESTART_REDUCTION.highContrast : RESTART_REDUCTION.plain;
    this.multigrid = new Multigrid(level, { spacing: this.linkLengths, contrastLane: hasContrast ? 0 : undefined });
  }

  /** The energies of the potentials x. Their error is quadratic in the residual. */
  energy(x: NodeVector): number[][] {
    const [xx, yy, zz, xy, yz, zx] = this.summed(6, (sums) => this.level.run('conductionEnergy', x, sums));
    return [
      [xx, xy, zx],
      [xy, yy, yz],
      [zx, yz, zz],
    ];
  }

  /** For each axis, the sums from which the discretisation error of its energy follows. */
  measures(x: NodeVector): ConductionMeasures[] {
    const sums = this.summed(3 * (3 + 6 * Math.max(...this.shape)), (table) =>
      this.level.run('measureConduction', x, this.keys, this.conductivities, table),
    );
    return [0, 1, 2].map((axis) => {
      const [interior, walls, contacts, ...planes] = sums.filter((_, entry) => entry % 3 === axis);
      return { interior, walls, contacts, wallSensitivity: Math.sqrt(dot(planes, planes)) };
    });
  }

  /**
   * Conjugate gradients, until the energy along each of `axes` has the given relative error, or `mostSteps` are taken.
   * Some cluster must cross the sample along each of them.
   */
  solve(axes: number[], tolerance: number, mostSteps: number, onStep?: (relativeError: number) => void): Potentials {
    const { level, multigrid } = this;
    const x = level.vector();
    const axisBits = axes.reduce((bits, axis) => bits | (1 << axis), 0);
    const leastOf = (energy: number[][]): number => Math.min(...axes.map((axis) => energy[axis][axis]));
    let [energy, error, steps, firstSquare] = [this.energy(x), Infinity, 0, Infinity];

    /** Improves x from its true residual, until it is time to stop or to restart. Says whether a restart could help. */
    const runRound = (): boolean => {
      const [residual, direction, z] = [level.ownVector(), level.vector(), level.vector()];
      level.run('conductionResidual', axisBits, x, residual);
      let square = Math.abs(multigrid.cycle(z, residual));
      error = ERROR_MARGIN * square;
      if (!(square <= firstSquare / 4)) return false;
      firstSquare = square;
      for (let beta = 0; steps < mostSteps && square > this.restartReduction ** 2 * firstSquare; steps++) {
        // The energy only falls, and costs a pass. So it is refreshed only when the old one would let the solver stop.
        if (error <= tolerance * leastOf(energy)) {
          level.exchange(x);
          energy = this.energy(x);
          if (error <= tolerance * leastOf(energy)) return false;
        }
        level.combine(1, z, beta, direction);
        level.exchange(direction);
        // z holds A times the direction, until the cycle has taken that from the residual.
        const alpha = square / level.run('applyConduction', direction, z);
        level.combine(alpha, direction, 1, x);
        const next = Math.abs(multigrid.cycle(z, residual, { add: { factor: -alpha, vector: z } }));
        [beta, square, error] = [next / square, next, ERROR_MARGIN * next];
        onStep?.(Math.min(1, error / leastOf(energy)));
      }
      level.exchange(x);
      energy = this.energy(x);
      return steps < mostSteps && error > tolerance * leastOf(energy);
    };

    let needsRound = true;
    while (needsRound) needsRound = this.workspace.scope(runRound);
    return { x, energy, error, steps };
  }

  /** The table that a kernel fills for each slab, summed over the slabs. */
  private summed(length: number, fill: (sums: Table<Float64Array>) => void): number[] {
    const { level } = this;
    return this.workspace.scope(() => {
      const bySlab = level.clear(level.scratch(Float64Array, () => length));
      fill(bySlab);
      return Array.from({ length }, (_, entry) => bySlab.reduce((sum, { view }) => sum + view[entry], 0));
    });
  }
}
