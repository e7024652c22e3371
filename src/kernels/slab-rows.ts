// How a call of a kernel on one slab reaches a worker: as a row of numbers in shared memory.
import type { Task } from '../base/team.js';

/** A kernel's arguments for one slab, after the number of the slab's memory. */
export const ROW_LENGTH = 12;

/** The workers touch a memory in blocks of this size. */
export const BLOCK_BYTES = 2 ** 18;

export type Kernel = (...values: number[]) => number | undefined;

/** The task that calls the kernel with a given number on a row of arguments, in the memory that the row names. */
export function rowTask(rows: Float64Array, kernelsOf: (memory: number) => Kernel[]): Task {
  return (row, _, kernel) => {
    const at = ROW_LENGTH * row;
    // A WebAssembly function ignores the arguments that it does not declare.
    // prettier-ignore
    return kernelsOf(rows[at])[kernel](
      rows[at + 1], rows[at + 2], rows[at + 3], rows[at + 4], rows[at + 5], rows[at + 6],
      rows[at + 7], rows[at + 8], rows[at + 9], rows[at + 10], rows[at + 11],
    );
  };
}

/** What a worker needs to join in. The memories reach it as messages, in order. */
export interface SharedRows {
  name: string;
  rows: Float64Array;
  /** Of the blocks that workers touch in advance: the next one, their number, and how many lie in each memory. */
  untouched: Int32Array;
}
