import type { InWorkspace } from '../kernels/arena.js';
import { memo } from '../base/memo.js';
import { addressesOf, type Address, type Workspace } from '../kernels/dense.js';
import { addMultiple } from './vector.js';

/** A small square matrix, such as an element's. Its arrays lie in the workspace, and blocks may share `values`. */
export interface Block {
  unknowns: Int32Array;
  /** Column-major, and whole even if symmetric; or, with a `layout`, its tiles one after another. */
  values: Float64Array;
  layout?: Address;
  /** Where the block lies in space, which guides the order of elimination. */
  position: readonly number[];
  /** May be set in a matrix that is not symmetric as a whole. Fronts of such blocks take half the work and memory. */
  symmetric?: boolean;
}

/** A column-major `rows` × `columns` tile at `offset` in a block's values. It, or its transpose, starts at (row, column). */
export interface TilePlace {
  row: number;
  column: number;
  rows: number;
  columns: number;
  offset: number;
  transposed: boolean;
}

/** Describes blocks as sums of tiles, so that zeros and repeats take no memory. A tile on the diagonal is square. */
export function tileLayout(workspace: Workspace, places: readonly TilePlace[]): Address {
  const records = places.flatMap((at) => [at.row, at.column, at.rows, at.columns, at.offset, Number(at.transposed)]);
  return workspace.copy(Int32Array, [places.length, ...records]).byteOffset;
}

function tilesAt({ memory: { buffer } }: Workspace, layout: Address): TilePlace[] {
  return Array.from({ length: new Int32Array(buffer, layout, 1)[0] }, (_, tile) => {
    const [row, column, rows, columns, offset, transposed] = new Int32Array(buffer, layout + 4 + 24 * tile, 6);
    return { row, column, rows, columns, offset, transposed: transposed === 1 };
  });
}

/** Blocks that are computed anew whenever they are needed, and so take no memory. A visit's arrays hold only while it lasts. */
export interface DeferredBlocks {
  tiles: readonly TilePlace[];
  visitUnknowns(visit: (unknowns: Int32Array) => void): void;
  visitBlocks(visit: (unknowns: Int32Array, values: Float64Array) => void): void;
  /** Computes them for good. */
  stored(): Block[];
}

/** A sparse matrix as the sum of its blocks. It is never assembled: fronts and products take the blocks as they are. */
export class BlockMatrix {
  private readonly local: Address;
  private readonly denseLayouts = new Map<number, Address>();
  /** The values, layout, size and unknowns of each block, as the kernels take them. */
  private readonly records: Uint32Array;
  /** −A x, from a solver that has summed the blocks. That spares computing the deferred ones again. */
  assembled?: (x: Float64Array) => Float64Array;

  /** A matrix with `deferred` blocks gives only products and visits. For anything else, take its `stored()` form. */
  constructor(
    readonly workspace: Workspace,
    readonly size: number,
    readonly blocks: readonly Block[],
    readonly symmetric: boolean,
    readonly deferred: readonly DeferredBlocks[] = [],
  ) {
    this.records = workspace.scratch(Uint32Array, 4 * blocks.length);
    let largestBlock = 0;
    blocks.forEach((block, index) => {
      const { values, unknowns } = block;
      this.records[4 * index] = values.byteOffset;
      this.records[4 * index + 1] = this.layoutOf(block);
      this.records[4 * index + 2] = unknowns.length;
      this.records[4 * index + 3] = unknowns.byteOffset;
      largestBlock = Math.max(largestBlock, unknowns.length);
    });
    this.local = workspace.scratch(Float64Array, 2 * largestBlock).byteOffset;
  }

  /** The sum of two matrices, which shares their blocks. */
  plus({
    blocks,
    symmetric,
    deferred = [],
  }: Pick<BlockMatrix, 'blocks' | 'symmetric'> & Partial<Pick<BlockMatrix, 'deferred'>>): BlockMatrix {
    const allDeferred = [...this.deferred, ...deferred];
    return new BlockMatrix(
      this.workspace,
      this.size,
      this.blocks.concat(blocks),
      this.symmetric && symmetric,
      allDeferred,
    );
  }

  /** The same matrix with no deferred blocks. */
  stored(): BlockMatrix {
    const { workspace, size, blocks, symmetric, deferred } = this;
    if (deferred.length === 0) return this;
    return new BlockMatrix(workspace, size, deferred.flatMap((part) => part.stored()).concat(blocks), symmetric);
  }

  visitUnknowns(visit: (unknowns: Int32Array) => void): void {
    for (const { unknowns } of this.blocks) visit(unknowns);
    for (const part of this.deferred) part.visitUnknowns(visit);
  }

  visitBlocks(visit: (unknowns: Int32Array, values: Float64Array, tiles: readonly TilePlace[]) => void): void {
    const known = new Map<Address, TilePlace[]>();
    for (const block of this.blocks) {
      const layout = this.layoutOf(block);
      visit(
        block.unknowns,
        block.values,
        memo(known, layout, () => tilesAt(this.workspace, layout)),
      );
    }
    for (const part of this.deferred) part.visitBlocks((unknowns, values) => visit(unknowns, values, part.tiles));
  }

  /** y −= A x */
  subtractProduct(y: InWorkspace, x: InWorkspace): void {
    this.subtractProducts([y], [x]);
  }

  /** y −= A x for several pairs of vectors, with each block read from memory once. */
  subtractProducts(ys: readonly InWorkspace[], xs: readonly InWorkspace[]): void {
    const { workspace, assembled } = this;
    if (assembled) return ys.forEach((y, k) => addMultiple(y, 1, assembled(xs[k])));
    const { subtractBlockProduct } = workspace.kernels;
    const [targets, sources] = [ys, xs].map(addressesOf);
    function subtract(values: Address, layout: Address, count: number, unknowns: Address, local: Address): void {
      for (let k = 0; k < targets.length; k++)
        subtractBlockProduct(targets[k], values, layout, count, unknowns, sources[k], local);
    }
    this.forEachBlock((values, layout, count, unknowns) => subtract(values, layout, count, unknowns, this.local));
    for (const { tiles, visitBlocks } of this.deferred) {
      workspace.scope(() => {
        const layout = tileLayout(workspace, tiles);
        let local: Address | undefined;
        visitBlocks((unknowns, values) => {
          local ??= workspace.scratch(Float64Array, 2 * unknowns.length).byteOffset;
          subtract(values.byteOffset, layout, unknowns.length, unknowns.byteOffset, local);
        });
      });
    }
  }

  /** load − A x. With no load, −A x. */
  residual(x: Float64Array, load?: Float64Array): InWorkspace {
    const { workspace, size } = this;
    const residual = load ? workspace.copy(Float64Array, load) : workspace.zeros(Float64Array, size);
    workspace.scope(() => this.subtractProduct(residual, workspace.copy(Float64Array, x)));
    return residual;
  }

  /** For each pair of vectors, each block's contribution to yᵀ A x. */
  energies(ys: readonly InWorkspace[], xs: readonly InWorkspace[]): number[][] {
    const { blockEnergy } = this.workspace.kernels;
    const [left, right] = [ys, xs].map(addressesOf);
    const contributions = ys.map((): number[] => []);
    this.forEachBlock((values, layout, count, unknowns) => {
      for (let k = 0; k < contributions.length; k++)
        contributions[k].push(blockEnergy(left[k], values, layout, count, unknowns, right[k], this.local));
    });
    return contributions;
  }

  diagonal(): InWorkspace {
    const diagonal = this.workspace.zeros(Float64Array, this.size);
    const { addBlockDiagonal } = this.workspace.kernels;
    const target = diagonal.byteOffset;
    this.forEachBlock((values, layout, _, unknowns) => addBlockDiagonal(target, values, layout, unknowns));
    return diagonal;
  }

  /** For each row i with weights[i] = 0, the largest |B_ij| weights[j] in any block B. */
  rowMaxima(weights: InWorkspace): InWorkspace {
    const maxima = this.workspace.zeros(Float64Array, this.size);
    const { blockRowMaxima } = this.workspace.kernels;
    const [target, factors] = [maxima.byteOffset, weights.byteOffset];
    this.forEachBlock((values, layout, count, unknowns) =>
      blockRowMaxima(target, values, layout, count, unknowns, factors, this.local),
    );
    return maxima;
  }

  /** Adds one of the blocks, scaled on both sides, to the rows and columns `slotOf` of a front; or to its `lower` triangle. */
  addToFront(
    block: Block,
    front: Address,
    size: number,
    lower: boolean,
    slotOf: Int32Array,
    scales: Float64Array,
  ): void {
    const { values, unknowns } = block;
    this.workspace.kernels.addBlock(
      front,
      size,
      values.byteOffset,
      this.layoutOf(block),
      unknowns.length,
      unknowns.byteOffset,
      slotOf.byteOffset,
      scales.byteOffset,
      lower,
      this.local,
    );
  }

  private forEachBlock(visit: (values: Address, layout: Address, count: number, unknowns: Address) => void): void {
    const { records } = this;
    for (let at = 0; at < records.length; at += 4)
      visit(records[at], records[at + 1], records[at + 2], records[at + 3]);
  }

  private layoutOf({ layout, unknowns: { length } }: Block): Address {
    if (layout !== undefined) return layout;
    return memo(this.denseLayouts, length, () =>
      tileLayout(this.workspace, [{ row: 0, column: 0, rows: length, columns: length, offset: 0, transposed: false }]),
    );
  }
}
