import type { NodeVector, OwnVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { type Coarsening, Multigrid, extraCoarseNodes } from '../../../linalg/multigrid/multigrid.js';
import type { SymmetricSystem } from '../../../linalg/symmlq.js';
import { type PoreSpace, StaggeredGrid } from './staggered-grid.js';

/** At the peak of a solve: five vectors of 16, the finest level 38, the coarse levels about 26, and the halos. */
export const SOLVER_BYTES_PER_PORE = 155;
/** What `leanLanczos` saves of that: two vectors, less a halo and the planes of its residual. */
export const LEAN_SAVING_PER_PORE = 29;

/** A node of a coarse level. */
const COARSE_BYTES = 140;
/** A picture coarsens by four and not by eight, so its coarse levels take this much more. */
const PICTURE_BYTES = 16;

/** The same with unequal voxels, which coarsen more slowly at first, and with a Brinkman term and its phases. */
export function solverBytesPerPore(
  { spacing = [1, 1, 1], resistance }: Pick<PoreSpace, 'spacing' | 'resistance'>,
  axes: number[],
): number {
  const brinkman = resistance ? (resistance.phases ? 40 : 16) : 0;
  const flat = axes.length === 2 ? PICTURE_BYTES : 0;
  return SOLVER_BYTES_PER_PORE + flat + brinkman + COARSE_BYTES * extraCoarseNodes(axes.map((axis) => spacing[axis]));
}

/**
 * The weights of the two terms of the pressure's preconditioner, which share the work in narrow pores. Tuned on rocks
 * and pictures.
 */
const [PORE_WEIGHT, DARCY_WEIGHT] = [0.5, 0.5];

/** A unit body force along an axis: everywhere, or in one plane of voxels. */
export interface BodyForce {
  axis: number;
  plane?: number;
}

/**
 * S = [A G; Gᵀ 0]: −Δu + σ u + ∇p = f and ∇·u = 0 on a staggered grid.
 * The preconditioner is one multigrid cycle for A, and c I + d (Gᵀ W G)⁻¹ for the pressure: the first term inverts the
 * Schur complement within a pore, and the second, Darcy's law with the local mobility W = A⁻¹ 1, between pores.
 */
export class StokesSystem extends StaggeredGrid implements SymmetricSystem<OwnVector, NodeVector> {
  private readonly multigrid: Multigrid;

  constructor(workspace: VoxelWorkspace, space: PoreSpace) {
    super(workspace, space);
    const { level } = this;
    const coarsening: Coarsening = { spacing: this.linkLengths };
    if (this.hasPorousPhases) {
      // The aggregates follow the mobility, which itself takes a multigrid. The inverse diagonal stands in for it at
      // first.
      coarsening.contrastLane = 3;
      this.assembleDarcyTerm();
      workspace.scope(() => this.assembleDarcyTerm(new Multigrid(level, coarsening)));
      this.multigrid = new Multigrid(level, coarsening);
    } else {
      this.multigrid = new Multigrid(level, coarsening);
      this.assembleDarcyTerm(this.multigrid);
      this.multigrid.update();
    }
  }

  apply(a: number, x: NodeVector, b: number, y: OwnVector): number {
    return this.level.run('applyStokes', a, x, b, y);
  }

  precondition(v: OwnVector, factor: number, vector: OwnVector, z: NodeVector): number {
    return this.multigrid.cycle(z, v, { add: { factor, vector }, lastLaneWeight: PORE_WEIGHT });
  }

  /** A new vector b, in the workspace. */
  loadVector(load: BodyForce): OwnVector {
    const b = this.level.ownVector();
    this.level.run('fillLoad', ...this.planesUnder(load), 1 << load.axis, b);
    return b;
  }

  /** ∫u along an axis over the planes [from, to), in voxels. */
  flux(x: OwnVector, axis: number, from: number, to: number): number {
    return this.level.run('flux', ...this.level.planesWithin(from, to), axis, x);
  }

  /** bᵀx */
  work(load: BodyForce, x: OwnVector): number {
    return this.level.run('flux', ...this.planesUnder(load), load.axis, x);
  }

  /** 2 bᵀx − xᵀ S x: equal to bᵀ S⁻¹ b but for an error that is quadratic in the residual. */
  energy(load: BodyForce, x: NodeVector): number {
    const product = this.workspace.scope(() => this.apply(1, x, 0, this.level.ownVector()));
    return 2 * this.work(load, x) - product;
  }

  /** The same for two loads, aᵀ S⁻¹ b, from their solutions x and y. */
  mutualEnergy(a: BodyForce, x: NodeVector, b: BodyForce, y: NodeVector): number {
    return this.workspace.scope(() => {
      const product = this.level.ownVector();
      this.apply(1, y, 0, product);
      return this.work(a, y) + this.work(b, x) - this.level.dot(x, product);
    });
  }

  /** Puts Gᵀ W G in the pressure lane. One cycle of `multigrid` gives W, which is at least the inverse diagonal. */
  private assembleDarcyTerm(multigrid?: Multigrid): void {
    const { level } = this;
    this.workspace.scope(() => {
      const [ones, mobility] = [level.ownVector(), level.vector()];
      level.run('fillLoad', ...level.planesWithin(0, level.planes), 0b111, ones);
      multigrid?.cycle(mobility, ones);
      level.run('weighMobility', mobility, 1 / DARCY_WEIGHT);
      level.exchange(mobility);
      level.run('assemblePressure', mobility);
    });
  }

  private planesUnder({ plane }: BodyForce): [from: number[], to: number[]] {
    const { level } = this;
    return plane === undefined ? level.planesWithin(0, level.planes) : level.planesWithin(plane, plane + 1);
  }
}
