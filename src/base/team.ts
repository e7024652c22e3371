import { Worker } from 'node:worker_threads';
import { usableCores } from './machine.js';
import { ComputationError } from './errors.js';

/** A piece of work on the range [from, to). All that it changes lies in shared memory. */
export type Task = (from: number, to: number, ...values: number[]) => number | undefined;
export type Range = readonly [from: number, to: number];

/** The most ranges in one job. */
export const MAX_RANGES = 128;
const MAX_VALUES = 16;
/** The next job usually comes sooner than a sleeping thread could wake. */
const SPINS = 60_000;
const IDLE_MS = 5;
const [JOB, UNFINISHED, FAILED, TASK, THREADS, RANGE_COUNT, VALUE_COUNT] = [0, 1, 2, 3, 4, 5, 6];

/** The job in hand, as all threads see it. */
export interface Board {
  state: Int32Array;
  values: Float64Array;
  ranges: Int32Array;
  results: Float64Array;
  /** 1 for each range that waits for a thread. */
  unclaimed: Int32Array;
  /** The number of the thread that holds this copy. */
  seat: number;
}

function waitWhile(state: Int32Array, slot: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(state, slot) !== value) return;
  Atomics.wait(state, slot, value);
}

/** Does a range, unless another thread has claimed it. The job cannot change while a thread holds one of its ranges. */
function take({ state, values, ranges, results, unclaimed }: Board, tasks: Task[], index: number): void {
  if (Atomics.compareExchange(unclaimed, index, 1, 0) !== 1) return;
  try {
    const given = values.subarray(0, state[VALUE_COUNT]);
    results[index] = tasks[state[TASK]](ranges[2 * index], ranges[2 * index + 1], ...given) ?? 0;
  } catch {
    Atomics.store(state, FAILED, 1);
  }
  if (Atomics.sub(state, UNFINISHED, 1) === 1) Atomics.notify(state, UNFINISHED);
}

/** A thread begins with the same share of every job, which its cache still holds. Then it helps the others from behind. */
function work(board: Board, tasks: Task[]): void {
  const { state, seat } = board;
  const count = Atomics.load(state, RANGE_COUNT);
  const threads = Math.max(seat + 1, Atomics.load(state, THREADS));
  const first = Math.floor((seat * count) / threads);
  const end = Math.floor(((seat + 1) * count) / threads);
  for (let index = first; index < end; index++) take(board, tasks, index);
  for (let index = first + count - 1; index >= end; index--) take(board, tasks, index % count);
}

/** Does short steps of work that is optional, until the first job comes. A step says whether it found any to do. */
export function untilFirstJob({ state }: Board, step: () => boolean): void {
  while (Atomics.load(state, JOB) === 0) if (!step()) Atomics.wait(state, JOB, 0, IDLE_MS);
}

/** The whole life of a worker. Its tasks are those of the team, in the same order. */
export function serve(board: Board, tasks: Task[]): never {
  for (;;) {
    const job = Atomics.load(board.state, JOB);
    work(board, tasks);
    waitWhile(board.state, JOB, job);
  }
}

/**
 * Threads that share short jobs with the calling one. The ranges are the caller's and their results are summed in
 * order, so nothing depends on how many threads there are, or on whether a worker has started yet.
 */
export class Team {
  private readonly workers: Worker[] = [];
  private readonly messages: unknown[] = [];
  private readonly board: Board = {
    state: new Int32Array(new SharedArrayBuffer(4 * (VALUE_COUNT + 1))),
    values: new Float64Array(new SharedArrayBuffer(8 * MAX_VALUES)),
    ranges: new Int32Array(new SharedArrayBuffer(8 * MAX_RANGES)),
    results: new Float64Array(new SharedArrayBuffer(8 * MAX_RANGES)),
    unclaimed: new Int32Array(new SharedArrayBuffer(4 * MAX_RANGES)),
    seat: 0,
  };

  /** `script` calls `serve`, and finds `{ board, shared }` in its `workerData`. */
  constructor(
    private readonly tasks: Task[],
    private readonly script: string,
    private readonly shared: unknown,
    private readonly threads = usableCores(),
  ) {}

  /** Starts workers until `wanted` threads are at work, or as many as are allowed. */
  grow(wanted: number): void {
    while (this.workers.length + 1 < Math.min(wanted, this.threads, usableCores())) {
      const board = { ...this.board, seat: this.workers.length + 1 };
      const worker = new Worker(this.script, { workerData: { board, shared: this.shared }, execArgv: [] });
      // The others do the share of a worker that cannot start.
      worker.on('error', () => undefined).unref();
      for (const message of this.messages) worker.postMessage(message);
      this.workers.push(worker);
    }
  }

  /** Posts a message to every worker, those that start later included. A task reads it with `receiveMessageOnPort`. */
  post(message: unknown): void {
    this.messages.push(message);
    for (const worker of this.workers) worker.postMessage(message);
  }

  /** Runs a task on every range, and sums what it returns. */
  run(task: Task, ranges: readonly Range[], values: number[]): number {
    let sum = 0;
    if (ranges.length < 2 || this.workers.length === 0) {
      for (const [from, to] of ranges) sum += task(from, to, ...values) ?? 0;
      return sum;
    }
    const { board } = this;
    const { state } = board;
    state[TASK] = this.tasks.indexOf(task);
    state[VALUE_COUNT] = values.length;
    board.values.set(values);
    ranges.forEach((range, index) => board.ranges.set(range, 2 * index));
    Atomics.store(state, UNFINISHED, ranges.length);
    Atomics.store(state, THREADS, this.workers.length + 1);
    Atomics.store(state, RANGE_COUNT, ranges.length);
    for (let index = 0; index < ranges.length; index++) Atomics.store(board.unclaimed, index, 1);
    Atomics.add(state, JOB, 1);
    Atomics.notify(state, JOB, ranges.length - 1);
    work(board, this.tasks);
    for (let left; (left = Atomics.load(state, UNFINISHED)) > 0;) waitWhile(state, UNFINISHED, left);
    if (Atomics.load(state, FAILED)) throw new ComputationError('A thread of the solver failed.');
    for (let index = 0; index < ranges.length; index++) sum += board.results[index];
    return sum;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }
}
