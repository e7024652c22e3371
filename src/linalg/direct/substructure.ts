import type { InWorkspace } from '../../kernels/arena.js';
import { addressesOf } from '../../kernels/dense.js';
import type { Block, BlockMatrix } from '../block-matrix.js';
import { factorize, forward, backward, type Factorization } from './factorization.js';
import { equilibrate } from './scaling.js';

/** From each of the `firstBlocks` on, a larger matrix repeats the blocks of a substructure in order. */
export interface Repeats {
  substructure: Substructure;
  firstBlocks: readonly number[];
}

/** A vector of the larger matrix, and the numbers that one repeat's unknowns have in it. */
interface Copy {
  x: InWorkspace;
  numbers: Int32Array;
}

/** Static condensation of a part that occurs many times, such as a row of grains: its interior is eliminated once. */
export class Substructure {
  /** The unknowns that are left for the larger matrix. */
  readonly border: Int32Array;
  /** The Schur complement on the border, unscaled. */
  readonly complement: Float64Array;
  private readonly scales: Float64Array;
  private readonly factorization: Factorization;

  /** `shared` are the unknowns that its copies have in common with anything else. */
  constructor(
    readonly matrix: BlockMatrix,
    fixed: Uint8Array,
    shared: readonly number[],
  ) {
    const scaling = equilibrate(matrix, fixed);
    this.scales = scaling.scales;
    const { factors, remainder } = factorize(matrix, scaling, shared);
    this.factorization = factors;
    this.border = remainder.unknowns;
    this.complement = this.unpackComplement(remainder.values);
  }

  /** For each unknown here, its number in a larger matrix whose blocks from `firstBlock` on are a copy. */
  numbersIn(blocks: readonly Block[], firstBlock: number): Int32Array {
    const numbers = this.matrix.workspace.scratch(Int32Array, this.matrix.size);
    this.matrix.blocks.forEach(({ unknowns }, index) => {
      const copied = blocks[firstBlock + index].unknowns;
      for (let i = 0; i < unknowns.length; i++) numbers[unknowns[i]] = copied[i];
    });
    return numbers;
  }

  /** Moves the interior load of each copy onto its border. Returns a function that fills the interiors in, once x is solved on the borders. */
  condense(copies: readonly Copy[]): () => void {
    const { border, scales, factorization } = this;
    const { workspace, size } = this.matrix;
    const { gatherScaled, scatterScaled } = workspace.kernels;
    const locals = copies.map(({ x, numbers }) => {
      const local = workspace.scratch(Float64Array, size);
      gatherScaled(local.byteOffset, x.byteOffset, numbers.byteOffset, scales.byteOffset, size);
      for (const unknown of border) local[unknown] = 0;
      return local;
    });
    forward(workspace.kernels, factorization, addressesOf(locals));
    copies.forEach(({ x, numbers }, k) => {
      for (const unknown of border) x[numbers[unknown]] += locals[k][unknown] / scales[unknown];
    });

    return () => {
      copies.forEach(({ x, numbers }, k) => {
        for (const unknown of border) locals[k][unknown] = x[numbers[unknown]] / scales[unknown];
      });
      backward(workspace.kernels, factorization, addressesOf(locals));
      copies.forEach(({ x, numbers }, k) =>
        scatterScaled(x.byteOffset, locals[k].byteOffset, numbers.byteOffset, scales.byteOffset, size),
      );
    };
  }

  private unpackComplement(packed: Float64Array): Float64Array {
    const { border, scales } = this;
    const { workspace, symmetric } = this.matrix;
    const count = border.length;
    const complement = workspace.scratch(Float64Array, count * count);
    let next = 0;
    for (let j = 0; j < count; j++) {
      for (let i = symmetric ? j : 0; i < count; i++) {
        complement[i + j * count] = packed[next++] / (scales[border[i]] * scales[border[j]]);
        if (symmetric) complement[j + i * count] = complement[i + j * count];
      }
    }
    return complement;
  }
}
