import { Tinypool } from 'tinypool';
import { InputError } from '../../base/errors.js';
import { guarded } from '../../base/interruption.js';
import { neededNodeOptions } from '../../base/machine.js';
import { packageFile } from '../../base/package.js';
import { cacheFolder } from '../../io/disk/cache.js';
import type { Job } from '../../study/plan/plan.js';
import type { RunRequest } from './run.js';

export interface PoolOptions {
  store: string;
  /** Runs at a time, and the cores of all of them together. */
  workers: number;
  threads: number;
  /** Called as each run is stored or lost. If it throws, the pool stops. */
  onDone?: (job: Job) => void;
}

const TRIES = 2;
const DIED = 'its process died twice, perhaps for lack of memory. Lower --workers, or take a smaller problem.';

/**
 * Workers are processes, so that a run that exhausts memory takes no other with it. Gives, by key, why each run that
 * is not stored was lost.
 */
export async function runInPool(
  jobs: Job[],
  { store, workers, threads, onDone }: PoolOptions,
): Promise<Map<string, string>> {
  const size = Math.min(workers, jobs.length);
  const pool = new Tinypool({
    filename: packageFile('dist/study-pool.worker.js'),
    runtime: 'child_process',
    minThreads: size,
    maxThreads: size,
    // A worker changes its working folder.
    env: { ...process.env, INTERSTICE_CACHE: cacheFolder() } as Record<string, string>,
    execArgv: ['--expose-gc', '--no-warnings', ...neededNodeOptions()],
  });
  // A worker that dies while idle is replaced.
  pool.on('error', () => undefined);
  const lost = new Map<string, string>();

  async function run(job: Job, tries: number): Promise<void> {
    try {
      await pool.run({ job, store, threads: Math.max(1, Math.floor(threads / size)) } satisfies RunRequest);
    } catch (error) {
      const { name, message } = error as Error;
      // A worker stores every failure of a run itself. This one says that it cannot store.
      if (name === 'InputError') throw new InputError(message);
      if (isStopped) return;
      if (tries > 1) return run(job, tries - 1);
      lost.set(job.key, /exited|EPIPE|closed/i.test(message) ? DIED : message);
    }
  }

  let isStopped = false;
  const waiting = jobs.values();
  async function work(): Promise<void> {
    for (const job of waiting) {
      await run(job, TRIES);
      if (isStopped) return;
      onDone?.(job);
    }
  }

  async function workAll(): Promise<void> {
    try {
      await Promise.all(Array.from({ length: size }, work));
    } finally {
      isStopped = true;
      await pool.destroy();
    }
  }

  // A signal may reach this process alone. Each worker is sent its own before `terminate` returns.
  await guarded(workAll, () => pool.threads.forEach((worker) => void worker.terminate()));
  return lost;
}
