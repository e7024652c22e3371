import type { ProgressListener } from '../base/progress.js';
import type { InWorkspace } from './arena.js';
import { Arena } from './arena.js';
import { loadKernels } from './load.js';

/** The `byteOffset` of an array in the arena, or of an entry within it. */
export type Address = number;

export const addressesOf = (arrays: readonly InWorkspace<ArrayBufferView>[]): Address[] =>
  arrays.map((array) => array.byteOffset);

/** Pivots that `factorFront` takes at a time; its scratch arrays are sized by it. */
export const PANEL = 32;

/** The loops of `assembly/dense`, where each is described. */
export interface DenseKernels {
  clear(y: Address, count: number): void;
  addMultiple(y: Address, a: number, x: Address, count: number): void;
  multiplyEntries(y: Address, a: Address, count: number): void;
  sumOfMagnitudes(x: Address, y: Address, count: number): number;
  gatherScaled(local: Address, global: Address, indices: Address, scales: Address, count: number): void;
  scatterScaled(global: Address, local: Address, indices: Address, scales: Address, count: number): void;
  scaledNorm(x: Address, scales: Address, count: number): number;
  subtractProduct(
    y: Address,
    a: Address,
    stride: number,
    x: Address,
    step: number,
    rows: number,
    columns: number,
  ): void;

  addUpdate(
    front: Address,
    size: number,
    update: Address,
    count: number,
    unknowns: Address,
    slotOf: Address,
    symmetricUpdate: boolean,
    symmetric: boolean,
    slots: Address,
  ): void;
  copyUpdate(update: Address, front: Address, size: number, pivots: number, symmetric: boolean): void;
  factorFront(
    front: Address,
    size: number,
    candidates: number,
    threshold: number,
    symmetric: boolean,
    lower: Address,
    upper: Address,
    unknowns: Address,
    equations: Address,
    packs: Address,
  ): number;
  solveForward(
    x: Address,
    lower: Address,
    size: number,
    pivots: number,
    unknowns: Address,
    equations: Address,
    local: Address,
  ): void;
  solveBackward(
    x: Address,
    lower: Address,
    upper: Address,
    size: number,
    pivots: number,
    unknowns: Address,
    local: Address,
  ): void;

  subtractBlockProduct(
    y: Address,
    values: Address,
    layout: Address,
    count: number,
    unknowns: Address,
    x: Address,
    local: Address,
  ): void;
  blockEnergy(
    y: Address,
    values: Address,
    layout: Address,
    count: number,
    unknowns: Address,
    x: Address,
    local: Address,
  ): number;
  addBlockDiagonal(diagonal: Address, values: Address, layout: Address, unknowns: Address): void;
  blockRowMaxima(
    maxima: Address,
    values: Address,
    layout: Address,
    count: number,
    unknowns: Address,
    weights: Address,
    local: Address,
  ): void;
  addBlock(
    front: Address,
    size: number,
    values: Address,
    layout: Address,
    count: number,
    unknowns: Address,
    slotOf: Address,
    scales: Address,
    symmetric: boolean,
    local: Address,
  ): void;

  combineTables(target: Address, tables: Address, count: number, factors: Address, rows: number, points: number): void;
  addWeightedProduct(
    tile: Address,
    a: Address,
    rows: number,
    b: Address,
    columns: number,
    weights: Address,
    points: number,
    lower: boolean,
    packs: Address,
  ): void;
  storeTile(target: Address, tile: Address, rows: number, columns: number, lower: boolean): void;
}

/** An arena with the dense kernels that work on it. Matrices and their factors live here. */
export class Workspace extends Arena {
  readonly kernels = loadKernels<DenseKernels>('dense', this.memory);
  /** Hears of each solve, time step and nonlinear step that is taken in this workspace. */
  onStep?: ProgressListener;
}
