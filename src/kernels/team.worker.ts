import { workerData } from 'node:worker_threads';
import { type Board, type Task, serve } from '../base/team.js';
import { loadKernels } from './load.js';
import type { SharedKernels } from './team-workspace.js';

const { board, shared } = workerData as { board: Board; shared: SharedKernels };
serve(board, Object.values(loadKernels<Record<string, Task>>(shared.name, shared.memory)));
