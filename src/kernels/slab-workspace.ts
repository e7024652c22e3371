import { packageFile } from '../base/package.js';
import { MAX_RANGES, type Range, Team } from '../base/team.js';
import { Arena, type ArrayKind } from './arena.js';
import { loadKernels } from './load.js';
import { BLOCK_BYTES, rowTask, type SharedRows, ROW_LENGTH, type Kernel } from './slab-rows.js';

/** Something in a memory of a workspace, which a kernel takes by its address. It lasts until its `scope` ends. */
export interface Placed {
  readonly address: number;
}

/** An array in a workspace, which only `Memory` makes. Unlike a bare typed array, it can be given to a kernel. */
export interface PlacedArray<View> extends Placed {
  readonly view: View;
}

/** One for each slab of a job, in the slabs' order. */
export type PerSlab<Item> = readonly Item[];

/** The record that describes a slab to the kernels. */
export interface PlacedSlab extends Placed {
  readonly memory: Memory;
}

type Argument = number | boolean | PerSlab<Placed | number>;

/** One of a workspace's WebAssembly memories. */
export class Memory {
  readonly arena = new Arena();

  constructor(readonly index: number) {}

  /** A new array that holds whatever was there before. */
  scratch<View extends ArrayBufferView>(kind: ArrayKind<View>, length: number): PlacedArray<View> {
    const view = this.arena.scratch(kind, length);
    return { view, address: view.byteOffset };
  }

  /** A new array with the given values. */
  copy<View extends Int32Array | Uint32Array | Float32Array>(
    kind: ArrayKind<View>,
    values: number[],
  ): PlacedArray<View> {
    const array = this.scratch(kind, values.length);
    array.view.set(values);
    return array;
  }
}

const ROWS = Array.from({ length: MAX_RANGES }, (_, row): Range => [row, row + 1]);

/**
 * The kernels of `assembly/<name>`, the threads that run them, and as many memories as the work needs, since one holds
 * only 4 GiB. A kernel sees one memory, so the data are cut into slabs that each lie within one.
 */
export class SlabWorkspace<Kernels extends Record<keyof Kernels, Argument[]>> {
  readonly team: Team;
  private readonly memories: Memory[] = [];
  private readonly kernels: Kernel[][] = [];
  private readonly numbers = new Map<PropertyKey, number>();
  private readonly rows = new Float64Array(new SharedArrayBuffer(8 * ROW_LENGTH * MAX_RANGES));
  private readonly untouched = new Int32Array(new SharedArrayBuffer(4 * 3));
  private readonly task = rowTask(this.rows, (memory) => this.kernels[memory]);
  /** For each memory, the function that frees all of it. */
  private readonly emptiers: (() => void)[] = [];

  constructor(
    private readonly name: string,
    threads?: number,
  ) {
    const shared: SharedRows = { name, rows: this.rows, untouched: this.untouched };
    this.team = new Team([this.task], packageFile('dist/slab.worker.js'), shared, threads);
  }

  /** The memory with this number, which is made on first use. */
  memory(index: number): Memory {
    while (this.memories.length <= index) {
      const memory = new Memory(this.memories.length);
      const kernels = loadKernels<Record<string, Kernel>>(this.name, memory.arena.memory);
      Object.keys(kernels).forEach((name, number) => this.numbers.set(name, number));
      this.kernels.push(Object.values(kernels));
      this.memories.push(memory);
      this.emptiers.push(memory.arena.mark());
      this.team.post(memory.arena.memory);
    }
    return this.memories[index];
  }

  /**
   * Has the workers touch the first bytes of some memories while they wait for their first job. The first touch of the pages
   * can be a fifth of a solve's time.
   */
  touchInAdvance(memories: number, bytes: number): void {
    for (let index = 0; index < memories; index++) this.memory(index).arena.expect(bytes);
    const blocks = Math.floor(bytes / BLOCK_BYTES);
    Atomics.store(this.untouched, 2, blocks);
    Atomics.store(this.untouched, 1, memories * blocks);
  }

  /** Runs a kernel on each slab, and sums what it returns. The sum does not depend on the number of threads. */
  run<Name extends keyof Kernels>(name: Name, slabs: PerSlab<PlacedSlab>, ...given: Kernels[Name]): number {
    const { rows } = this;
    let sum = 0;
    for (let first = 0; first < slabs.length; first += MAX_RANGES) {
      const count = Math.min(MAX_RANGES, slabs.length - first);
      for (let row = 0; row < count; row++) {
        let at = ROW_LENGTH * row;
        rows[at++] = slabs[first + row].memory.index;
        rows[at++] = slabs[first + row].address;
        for (const argument of given) {
          const value = typeof argument === 'object' ? argument[first + row] : argument;
          rows[at++] = typeof value === 'object' ? value.address : Number(value);
        }
      }
      sum += this.team.run(this.task, ROWS.slice(0, count), [this.numbers.get(name) ?? -1]);
    }
    return sum;
  }

  /** Runs `work`, and then frees every array that it took, in all memories. */
  scope<Result>(work: () => Result): Result {
    const frees = this.memories.map(({ arena }) => arena.mark());
    try {
      return work();
    } finally {
      for (const free of [...frees, ...this.emptiers.slice(frees.length)]) free();
    }
  }

  /** Runs `work`, and ends the threads afterwards. */
  async use<Result>(work: (workspace: this) => Result | Promise<Result>): Promise<Result> {
    try {
      return await work(this);
    } finally {
      await this.team.close();
    }
  }
}
