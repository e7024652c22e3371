import type { InWorkspace } from '../../kernels/arena.js';
import { addressesOf } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../block-matrix.js';
import { factorize, substitute } from './factorization.js';
import type { Scaling } from './scaling.js';
import type { Repeats } from './substructure.js';

/** x ← A⁻¹ x for each x, up to rounding, in place. The fixed unknowns become zero. */
export type Inverse = (vectors: readonly InWorkspace[]) => void;

function plainInverse(matrix: BlockMatrix, scaling: Scaling): Inverse {
  const { factors } = factorize(matrix, scaling);
  return (vectors) => substitute(matrix.workspace.kernels, factors, addressesOf(vectors));
}

/** Factors a matrix. Each repeat of a substructure enters as one block, its Schur complement. */
export function invert(matrix: BlockMatrix, scaling: Scaling, repeats?: Repeats): Inverse {
  if (!repeats) return plainInverse(matrix, scaling);

  const { workspace, size, blocks, symmetric } = matrix;
  const { substructure, firstBlocks } = repeats;
  const numberings = firstBlocks.map((first) => substructure.numbersIn(blocks, first));
  const complements = numberings.map((numbers, k): Block => {
    const unknowns = substructure.border.map((unknown) => numbers[unknown]);
    const { position } = blocks[firstBlocks[k]];
    return { unknowns: workspace.copy(Int32Array, unknowns), values: substructure.complement, position };
  });
  const isReplaced = new Uint8Array(blocks.length);
  for (const first of firstBlocks) isReplaced.fill(1, first, first + substructure.matrix.blocks.length);
  const outerBlocks = blocks.filter((_, index) => !isReplaced[index]).concat(complements);
  const outer = plainInverse(new BlockMatrix(workspace, size, outerBlocks, symmetric), scaling);

  return (vectors) =>
    workspace.scope(() => {
      const expand = substructure.condense(vectors.flatMap((x) => numberings.map((numbers) => ({ x, numbers }))));
      outer(vectors);
      expand();
    });
}
