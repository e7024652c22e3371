import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type Board, type Task, serve } from '../base/team.js';
import { loadKernels } from './load.js';
import { rowTask, type SharedRows } from './slab-rows.js';

const { board, shared } = workerData as { board: Board; shared: SharedRows };
const kernels: Task[][] = [];

/** A memory is posted before any job names it. */
function kernelsOf(memory: number): Task[] {
  while (kernels.length <= memory) {
    const received = parentPort && receiveMessageOnPort(parentPort);
    if (!received) throw new Error(`Memory ${memory} has not reached this thread.`);
    kernels.push(Object.values(loadKernels<Record<string, Task>>(shared.name, received.message as WebAssembly.Memory)));
  }
  return kernels[memory];
}

serve(board, [rowTask(shared.rows, kernelsOf)]);
