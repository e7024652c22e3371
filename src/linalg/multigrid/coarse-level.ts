import type { Memory, PerSlab, PlacedArray } from '../../kernels/slab-workspace.js';
import { GRAPH_RECORD_BYTES, NODE_BYTES } from '../../kernels/voxel-records.js';
import type { NodeVector, OwnVector } from '../../kernels/voxel.js';
import { MultigridLevel, type Slab, type SlabExtent } from './level.js';

/** A level is gathered into one slab once it has this few nodes. */
const FEW_NODES = 6000;
/**
 * Slabs that are one plane thick coarsen no further along z, so they are gathered as soon as this many nodes are left.
 */
const MOST_GATHERED_NODES = 500_000;
/** Bytes a node that the overflow has at first. Most levels need less. */
const OVERFLOW_GUESS = 4;

/** The arrays of a coarse level. */
interface Storage {
  level: MultigridLevel;
  records: PlacedArray<Uint8Array>[];
  overflow: PlacedArray<Uint8Array>[];
  x: NodeVector;
  b: OwnVector;
}

/**
 * Where a fine slab finds its aggregates: in a slab of its own memory, as the planes [from, to) and the nodes [first,
 * end).
 */
interface Target {
  storage: Storage;
  index: number;
  slab: Slab;
  first: number;
  end: number;
}

function allocate(level: MultigridLevel): Storage {
  const records = level.slabs.map((slab) => slab.ownArray(Uint8Array, GRAPH_RECORD_BYTES));
  level.slabs.forEach((slab, index) => slab.set({ records: records[index] }));
  return { level, records, overflow: [], x: level.vector(), b: level.ownVector() };
}

/** Copies the entries [from, to) of an array to the same place in another. */
function copyPart(
  source: PlacedArray<Uint8Array | Float32Array>,
  target: typeof source,
  from: number,
  to: number,
): void {
  if (source !== target) target.view.set(source.view.subarray(from, to), from);
}

/** Aggregates the nodes of a level, and returns the number of aggregates in each coarse plane of each slab. */
function findAggregates(fine: MultigridLevel, axes: number, lane?: number): number[][] {
  return fine.workspace.scope(() => {
    const counts = fine.scratch(Uint32Array, ({ from, to }) => Math.ceil((to - from) / (axes & 4 ? 2 : 1)));
    const scratch = fine.scratch(Float32Array, ({ nodes }) => (lane === undefined ? 0 : nodes));
    fine.run('findAggregates', axes, lane ?? -1, scratch, counts);
    return counts.map(({ view }) => [...view]);
  });
}

function shouldGather(fine: MultigridLevel, counts: number[][]): boolean {
  const nodes = counts.flat().reduce((sum, count) => sum + count, 0);
  if (fine.slabs.length === 1 || nodes <= FEW_NODES) return true;
  return counts.every(({ length }) => length === 1) && (nodes <= MOST_GATHERED_NODES || nodes > fine.nodes / 2);
}

/**
 * The level whose nodes are the connected pieces of small blocks of a finer one, with the Galerkin operator.
 *
 * A large level has a slab for each fine one, in the same memory. A small one is gathered into a single slab. Fine
 * slabs in other memories then work on a copy of it there, and their parts are carried over.
 */
export class CoarseLevel {
  readonly level: MultigridLevel;
  readonly x: NodeVector;
  readonly b: OwnVector;
  /** Whether the level is one slab with no halo. All coarser ones then are too. */
  readonly isGathered: boolean;
  /** Twice the number of linked pairs of nodes. */
  links = 0;
  private readonly home: Storage;
  private readonly copies = new Map<Memory, Storage>();
  private readonly targets: Target[];
  /** The bytes [start, end) of its target's overflow that each fine slab may fill. */
  private spans: [start: number, end: number][] = [];

  /** `axes` has a bit for each axis along which the blocks are two nodes long. For the lane, see `Coarsening`. */
  constructor(
    private readonly fine: MultigridLevel,
    private readonly axes: number,
    contrastLane?: number,
  ) {
    const { workspace } = fine;
    const parents = fine.scratch(Uint32Array, ({ nodes }) => nodes);
    fine.slabs.forEach((slab, index) => slab.set({ parent: parents[index] }));
    const counts = findAggregates(fine, axes, contrastLane);
    const nodesByPlane = counts.flat();
    let planes = 0;
    const extents = fine.slabs.map(({ memory }, index): SlabExtent => ({
      from: planes,
      to: (planes += counts[index].length),
      memory,
    }));

    const isGathered = (this.isGathered = shouldGather(fine, counts));
    if (isGathered) {
      for (const { memory } of fine.slabs) {
        if (this.copies.has(memory)) continue;
        this.copies.set(
          memory,
          allocate(new MultigridLevel(workspace, nodesByPlane, [{ from: 0, to: planes, memory }], false)),
        );
      }
    }
    this.home =
      this.copies.get(extents[0].memory) ?? allocate(new MultigridLevel(workspace, nodesByPlane, extents, fine.wraps));
    ({ level: this.level, x: this.x, b: this.b } = this.home);

    this.targets = extents.map(({ from, to, memory }, fineIndex) => {
      const storage = this.copies.get(memory) ?? this.home;
      const index = isGathered ? 0 : fineIndex;
      const slab = storage.level.slabs[index];
      const [first, end] = [slab.firstNode(from), slab.firstNode(to)];
      fine.slabs[fineIndex].set({
        coarse: slab,
        coarseX: storage.x[index],
        coarseB: storage.b[index],
        coarseFirst: NODE_BYTES * first,
        coarseEnd: NODE_BYTES * end,
      });
      return { storage, index, slab, first, end };
    });
    this.numberAggregates(parents, extents);
    this.reserveOverflow(this.targets.map(({ first, end }) => OVERFLOW_GUESS * (end - first)));
    this.assemble();
  }

  /** Takes in the present weights of the finer level. */
  assemble(): void {
    const { fine, targets, spans } = this;
    const needs = fine.workspace.scope(() => {
      const given = fine.slabs.map(({ memory }, index) => memory.copy(Uint32Array, [...spans[index], 0]));
      const scratch = fine.scratch(Uint8Array, ({ nodes }, index) => 28 * (targets[index].slab.nodes + 4) + 4 * nodes);
      this.links = fine.run(
        'assembleCoarse',
        targets.map(({ slab }) => slab),
        this.axes,
        given,
        scratch,
      );
      return given.map(({ view: [start, , needed] }) => needed - start);
    });
    if (needs.some((bytes, index) => bytes > spans[index][1] - spans[index][0])) {
      this.reserveOverflow(needs);
      return this.assemble();
    }
    this.forEachAway(({ storage, first, end }, index) => {
      copyPart(
        storage.records[0],
        this.home.records[0],
        GRAPH_RECORD_BYTES * (first - 1),
        GRAPH_RECORD_BYTES * (end - 1),
      );
      copyPart(storage.overflow[0], this.home.overflow[0], ...spans[index]);
    });
  }

  /** Completes b, after the fine slabs have restricted their residuals. */
  collect(): void {
    this.forEachAway(({ storage, first, end }) => copyPart(storage.b[0], this.b[0], 4 * (first - 1), 4 * (end - 1)));
  }

  /** Hands x to the fine slabs. */
  distribute(): void {
    for (const { x } of this.copies.values()) copyPart(this.x[0], x[0], 0, x[0].view.length);
  }

  /** Visits the targets that lie in a copy of the level. */
  private forEachAway(visit: (target: Target, index: number) => void): void {
    if (this.copies.size < 2) return;
    this.targets.forEach((target, index) => target.storage !== this.home && visit(target, index));
  }

  private numberAggregates(parents: PerSlab<PlacedArray<Uint32Array>>, extents: SlabExtent[]): void {
    const { fine, level, targets, copies } = this;
    fine.exchange(parents, 1);
    fine.workspace.scope(() => {
      const starts = fine.slabs.map(({ from, to, memory }, index) => {
        const extent = extents[index];
        const own = Array.from({ length: to - from }, (_, plane) => extent.from + (this.axes & 4 ? plane >> 1 : plane));
        // A gathered level has no halo: its links cross a periodic side themselves.
        const wrapped = (plane: number): number => (copies.size > 0 ? (plane + level.planes) % level.planes : plane);
        const planes = [wrapped(extent.from - 1), ...own, wrapped(extent.to)];
        return memory.copy(
          Uint32Array,
          planes.map((plane) => NODE_BYTES * targets[index].slab.firstNode(plane)),
        );
      });
      fine.run('numberAggregates', starts);
    });
  }

  private reserveOverflow(bytes: number[]): void {
    // An offset of 0 stands for no list.
    let end = 4;
    this.spans = bytes.map((length) => {
      const start = this.copies.size > 0 ? end : 4;
      end = start + length;
      return [start, end];
    });
    for (const storage of new Set([this.home, ...this.copies.values()])) {
      storage.overflow = storage.level.scratch(Uint8Array, (_, index) =>
        this.copies.size > 0 ? end : this.spans[index][1],
      );
      storage.level.slabs.forEach((slab, index) => slab.set({ overflow: storage.overflow[index] }));
    }
  }
}
