import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { Multigrid } from '../../../linalg/multigrid/multigrid.js';
import { NodeGrid, type NodeSpace } from '../node-grid.js';

/** From this ratio of conductivities up, the multigrid keeps the phases apart. */
const HIGH_CONTRAST = 10;
/**
 * In single precision the recurrence parts from the true residual, and the solver starts afresh at this reduction.
 * Poor conductors magnify the rounding, and on a periodic sample the steps would then diverge.
 */
const RESTART_REDUCTION = { plain: 1e-5, highContrast: 3e-3 };
/** The error of the energy is rᵀ A⁻¹ r ≤ rᵀ P⁻¹ r / λ, with λ the least eigenvalue of P⁻¹A, which exceeds 1 over this. */
const ERROR_MARGIN = 10;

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

  constructor(workspace: VoxelWorkspace, conductor: Conductor) {
    super(workspace, conductor);
    const { level } = this;
    const values = conductor.conductivities.slice(1);
    const stencils = this.shareStencils((keys) =>
      level.run('findConductionKeys', this.gatherBytes(conductor.phases), keys),
    );
    level.run(
      'assembleConduction',
      ...stencils,
      level.slabs.map(({ memory }) => memory.copy(Float32Array, [0, ...values])),
    );
    level.run('assemblePressure', 0);
    level.run('markScalars');
    const conducting = values.filter((value) => value > 0);
    const hasContrast = Math.max(...conducting) > HIGH_CONTRAST * Math.min(...conducting);
    this.restartReduction = hasContrast ? RESTART_REDUCTION.highContrast : RESTART_REDUCTION.plain;
    this.multigrid = new Multigrid(level, { spacing: this.linkLengths, contrastLane: hasContrast ? 0 : undefined });
  }

  /** The energies of the potentials x. Their error is quadratic in the residual. */
  energy(x: NodeVector): number[][] {
    const { level } = this;
    const [xx, yy, zz, xy, yz, zx] = this.workspace.scope(() => {
      const bySlab = level.clear(level.scratch(Float64Array, () => 6));
      level.run('conductionEnergy', x, bySlab);
      return Array.from({ length: 6 }, (_, entry) => bySlab.reduce((sum, { view }) => sum + view[entry], 0));
    });
    return [
      [xx, xy, zx],
      [xy, yy, yz],
      [zx, yz, zz],
    ];
  }

  /**
   * Conjugate gradients, until the energy along each of `axes` has the given relative error, or `mostSteps` are taken.
   * Some cluster must cross the sample along each of them.
   */
  solve(axes: number[], tolerance: number, mostSteps: number, onStep?: (relativeError: number) => void): Potentials {
    const { level, multigrid } = this;
    const x = level.vector();
    const leastOf = (energy: number[][]): number => Math.min(...axes.map((axis) => energy[axis][axis]));
    let [energy, error, steps, firstSquare] = [this.energy(x), Infinity, 0, Infinity];

    /** Improves x from its true residual, until it is time to stop or to restart. Says whether a restart could help. */
    const runRound = (): boolean => {
      const [residual, direction, z] = [level.ownVector(), level.vector(), level.vector()];
      level.run('conductionResidual', x, residual);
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
}
