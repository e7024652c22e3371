import { BlockMatrix, type Block } from '../block-matrix.js';
import { Factorization, substitute } from './factorization.js';
import type { Scaling } from './scaling.js';
import type { Repeat } from './substructure.js';

/** x ← A⁻¹ x up to rounding, in place in the workspace. The fixed unknowns become zero. */
export type Inverse = (x: Float64Array) => void;

function plainInverse(matrix: BlockMatrix, scaling: Scaling, factors: Float64Array): Inverse {
  const factorization = new Factorization(matrix, scaling);
  return (x) => substitute(matrix.workspace.kernels, factorization.substitutionOf(x, factors));
}

/** Factors a matrix. Each repeat of a substructure enters as one block, its Schur complement. */
export function invert(matrix: BlockMatrix, scaling: Scaling, repeats: readonly Repeat[]): Inverse {
  if (repeats.length === 0) return plainInverse(matrix, scaling, scaling.scales);

  const { workspace, size, blocks, symmetric } = matrix;
  const isReplaced = new Uint8Array(blocks.length);
  // The interiors pass through the outer solve unchanged.
  const factors = workspace.copy(Float64Array, scaling.scales);
  const copies = repeats.map(({ substructure, firstBlock }) => {
    const { border, interior, complement } = substructure;
    const numbers = substructure.numbersIn(blocks, firstBlock);
    for (let i = 0; i < interior.length; i++) factors[numbers[interior[i]]] = 1;
    isReplaced.fill(1, firstBlock, firstBlock + substructure.matrix.blocks.length);
    const unknowns = workspace.copy(
      Int32Array,
      border.map((unknown) => numbers[unknown]),
    );
    const block: Block = { unknowns, values: complement, position: blocks[firstBlock].position };
    return { substructure, numbers, block };
  });

  const outerBlocks = [...blocks.filter((_, index) => !isReplaced[index]), ...copies.map(({ block }) => block)];
  const outer = plainInverse(new BlockMatrix(workspace, size, outerBlocks, symmetric), scaling, factors);
  return (x) => {
    for (const { substructure, numbers } of copies) substructure.condense(x, numbers);
    outer(x);
    for (const { substructure, numbers } of copies) substructure.expand(x, numbers);
  };
}
