import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type Board, type Task, serve, untilFirstJob } from '../base/team.js';
import { loadKernels } from './load.js';
import { BLOCK_BYTES, rowTask, type SharedRows } from './slab-rows.js';

const PAGE_BYTES = 4096;

const { board, shared } = workerData as { board: Board; shared: SharedRows };
const memories: WebAssembly.Memory[] = [];
const kernels: Task[][] = [];

/** A memory is posted before any job names it. */
function kernelsOf(memory: number): Task[] {
  while (kernels.length <= memory) {
    const received = parentPort && receiveMessageOnPort(parentPort);
    if (!received) throw new Error(`Memory ${memory} has not reached this thread.`);
    memories.push(received.message as WebAssembly.Memory);
    kernels.push(Object.values(loadKernels<Record<string, Task>>(shared.name, memories[kernels.length])));
  }
  return kernels[memory];
}

/** Makes the system supply a few more pages. An atomic write of the same value cannot disturb another thread. */
function touchPages(): boolean {
  const { untouched } = shared;
  const blocks = Atomics.load(untouched, 1);
  if (Atomics.load(untouched, 0) >= blocks) return false;
  const block = Atomics.add(untouched, 0, 1);
  if (block >= blocks) return false;
  const memory = Math.floor(block / untouched[2]);
  kernelsOf(memory);
  const bytes = new Uint8Array(memories[memory].buffer).subarray(BLOCK_BYTES * (block % untouched[2]));
  for (let at = 0; at < Math.min(BLOCK_BYTES, bytes.length); at += PAGE_BYTES) Atomics.or(bytes, at, 0);
  return true;
}

untilFirstJob(board, touchPages);
serve(board, [rowTask(shared.rows, kernelsOf)]);
