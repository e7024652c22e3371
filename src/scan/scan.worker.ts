import type { Histogram } from './histogram.js';
import type { PassTask } from './passes.js';

/** The passes are loaded on demand, since a static import would split the chunks that every command loads. */
export default async (task: PassTask): Promise<Histogram[]> => (await import('./passes.js')).runPassTask(task);
