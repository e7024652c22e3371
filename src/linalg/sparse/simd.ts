// A matrix of 3 × 3 blocks lies in a WebAssembly memory of its own while it fits there, together with its vectors. Its
// loops then run as SIMD kernels. Beyond 4 GiB the arrays are plain shared ones, and the loops those of JavaScript.
import { memo } from '../../base/memo.js';
import type { Task } from '../../base/team.js';
import { ARENA_BYTES, Arena, type ArrayKind } from '../../kernels/arena.js';
import { loadKernels } from '../../kernels/load.js';
import type { Smoother } from './loops.js';
import type { SparseMatrix } from './matrix.js';

/** The loops that have a kernel. It takes the address of each array of their arguments, in the order of `arraysOf`. */
const KERNELS = ['subtractProduct', 'sweepDown', 'finishResidual', 'sweepUp'];

/** An array takes up to this many bytes more than its entries. */
const PADDING = 64;

/** Each arena, by the buffer of its arrays, with the bytes that it has left. */
const arenas = new WeakMap<ArrayBufferLike, { arena: Arena; room: number }>();

/** A new array of zeros in shared memory. It lies in the same arena as its `neighbour`, if that has one with room. */
export function sharedBeside<View>(neighbour: ArrayBufferView, kind: ArrayKind<View>, length: number): View {
  const [home, bytes] = [arenas.get(neighbour.buffer), kind.BYTES_PER_ELEMENT * length];
  if (!home || home.room < bytes + PADDING) return new kind(new SharedArrayBuffer(bytes), 0, length);
  home.room -= bytes + PADDING;
  return home.arena.zeros(kind, length);
}

/** A new array of zeros, in an arena of its own with up to so many `spare` bytes, if it fits in one. */
export function floatsInArena(length: number, spare: number): Float64Array {
  const most = ARENA_BYTES - 2 ** 20;
  if (8 * length > most) return new Float64Array(new SharedArrayBuffer(8 * length));
  const [arena, room] = [new Arena(), Math.min(spare, most - 8 * length)];
  arena.expect(8 * length + room + 2 ** 16);
  const values = arena.zeros(Float64Array, length);
  arenas.set(values.buffer, { arena, room });
  return values;
}

/** The same matrix, with each array moved to the arena of a `neighbour` unless it lies there. */
export function matrixBeside(neighbour: ArrayBufferView, matrix: SparseMatrix): SparseMatrix {
  function moved<View extends Float64Array | Int32Array>(kind: ArrayKind<View>, array: View): View {
    if (!arenas.has(neighbour.buffer) || array.buffer === neighbour.buffer) return array;
    const copy = sharedBeside(neighbour, kind, array.length);
    copy.set(array);
    return copy;
  }
  const [starts, indices] = [matrix.starts, matrix.indices].map((array) => moved<Int32Array>(Int32Array, array));
  return { ...matrix, starts, indices, values: moved<Float64Array>(Float64Array, matrix.values) };
}

type Operand = Float64Array | SparseMatrix | Smoother;

/** Undefined for a matrix that no kernel takes. */
function arraysOf(operand: Operand): (ArrayBufferView | undefined)[] {
  if (operand instanceof Float64Array) return [operand];
  if ('matrix' in operand) return [...arraysOf(operand.matrix), operand.inverses, operand.splits];
  return operand.height * operand.width === 9 ? [operand.starts, operand.indices, operand.values] : [undefined];
}

/** How a loop runs as a kernel. Undefined unless it has one, and all its arrays lie in one arena. */
export function kernelCall(
  loop: string,
  operands: readonly unknown[],
): { memory: WebAssembly.Memory; values: number[] } | undefined {
  if (!KERNELS.includes(loop)) return undefined;
  const arrays = (operands as Operand[]).flatMap(arraysOf);
  const home = arrays[0] && arenas.get(arrays[0].buffer);
  if (!home || arrays.some((array) => array?.buffer !== arrays[0]?.buffer)) return undefined;
  return {
    memory: home.arena.memory,
    values: [KERNELS.indexOf(loop), ...arrays.map((array) => array?.byteOffset ?? 0)],
  };
}

/** The task that runs a `kernelCall`. Its memory goes by its number among the objects. */
export function kernelTask(objectOf: (number: number) => unknown): Task {
  const loaded = new Map<number, Record<string, Task>>();
  return (from, to, memory, kernel, ...addresses) =>
    memo(loaded, memory, () => loadKernels<Record<string, Task>>('sparse', objectOf(memory) as WebAssembly.Memory))[
      KERNELS[kernel]
    ](from, to, ...addresses);
}
