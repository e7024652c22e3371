import type { Workspace } from '../../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../../linalg/block-matrix.js';

/** A weighted sum of unknowns. */
export type Stencil = (readonly [unknown: number, factor: number])[];

/** The equations of `test` gain weight × trial. */
export type Product = readonly [weight: number, trial: Stencil, test: Stencil];

export const single = (unknown: number): Stencil => [[unknown, 1]];

/** (to − from) / distance */
export const difference = (from: number, to: number, distance: number): Stencil => [
  [from, -1 / distance],
  [to, 1 / distance],
];

/** a × first + b × second */
export function combination(a: number, first: Stencil, b: number, second: Stencil): Stencil {
  const scaled = (factor: number, stencil: Stencil): Stencil =>
    stencil.map(([unknown, own]) => [unknown, factor * own]);
  return [...scaled(a, first), ...scaled(b, second)];
}

/** A finite-volume system, built up of small blocks. */
export class Equations {
  readonly load: Float64Array;
  private readonly blocks: Block[] = [];
  /** The last block of each size. On an even grid the next is mostly the same, and shares its values. */
  private readonly lastValues: (Float64Array | undefined)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
  ) {
    this.load = new Float64Array(size);
  }

  /** `entries` is column-major. */
  addBlock(position: readonly number[], unknowns: number[], entries: number[], symmetric: boolean): void {
    let values = this.lastValues[unknowns.length];
    if (!values || entries.some((entry, k) => entry !== values?.[k]))
      values = this.lastValues[unknowns.length] = this.workspace.copy(Float64Array, entries);
    this.blocks.push({ unknowns: this.workspace.copy(Int32Array, unknowns), values, position, symmetric });
  }

  add(position: readonly number[], products: readonly Product[], symmetric: boolean): void {
    const unknowns: number[] = [];
    for (const [, trial, test] of products) {
      for (const [unknown] of trial.concat(test)) if (!unknowns.includes(unknown)) unknowns.push(unknown);
    }
    const entries = new Array<number>(unknowns.length ** 2).fill(0);
    for (const [weight, trial, test] of products) {
      for (const [column, trialFactor] of trial) {
        const start = unknowns.length * unknowns.indexOf(column);
        for (const [row, testFactor] of test)
          entries[start + unknowns.indexOf(row)] += weight * trialFactor * testFactor;
      }
    }
    this.addBlock(position, unknowns, entries, symmetric);
  }

  matrix(): BlockMatrix {
    return new BlockMatrix(this.workspace, this.size, this.blocks, false);
  }
}
