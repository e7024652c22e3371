import type { RunRequest } from './run.js';

/** The collector does not count a solver's shared memory, so that of finished runs would pile up. */
const COLLECT_ABOVE_BYTES = 300 * 2 ** 20;

export default async function run(request: RunRequest): Promise<void> {
  await (await import('./run.js')).runJob(request);
  if (process.memoryUsage.rss() > COLLECT_ABOVE_BYTES) globalThis.gc?.();
}
