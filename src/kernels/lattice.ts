import { MAX_RANGES, type Range } from '../base/team.js';
import { ARENA_BYTES } from './arena.js';
import { TeamWorkspace } from './team-workspace.js';

/** The `Populations` and `Collision` of `assembly/lattice`. */
type Populations = Uint32Array;
type Collision = Float64Array;
type Doubles = Float64Array;
type Singles = Float32Array;
type Table = Uint32Array | Int32Array;

/** What each loop of `assembly/lattice` takes after its range. They are described there. */
interface LatticeKernels {
  sweep: [Populations, Collision, forces: Doubles, forceStep: number, linked: boolean, inertial: boolean];
  stream: [Populations];
  applySources: [slots: Table, terms: Doubles];
  rememberWalls: [starts: Table, links: Doubles];
  interpolateWalls: [starts: Table, links: Doubles, linked: boolean, first: boolean];

  sumMoments: [Populations, groups: Table | 0, factor: number, moments: Doubles];
  addEquilibria: [Populations, groups: Table, moments: Doubles];
  compareParts: [Populations, other: Doubles, pairsPerRange: number, sums: Doubles];

  average: [x: Doubles, y: Doubles];
  recordChange: [image: Doubles, x: Doubles, change: Singles, seed: number, pairsPerRange: number, sketches: Doubles];
  mixChanges: [image: Doubles, x: Doubles, changes: Table, weights: Doubles, count: number, shift: Singles];
}

/** Equal ranges that cover `count` items, each of `least` items or more. They do not depend on the threads. */
export function rangesOver(count: number, least: number): Range[] {
  const length = Math.max(least, Math.ceil(count / MAX_RANGES));
  return Array.from({ length: Math.ceil(count / length) }, (_, k) => [k * length, Math.min(count, (k + 1) * length)]);
}

/** The entries of a sketch of `recordChange`. */
export const SKETCH_LENGTH = 1024;

/** The threads for each further memory. Its loops are bound by the memory's speed. */
const FURTHER_THREADS = 4;

/** The memory in which a lattice is swept, and further ones for what does not fit beside it. */
export class LatticeWorkspace extends TeamWorkspace<LatticeKernels> {
  private readonly further: LatticeWorkspace[] = [];
  private readonly emptiers: (() => void)[] = [];

  /** `capacity` is the number of bytes that one memory is planned to hold. */
  constructor(
    private readonly threads?: number,
    readonly capacity = ARENA_BYTES,
  ) {
    super('lattice', threads);
  }

  /** The bytes that are still free in this memory. */
  get room(): number {
    return this.capacity - this.used;
  }

  /** Memory 0 is this one. The others are made on first use, and are empty outside `withFurtherMemories`. */
  memoryAt(index: number): LatticeWorkspace {
    while (this.further.length < index) {
      const memory = new LatticeWorkspace(Math.min(this.threads ?? Infinity, FURTHER_THREADS), this.capacity);
      this.further.push(memory);
      this.emptiers.push(memory.mark());
    }
    return index === 0 ? this : this.further[index - 1];
  }

  /** A `scope` that also empties the further memories at its end. */
  withFurtherMemories<Result>(work: () => Result): Result {
    try {
      return this.scope(work);
    } finally {
      for (const empty of this.emptiers) empty();
    }
  }

  override async use<Result>(work: (workspace: this) => Result): Promise<Result> {
    try {
      return await super.use(work);
    } finally {
      await Promise.all(this.further.map(({ team }) => team.close()));
    }
  }
}

export function withLatticeWorkspace<Result>(
  threads: number | undefined,
  work: (workspace: LatticeWorkspace) => Result,
): Promise<Result> {
  return new LatticeWorkspace(threads).use(work);
}
