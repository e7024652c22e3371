import type { Block, BlockMatrix } from '../block-matrix.js';
import { Factorization } from './factorization.js';
import { equilibrate } from './scaling.js';

/** Blocks of a larger matrix, from `firstBlock` on, that repeat those of a substructure in order. */
export interface Repeat {
  substructure: Substructure;
  firstBlock: number;
}

/** A part that occurs many times, such as a row of grains. Its interior is eliminated once for all of them. */
export class Substructure {
  /** The unknowns that are left for the larger matrix, and those that are eliminated here. */
  readonly border: Int32Array;
  readonly interior: Int32Array;
  /** The Schur complement on the border, unscaled. */
  readonly complement: Float64Array;
  private readonly scales: Float64Array;
  private readonly factorization: Factorization;
  private readonly local: Float64Array;

  /** `shared` are the unknowns that its copies have in common with anything else. */
  constructor(
    readonly matrix: BlockMatrix,
    fixed: Uint8Array,
    shared: readonly number[],
  ) {
    const { workspace, size } = matrix;
    const scaling = equilibrate(matrix, fixed);
    this.scales = scaling.scales;
    this.factorization = new Factorization(matrix, scaling, shared);
    this.border = this.factorization.remainder.unknowns;
    this.complement = this.unpackComplement();
    this.local = workspace.zeros(Float64Array, size);

    const isOutside = fixed.slice();
    for (const unknown of this.border) isOutside[unknown] = 1;
    const interior = workspace.scratch(Int32Array, size);
    let count = 0;
    for (let unknown = 0; unknown < size; unknown++) if (!isOutside[unknown]) interior[count++] = unknown;
    this.interior = interior.subarray(0, count);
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

  /** Moves a copy's interior load onto its border. The interior keeps what `expand` needs. */
  condense(x: Float64Array, numbers: Int32Array): void {
    const { border, interior, local, scales } = this;
    for (let i = 0; i < border.length; i++) local[border[i]] = 0;
    for (let i = 0; i < interior.length; i++) local[interior[i]] = scales[interior[i]] * x[numbers[interior[i]]];
    this.factorization.forward(local);
    for (let i = 0; i < border.length; i++) x[numbers[border[i]]] += local[border[i]] / scales[border[i]];
    for (let i = 0; i < interior.length; i++) x[numbers[interior[i]]] = local[interior[i]];
  }

  /** Fills in a copy's interior from the solution on its border. */
  expand(x: Float64Array, numbers: Int32Array): void {
    const { border, interior, local, scales } = this;
    this.matrix.workspace.kernels.gather(local.byteOffset, x.byteOffset, numbers.byteOffset, local.length);
    for (let i = 0; i < border.length; i++) local[border[i]] /= scales[border[i]];
    this.factorization.backward(local);
    for (let i = 0; i < interior.length; i++) x[numbers[interior[i]]] = scales[interior[i]] * local[interior[i]];
  }

  private unpackComplement(): Float64Array {
    const { border, scales } = this;
    const { workspace, symmetric } = this.matrix;
    const packed = this.factorization.remainder.values;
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
