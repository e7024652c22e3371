import { ComputationError } from '../base/errors.js';

const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
const ALIGNMENT = 64;
/** SIMD loops may read a little past the end of an array. */
const OVERRUN_BYTES = 4096;

/** The most that one WebAssembly memory holds. */
export const ARENA_BYTES = MAX_PAGES * PAGE_BYTES - 2 * PAGE_BYTES;

export class OutOfMemoryError extends ComputationError {}

declare const inWorkspace: unique symbol;

/**
 * An array in a workspace's memory. Only such an array can be handed to a kernel, and it holds its values only until
 * the scope that took it ends. `slice()` gives a plain copy that outlives the scope.
 */
export type InWorkspace<View = Float64Array> = View & { readonly [inWorkspace]: true };

export interface ArrayKind<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * A stack of typed arrays that kernels can reach: an array's `byteOffset` is its address.
 * The memory is a shared one, because then growth leaves earlier views valid, and threads can join in.
 */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 2, maximum: MAX_PAGES, shared: true });
  private buffer = this.memory.buffer;
  /** The first page is left to the kernels' own constants. */
  private top = PAGE_BYTES;
  /** Memory above this address has never been handed out, and is still zero. */
  private highWater = PAGE_BYTES;

  /** The bytes that are taken. */
  get used(): number {
    return this.top;
  }

  /** A new array of zeros. */
  zeros<View>(kind: ArrayKind<View>, length: number): InWorkspace<View> {
    const [start, dirtyEnd] = [this.top, this.highWater];
    const view = this.scratch(kind, length);
    new Uint8Array(this.buffer, start, Math.min(this.top, dirtyEnd) - start).fill(0);
    return view;
  }

  /** A new array that holds whatever was there before. */
  scratch<View>(kind: ArrayKind<View>, length: number): InWorkspace<View> {
    const start = this.top;
    const end = start + Math.ceil((length * kind.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    this.reach(end + OVERRUN_BYTES);
    this.top = end;
    this.highWater = Math.max(this.highWater, end);
    return new kind(this.buffer, start, length) as InWorkspace<View>;
  }

  /** A new array with the given values. */
  copy<View extends { set(values: ArrayLike<number>): void }>(
    kind: ArrayKind<View>,
    values: ArrayLike<number>,
  ): InWorkspace<View> {
    const view = this.scratch(kind, values.length);
    view.set(values);
    return view;
  }

  /** Makes room for this many more bytes at once. Each growth of a memory sets off a garbage collection. */
  expect(bytes: number): void {
    this.reach(Math.min(ARENA_BYTES, this.top + bytes));
  }

  /** Runs `work`, and then frees every array that it took. */
  scope<Result>(work: () => Result): Result {
    const free = this.mark();
    try {
      return work();
    } finally {
      free();
    }
  }

  /** Returns a function that frees every array that is taken from here on. */
  mark(): () => void {
    const { top } = this;
    return () => void (this.top = top);
  }

  private reach(bytes: number): void {
    if (bytes <= this.buffer.byteLength) return;
    if (bytes > ARENA_BYTES) throw new OutOfMemoryError('The problem needs more than the 4 GiB that a solve can use.');
    // Pages cost nothing until they are touched, and each growth is slow: grow generously.
    const pages = Math.min(MAX_PAGES - 1, Math.ceil((2 * bytes) / PAGE_BYTES) + 1024);
    this.memory.grow(pages - this.buffer.byteLength / PAGE_BYTES);
    this.buffer = this.memory.buffer;
  }
}
