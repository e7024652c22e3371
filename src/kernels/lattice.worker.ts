import { workerData } from 'node:worker_threads';
import { type Board, type Task, serve } from '../base/team.js';
import { loadKernels } from './load.js';

const { board, shared } = workerData as { board: Board; shared: WebAssembly.Memory };
serve(board, Object.values(loadKernels<Record<string, Task>>('lattice', shared)));
