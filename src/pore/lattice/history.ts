// What the steady iteration keeps of a lattice's earlier states. That is nearly three times what the sweeps need, so
// for a large lattice it is cut into runs of nodes, which lie in as many memories as they fill.
import type { Range } from '../../base/team.js';
import type { InWorkspace } from '../../kernels/arena.js';
import { type LatticeWorkspace, rangesOver } from '../../kernels/lattice.js';
import { ANDERSON_DEPTH, AndersonPart } from '../../linalg/anderson.js';
import type { Lattice } from './lattice.js';

/** Bytes for each population: its value at the cycle's start, and the changes in single precision. */
export const HISTORY_BYTES = 8 + 4 * ANDERSON_DEPTH;
/** A memory holds about so many runs. Their tables, and all else that it must hold, take less than one more. */
const RUNS_PER_MEMORY = 32;
const PAIRS_PER_RANGE = 4096;

/** The populations of a run of nodes, direction by direction, and their history. */
export class HistoryPart extends AndersonPart {
  /** The kernels' `Populations` for `image`, with no links. */
  readonly populations: Uint32Array;
  readonly pairRanges: Range[];
  /** Room for the four sums of `compareParts` on each range. */
  readonly sums: Float64Array;

  constructor(
    workspace: LatticeWorkspace,
    image: InWorkspace,
    directions: number,
    readonly firstNode: number,
  ) {
    super(workspace, image, firstNode * directions);
    const stride = image.length / directions;
    this.populations = workspace.copy(Uint32Array, [image.byteOffset, 0, 0, directions, 8 * stride]);
    this.pairRanges = rangesOver(stride / 2, PAIRS_PER_RANGE);
    this.sums = workspace.zeros(Float64Array, 4 * this.pairRanges.length);
  }
}

export class History {
  private readonly parts: HistoryPart[] = [];

  /** The lattice's populations are the first iterate. */
  constructor(private readonly lattice: Lattice) {
    const { workspace, values, stencil } = lattice;
    const runBytes = workspace.capacity / RUNS_PER_MEMORY;
    if (HISTORY_BYTES * values.length + runBytes <= workspace.room)
      this.parts.push(new HistoryPart(workspace, values, stencil.size, 0));
    else this.placeRuns(runBytes);
    this.visit('read', ({ x, image }) => x.set(image));
  }

  /** Runs `work` on each part, while its `image` stands for the lattice's populations. */
  visit(access: 'read' | 'update', work: (part: HistoryPart) => void): void {
    for (const part of this.parts) {
      const isCopy = part.image !== this.lattice.values;
      if (isCopy) this.forDirections(part, (own, copy) => copy.set(own));
      work(part);
      if (isCopy && access === 'update') this.forDirections(part, (own, copy) => own.set(copy));
    }
  }

  /** The runs in one memory take turns with one copy of their populations. */
  private placeRuns(runBytes: number): void {
    const { workspace, values, stencil } = this.lattice;
    const nodes = values.length / stencil.size;
    const runNodes = 8 * Math.ceil(runBytes / (8 * HISTORY_BYTES * stencil.size));
    for (let first = 0, index = 0; first < nodes; index++) {
      const memory = workspace.memoryAt(index);
      if (memory.room < 2 * runBytes) continue;
      const shared = memory.scratch(Float64Array, runNodes * stencil.size);
      memory.team.grow(Infinity);
      do {
        const image = shared.subarray(0, Math.min(runNodes, nodes - first) * stencil.size) as InWorkspace;
        this.parts.push(new HistoryPart(memory, image, stencil.size, first));
        first += runNodes;
      } while (first < nodes && memory.room >= 2 * runBytes);
    }
  }

  private forDirections(
    { image, firstNode }: HistoryPart,
    move: (own: Float64Array, copy: Float64Array) => void,
  ): void {
    const { lattice } = this;
    const nodes = image.length / lattice.stencil.size;
    for (let q = 0; q < lattice.stencil.size; q++) {
      const start = lattice.index(firstNode, q);
      move(lattice.values.subarray(start, start + nodes), image.subarray(q * nodes, (q + 1) * nodes));
    }
  }
}
