import { PANEL, type Address, type Workspace } from '../../kernels/dense.js';
import type { Block, BlockMatrix } from '../block-matrix.js';
import { dissect, type Part } from './dissection.js';
import type { Scaling } from './scaling.js';

/** A pivot below this fraction of its column waits for the next front, as pressures often must. */
const PIVOT_THRESHOLD = 1e-3;
/** Copying a front costs more than a few pivots do, so a part with fewer joins its parent. */
const LEAST_PIVOTS = 6;

/** Room in the workspace whose need is known only as the work goes on. When it is outgrown, it moves. */
class Scratch {
  private entries: Float64Array = new Float64Array(0);

  constructor(private readonly workspace: Workspace) {}

  /** The address of room for `count` numbers, of which the first `keep` are those that were there. */
  reserve(count: number, keep = 0): Address {
    if (count > this.entries.length) {
      const larger = this.workspace.scratch(Float64Array, 2 * count);
      larger.set(this.entries.subarray(0, keep));
      this.entries = larger;
    }
    return this.entries.byteOffset;
  }
}

/** The factors of one front; `upper` is 0 if the front is symmetric. */
export interface Front {
  size: number;
  pivots: number;
  lower: Address;
  upper: Address;
  unknowns: Address;
  equations: Address;
}

/** A dense matrix that waits for its front: a block of the matrix, or the update that an earlier front left. */
type Contribution = Block | { unknowns: Int32Array; stackOffset: number; symmetric: boolean };

export interface Factors {
  /** The fronts, in the order of elimination. They stay in the matrix's workspace. */
  fronts: Front[];
  /** The Schur complement on the unknowns that are left: column after column, from the diagonal down if symmetric. */
  remainder: { unknowns: Int32Array; values: Float64Array };
}

/** The multifrontal method (Duff and Reid, 1983), with threshold pivoting and delayed pivots. */
class Elimination {
  private readonly fronts: Front[] = [];
  private readonly workspace: Workspace;
  /** An unknown can be eliminated in a part that holds its first and its last block. */
  private readonly firstPlace: Int32Array;
  private readonly lastPlace: Int32Array;
  /** Each unknown's row in the front at hand, or −1. */
  private readonly slotOf: Int32Array;
  private readonly found: Int32Array;
  private readonly slots: Address;
  private readonly frontRoom: Scratch;
  private readonly panelRoom: Scratch;
  private readonly stackRoom: Scratch;
  private stackTop = 0;

  constructor(
    private readonly matrix: BlockMatrix,
    private readonly scaling: Scaling,
    private readonly order: Int32Array,
    kept: readonly number[],
  ) {
    const { workspace, size, blocks } = matrix;
    this.workspace = workspace;
    const firstPlace = (this.firstPlace = workspace.scratch(Int32Array, size).fill(-1));
    const lastPlace = (this.lastPlace = workspace.scratch(Int32Array, size));
    for (let place = 0; place < order.length; place++) {
      const { unknowns } = blocks[order[place]];
      for (let i = 0; i < unknowns.length; i++) {
        if (firstPlace[unknowns[i]] < 0) firstPlace[unknowns[i]] = place;
        lastPlace[unknowns[i]] = place;
      }
    }
    for (const unknown of kept) lastPlace[unknown] = order.length;
    this.slotOf = workspace.scratch(Int32Array, size).fill(-1);
    this.found = workspace.scratch(Int32Array, size);
    this.slots = workspace.scratch(Int32Array, size).byteOffset;
    this.frontRoom = new Scratch(workspace);
    this.panelRoom = new Scratch(workspace);
    this.stackRoom = new Scratch(workspace);
  }

  /** Eliminates all but the kept unknowns, and those whose pivots are below `threshold` in the end. */
  run(root: Part, threshold: number): Factors {
    const [{ unknowns }] = this.eliminate(root, threshold);
    const values = new Float64Array(this.workspace.memory.buffer, this.stackRoom.reserve(0), this.stackTop);
    return { fronts: this.fronts, remainder: { unknowns, values } };
  }

  /** Eliminates what lies wholly in `part`, and returns what is left for its parent. */
  private eliminate(part: Part, rootThreshold?: number): Contribution[] {
    const stackBase = this.stackTop;
    const contributions: Contribution[] = [];
    for (const half of part.halves) contributions.push(...this.eliminate(half));
    for (let place = part.start; place < part.end && part.halves.length === 0; place++) {
      contributions.push(this.matrix.blocks[this.order[place]]);
    }

    const size = this.findUnknowns(contributions);
    const unknowns = this.workspace.scratch(Int32Array, size);
    const candidates = this.assignSlots(part, unknowns);
    const joinsParent = candidates < LEAST_PIVOTS && rootThreshold === undefined && contributions.length < 16;
    const symmetric = this.matrix.symmetric || contributions.every((contribution) => contribution.symmetric);
    const front = joinsParent ? 0 : this.sum(contributions, size, symmetric);
    this.releaseSlots(unknowns);
    if (joinsParent) return contributions;

    const pivots = this.factor(front, unknowns, candidates, rootThreshold ?? PIVOT_THRESHOLD, symmetric);
    const rest = size - pivots;
    this.stackTop = stackBase + (symmetric ? (rest * (rest + 1)) / 2 : rest * rest);
    const update = this.stackRoom.reserve(this.stackTop, stackBase) + 8 * stackBase;
    this.workspace.kernels.copyUpdate(update, front, size, pivots, symmetric);
    return [{ unknowns: unknowns.subarray(pivots), stackOffset: stackBase, symmetric }];
  }

  /** Lists the free unknowns of the contributions in `found`, and returns their number. */
  private findUnknowns(contributions: Contribution[]): number {
    const { slotOf, found } = this;
    const { scales } = this.scaling;
    let size = 0;
    for (const { unknowns } of contributions) {
      for (let i = 0; i < unknowns.length; i++) {
        const unknown = unknowns[i];
        if (slotOf[unknown] >= 0 || scales[unknown] === 0) continue;
        slotOf[unknown] = size;
        found[size++] = unknown;
      }
    }
    return size;
  }

  /**
   * Orders the front: the candidates for elimination, those with a zero diagonal last; then the shared unknowns.
   * Returns the number of candidates.
   */
  private assignSlots({ start, end }: Part, unknowns: Int32Array): number {
    const { slotOf, found, firstPlace, lastPlace } = this;
    const { zeroDiagonal } = this.scaling;
    let candidates = 0;
    let waiting = 0;
    let shared = unknowns.length;
    for (let i = 0; i < unknowns.length; i++) {
      const unknown = found[i];
      if (firstPlace[unknown] < start || lastPlace[unknown] >= end) unknowns[--shared] = unknown;
      else if (zeroDiagonal[unknown]) found[waiting++] = unknown;
      else unknowns[candidates++] = unknown;
    }
    for (let i = 0; i < waiting; i++) unknowns[candidates++] = found[i];
    // In the order of the contributions, whose columns are then added from top to bottom.
    unknowns.subarray(shared).reverse();
    for (let i = 0; i < unknowns.length; i++) slotOf[unknowns[i]] = i;
    return candidates;
  }

  private releaseSlots(unknowns: Int32Array): void {
    const { slotOf } = this;
    for (let i = 0; i < unknowns.length; i++) slotOf[unknowns[i]] = -1;
  }

  private sum(contributions: Contribution[], size: number, symmetric: boolean): Address {
    const { matrix, slotOf } = this;
    const { kernels } = this.workspace;
    const front = this.frontRoom.reserve((size + 3) ** 2);
    kernels.clear(front, (size + 3) ** 2);
    for (const contribution of contributions) {
      if ('stackOffset' in contribution) {
        const { length, byteOffset } = contribution.unknowns;
        const update = this.stackRoom.reserve(0) + 8 * contribution.stackOffset;
        const isPacked = contribution.symmetric;
        kernels.addUpdate(front, size, update, length, byteOffset, slotOf.byteOffset, isPacked, symmetric, this.slots);
      } else {
        matrix.addToFront(contribution, front, size, symmetric, slotOf, this.scaling.scales);
      }
    }
    return front;
  }

  private factor(front: Address, list: Int32Array, candidates: number, threshold: number, symmetric: boolean): number {
    const { workspace } = this;
    const size = list.length;
    const panelEntries = (size + 3) * PANEL;
    const packs = this.panelRoom.reserve(3 * panelEntries);
    const lower = workspace.scratch(Float64Array, size * candidates).byteOffset;
    const upper = symmetric ? packs + 16 * panelEntries : workspace.scratch(Float64Array, size * candidates).byteOffset;
    const unknowns = list.byteOffset;
    const equations = symmetric ? this.slots : workspace.copy(Int32Array, list).byteOffset;
    const pivots = workspace.kernels.factorFront(
      front,
      size,
      candidates,
      threshold,
      symmetric,
      lower,
      upper,
      unknowns,
      equations,
      packs,
    );
    this.fronts.push({
      size,
      pivots,
      lower,
      upper: symmetric ? 0 : upper,
      unknowns,
      equations: symmetric ? unknowns : equations,
    });
    return pivots;
  }
}

/** Factors S A S on the free unknowns, but for those that are `kept` and any that cannot go before them. */
export function factorFronts(matrix: BlockMatrix, scaling: Scaling, kept: readonly number[] = []): Factors {
  const { order, root } = dissect(matrix, scaling.scales);
  return new Elimination(matrix, scaling, order, kept).run(root, kept.length > 0 ? PIVOT_THRESHOLD : 0);
}
