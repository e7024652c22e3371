import { readFileSync, realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ComputationError, InputError } from '../../base/errors.js';
import { contentKey } from '../../io/disk/keys.js';
import type { Job } from '../../study/plan/plan.js';
import { arrayLimit, isQueued, logOf, submitArray, taskPath, type TaskFile } from '../../study/runs/slurm.js';
import type { RunStore } from '../../study/runs/store.js';
import { upTo } from '../../study/sampling/combinations.js';
import { runInPool } from './pool.js';

export interface SlurmOptions {
  /** Submit what is missing and return at once. The same call later gathers the results. */
  detach?: boolean;
  /** The most tasks in an array; by default the cluster's limit. */
  tasks?: number;
  /** Options for sbatch, such as "--partition=short". */
  sbatch?: string[];
}

interface Listeners {
  onDone(job: Job): void;
  onNotice(text: string): void;
}

/** The wait between two questions to Slurm grows from the first to the second, in seconds. */
const [SHORTEST_WAIT, LONGEST_WAIT] = [0.2, 30];
/** A controller may be busy or restarting for a while. */
const MOST_UNANSWERED = 20;
/** Submissions in a row that bring no result, before the rest is given up. */
const MOST_FRUITLESS = 2;

async function waitForQueue(name: string, collect: () => void): Promise<void> {
  let unanswered = 0;
  for (let wait = SHORTEST_WAIT; ; wait = Math.min(1.2 * wait, LONGEST_WAIT)) {
    await sleep(1000 * wait);
    const isWaiting = await isQueued(name).then(
      (answer) => ((unanswered = 0), answer),
      (error: Error) => {
        if (++unanswered < MOST_UNANSWERED) return true;
        throw new InputError(`${error.message}\nThe jobs go on. Give the same command again to gather them.`);
      },
    );
    collect();
    if (!isWaiting) return;
  }
}

/**
 * Submits the jobs as an array, waits, and submits again what was lost. The array is named after the study's folder,
 * so a later call finds it and waits for it. Gives, by key, why each run that is not stored was given up.
 */
export async function runOnSlurm(
  jobs: Job[],
  store: RunStore,
  options: SlurmOptions & Listeners,
): Promise<Map<string, string>> {
  const { detach, tasks: most = Infinity, sbatch = [], onDone, onNotice } = options;
  const name = `interstice-${contentKey([realpathSync(store.folder)]).slice(0, 12)}`;
  const limit = Math.min(most, await arrayLimit());
  const missing = new Set(jobs);
  function collect(): void {
    for (const job of missing) if (store.read(job.key) && missing.delete(job)) onDone(job);
  }

  if (await isQueued(name)) {
    onNotice(`Slurm still has the job ${name} of this study.`);
    if (detach) return new Map();
    await waitForQueue(name, collect);
  }
  collect();
  for (let fruitless = 0; missing.size > 0;) {
    const waiting = [...missing];
    // Dealt in turn, as neighbours in a sweep take about as long.
    const count = Math.min(limit, waiting.length);
    const tasks = upTo(count).map((task) => waiting.filter((_, k) => k % count === task));
    const { id, batch } = await submitArray(name, store.folder, tasks, sbatch);
    onNotice(`Submitted ${waiting.length} runs in ${count} tasks, as Slurm job ${id} (${name}).`);
    if (detach) break;
    await waitForQueue(name, collect);
    fruitless = missing.size < waiting.length ? 0 : fruitless + 1;
    if (fruitless === MOST_FRUITLESS) {
      const causes = tasks.map((_, task) => `its Slurm task ended twice without it. ${logOf(batch, task)}`);
      return new Map(waiting.map(({ key }, k) => [key, causes[k % count]]));
    }
  }
  return new Map();
}

/** The work of one task, on a node. */
export async function runTask(batch: string, task: string): Promise<void> {
  const { store, jobs } = JSON.parse(readFileSync(taskPath(batch, task), 'utf8')) as TaskFile;
  const threads = Number(process.env.SLURM_CPUS_PER_TASK) || 1;
  const [cause] = (await runInPool(jobs, { store, workers: 1, threads })).values();
  if (cause) throw new ComputationError(`A run was lost: ${cause}`);
}
