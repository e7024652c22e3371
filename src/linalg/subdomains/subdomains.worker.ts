import { workerData } from 'node:worker_threads';
import { serve, type Board } from '../../base/team.js';
import type { DenseKernels } from '../../kernels/dense.js';
import { loadKernels } from '../../kernels/load.js';
import { substitutionTask, type SharedSubstitutions } from './together.js';

const { board, shared } = workerData as { board: Board; shared: SharedSubstitutions };
serve(board, [substitutionTask(loadKernels<DenseKernels>('dense', shared.memory), shared.substitutions)]);
