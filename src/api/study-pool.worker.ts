import type { RunRequest } from './study-run.js';

export default async function run(request: RunRequest): Promise<void> {
  await (await import('./study-run.js')).runJob(request);
}
