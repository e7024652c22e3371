import type { Range } from '../../../base/team.js';
import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import type { Operator } from '../../../linalg/minres.js';
import { Multigrid } from '../../../linalg/multigrid/multigrid.js';
import { type PoreSpace, StaggeredGrid } from './staggered-grid.js';

/** The weight of I in the pressure's preconditioner. In narrow pores the Darcy term does part of its work. */
const PORE_WEIGHT = 0.6;

/** A unit body force along an axis: everywhere, or in one plane of voxels. */
export interface BodyForce {
  axis: number;
  plane?: number;
}

/**
 * S = [A G; Gᵀ 0]: −Δu + ∇p = f and ∇·u = 0 on a staggered grid.
 * The preconditioner is one multigrid cycle for A, and c I + (Gᵀ W G)⁻¹ for the pressure: the first term inverts the
 * Schur complement within a pore, and the second, Darcy's law with the local mobility W = A⁻¹ 1, between pores.
 */
export class StokesSystem extends StaggeredGrid implements Operator<NodeVector> {
  readonly preconditioner: Operator<NodeVector>;

  constructor(
    readonly workspace: VoxelWorkspace,
    space: PoreSpace,
  ) {
    super(workspace, space);
    const { level, grid } = this;
    const { slabs, record } = level;
    const multigrid = new Multigrid(level);
    multigrid.update();
    workspace.scope(() => {
      const [ones, mobility] = [level.vector(), level.vector()];
      workspace.run('fillLoad', slabs, record, grid, 0b111, ones);
      level.clear(mobility);
      multigrid.cycle(mobility, ones);
      multigrid.cycle(mobility, ones);
      workspace.run('assembleMobility', slabs, record, grid, mobility);
    });
    multigrid.update();

    this.preconditioner = {
      apply(residual, correction) {
        level.clear(correction);
        multigrid.cycle(correction, residual);
        return workspace.run('addPressure', slabs, record, PORE_WEIGHT, residual, correction);
      },
    };
  }

  apply(x: NodeVector, y: NodeVector | 0): number {
    return this.workspace.run('applyStokes', this.level.slabs, this.level.record, this.grid, x, y);
  }

  fillLoad(load: BodyForce, b: NodeVector): void {
    this.level.clear(b);
    this.workspace.run('fillLoad', this.planesOf(load), this.level.record, this.grid, 1 << load.axis, b);
  }

  /** r ← r − S x */
  subtractProduct(x: NodeVector, r: NodeVector): void {
    const { workspace, level } = this;
    workspace.scope(() => {
      const product = level.vector();
      this.apply(x, product);
      level.combine(-1, product, 0, product, 1, r);
    });
  }

  /** bᵀx */
  work(load: BodyForce, x: NodeVector): number {
    return this.workspace.run('flux', this.planesOf(load), this.level.record, this.grid, load.axis, x);
  }

  /** 2 bᵀx − xᵀ S x: equal to bᵀ S⁻¹ b but for an error that is quadratic in the residual. */
  energy(load: BodyForce, x: NodeVector): number {
    return 2 * this.work(load, x) - this.apply(x, 0);
  }

  /** The same for two loads, aᵀ S⁻¹ b, from their solutions x and y. */
  mutualEnergy(a: BodyForce, x: NodeVector, b: BodyForce, y: NodeVector): number {
    return this.workspace.scope(() => {
      const product = this.level.vector();
      this.apply(y, product);
      return this.work(a, y) + this.work(b, x) - this.level.dot(x, product);
    });
  }

  private planesOf({ plane }: BodyForce): Range[] {
    return plane === undefined ? this.level.slabs : [[plane, plane + 1]];
  }
}
