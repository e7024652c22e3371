import type { Workspace } from '../kernels/dense.js';

/** A small dense matrix, such as an element's. Both arrays lie in the workspace. */
export interface Block {
  unknowns: Int32Array;
  /** Column-major, and whole even if symmetric. Blocks may share one array. */
  values: Float64Array;
  /** Where the block lies in space, which guides the order of elimination. */
  position: readonly number[];
}

/** A sparse matrix as the sum of its blocks. It is never assembled: fronts and products take the blocks as they are. */
export class BlockMatrix {
  private readonly local: Float64Array;

  constructor(
    readonly workspace: Workspace,
    readonly size: number,
    readonly blocks: readonly Block[],
    readonly symmetric: boolean,
  ) {
    const largestBlock = blocks.reduce((largest, block) => Math.max(largest, block.unknowns.length), 0);
    this.local = workspace.scratch(Float64Array, 2 * largestBlock);
  }

  /** y −= A x, for vectors in the workspace. */
  subtractProduct(y: Float64Array, x: Float64Array): void {
    const { kernels } = this.workspace;
    const [target, source, local] = [y.byteOffset, x.byteOffset, this.local.byteOffset];
    for (const { values, unknowns } of this.blocks) {
      kernels.subtractBlockProduct(target, values.byteOffset, unknowns.length, unknowns.byteOffset, source, local);
    }
  }

  /** Each block's share of yᵀ A x. */
  energies(y: Float64Array, x: Float64Array): Float64Array {
    const { workspace } = this;
    return workspace.scope(() => {
      const [left, right] = [y, x].map((vector) => workspace.copy(Float64Array, vector).byteOffset);
      const local = this.local.byteOffset;
      return Float64Array.from(this.blocks, ({ values, unknowns }) =>
        workspace.kernels.blockEnergy(left, values.byteOffset, unknowns.length, unknowns.byteOffset, right, local),
      );
    });
  }

  diagonal(): Float64Array {
    const diagonal = new Float64Array(this.size);
    for (const { values, unknowns } of this.blocks) {
      const count = unknowns.length;
      for (let i = 0; i < count; i++) diagonal[unknowns[i]] += values[i * (count + 1)];
    }
    return diagonal;
  }

  /** For each row i with weights[i] = 0, the largest |B_ij| weights[j] in any block B. */
  rowMaxima(weights: Float64Array): Float64Array {
    const { workspace } = this;
    return workspace.scope(() => {
      const maxima = workspace.zeros(Float64Array, this.size);
      const [target, factors] = [maxima.byteOffset, workspace.copy(Float64Array, weights).byteOffset];
      const local = this.local.byteOffset;
      for (const { values, unknowns } of this.blocks) {
        workspace.kernels.blockRowMaxima(
          target,
          values.byteOffset,
          unknowns.length,
          unknowns.byteOffset,
          factors,
          local,
        );
      }
      return maxima.slice();
    });
  }
}
