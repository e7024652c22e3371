import type { InWorkspace } from '../../kernels/arena.js';
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../block-matrix.js';
import { factorize, substitute, type Factorization } from '../direct/factorization.js';
import { equilibrate } from '../direct/scaling.js';
import { eigenpairs } from '../dense.js';
import { addMultiple, dot } from '../vector.js';

/** Some blocks of a matrix, on some of its unknowns. Any other unknown that they touch counts as zero. */
export interface Piece {
  blocks: readonly Block[];
  /** The unknowns that it shares with other pieces. They come first in its vectors. */
  border: readonly number[];
  interior: readonly number[];
}

/** The blocks on these unknowns, in this order. One more unknown stands for all others. */
export function restrict(workspace: Workspace, blocks: readonly Block[], unknowns: readonly number[]): BlockMatrix {
  const numbers = new Int32Array(1 + unknowns.reduce((most, unknown) => Math.max(most, unknown), 0));
  numbers.fill(unknowns.length);
  unknowns.forEach((unknown, local) => (numbers[unknown] = local));
  const renumbered = blocks.map((block) => {
    const local = workspace.scratch(Int32Array, block.unknowns.length);
    for (let i = 0; i < local.length; i++) local[i] = numbers[block.unknowns[i]] ?? unknowns.length;
    return { ...block, unknowns: local };
  });
  const symmetric = blocks.every((block) => block.symmetric);
  return new BlockMatrix(workspace, unknowns.length + 1, renumbered, symmetric);
}

/** A piece that is factored once, and then solved for any load and any values or loads on its border. */
export class Subdomain {
  /** The load before a solve, and the solution after it. */
  readonly vector: InWorkspace;
  readonly factors: Factorization;
  readonly unknowns: readonly number[];
  /** Its own blocks that touch the border. */
  private readonly borderBlocks: BlockMatrix;
  readonly borderSize: number;
  /** Zero but for the values that are held. */
  private readonly heldValues: InWorkspace;
  private readonly products: InWorkspace;

  /** The values of the first `held` unknowns are given. `added` blocks, such as a Robin term, enter the solves only. */
  constructor(
    readonly workspace: Workspace,
    { blocks, border, interior }: Piece,
    readonly held = 0,
    added: readonly Block[] = [],
  ) {
    this.unknowns = border.concat(interior);
    const matrix = restrict(workspace, blocks.concat(added), this.unknowns);
    const { size } = matrix;
    this.borderSize = border.length;
    const touching = matrix.blocks
      .slice(0, blocks.length)
      .filter((block) => block.unknowns.some((k) => k < border.length));
    this.borderBlocks = new BlockMatrix(workspace, size, touching, false);
    [this.vector, this.heldValues, this.products] = [0, 1, 2].map(() => workspace.zeros(Float64Array, size));
    const scaling = equilibrate(matrix, new Uint8Array(size).fill(1, 0, held).fill(1, size - 1));
    this.factors = factorize(matrix, scaling).factors;
  }

  /** Takes the interior's load from a vector of the whole matrix, or none. The border gets none. */
  load(whole?: Float64Array): void {
    const { vector, unknowns } = this;
    vector.fill(0);
    for (let k = this.borderSize; whole && k < unknowns.length; k++) vector[k] = whole[unknowns[k]];
  }

  /** Moves the held values' terms to the load. */
  hold(values: ArrayLike<number>): void {
    this.heldValues.set(values);
    this.borderBlocks.subtractProduct(this.vector, this.heldValues);
  }

  solve(): void {
    substitute(this.workspace.kernels, this.factors, [this.vector.byteOffset]);
  }

  /** After a solve: its own blocks times the solution, in the border's rows. */
  reactions(): Float64Array {
    const { vector, products, borderSize } = this;
    vector.set(this.heldValues.subarray(0, this.held));
    products.fill(0, 0, borderSize);
    this.borderBlocks.subtractProduct(products, vector);
    return products.slice(0, borderSize).map((entry) => -entry);
  }

  /** Writes the solution into a vector of the whole matrix. */
  writeTo(whole: Float64Array): void {
    const { vector, unknowns } = this;
    vector.set(this.heldValues.subarray(0, this.held));
    for (let k = 0; k < unknowns.length; k++) whole[unknowns[k]] = vector[k];
  }
}

/** An unknown that a spring may hold, and a stiffness of its size. */
export interface Anchor {
  unknown: number;
  stiffness: number;
}

/** A motion whose energy is below this fraction of the springs' has none. */
const RIGID = 1e-9;

/**
 * A subdomain whose matrix A may be singular. It is factored with springs on a few anchors that stop all rigid motion,
 * and Woodbury's formula takes them out again. That gives the null space of A and an exact generalised inverse.
 */
export class FloatingSubdomain extends Subdomain {
  /** The null space. */
  readonly motions: Float64Array[] = [];
  /** After a solve with the springs, x gains each `response` times `weights` · (x at the anchors). */
  private readonly releases: { weights: number[]; response: Float64Array }[] = [];
  private readonly places: number[];

  constructor(workspace: Workspace, piece: Piece, held: number, anchors: readonly Anchor[]) {
    super(
      workspace,
      piece,
      held,
      anchors.map((anchor) => springOn(workspace, anchor, piece)),
    );
    this.places = anchors.map(({ unknown }) => this.unknowns.indexOf(unknown));
    if (anchors.length === 0) return;
    const roots = anchors.map(({ stiffness }) => Math.sqrt(stiffness));
    const respond = (forces: number[]): Float64Array => {
      this.load();
      forces.forEach((force, k) => (this.vector[this.places[k]] = force));
      this.solve();
      return this.vector.slice();
    };
    const capacitance = roots.map((_, j) => {
      const response = respond(roots.map((root, k) => (k === j ? root : 0)));
      return roots.map((root, k) => Number(k === j) - root * response[this.places[k]]);
    });
    for (const { value, vector } of eigenpairs(capacitance)) {
      const forces = vector.map((entry, k) => entry * roots[k]);
      if (Math.abs(value) < RIGID) this.motions.push(respond(forces));
      else this.releases.push({ weights: forces.map((force) => force / value), response: respond(forces) });
    }
  }

  /** Removes the effect of the springs from the solution. Call it after each solve. */
  release(): void {
    const atAnchors = this.places.map((place) => this.vector[place]);
    for (const { weights, response } of this.releases) addMultiple(this.vector, dot(weights, atAnchors), response);
  }
}

function springOn(workspace: Workspace, { unknown, stiffness }: Anchor, { blocks }: Piece): Block {
  return {
    unknowns: workspace.copy(Int32Array, [unknown]),
    values: workspace.copy(Float64Array, [stiffness]),
    position: (blocks.find(({ unknowns }) => unknowns.includes(unknown)) ?? blocks[0]).position,
    symmetric: true,
  };
}
