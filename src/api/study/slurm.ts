import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ComputationError, InputError } from '../../base/errors.js';
import { contentKey } from '../../io/disk/keys.js';
import type { Job } from '../../study/plan/plan.js';
import {
  earlierClusters,
  finishedSince,
  isMarkedFinished,
  logOf,
  markFinished,
  readTask,
  submitArray,
  type JobArray,
} from '../../study/runs/job-array.js';
import {
  arrayLimit,
  isBlocked,
  queueOf,
  releaseCommand,
  requestedClusters,
  SubmitLimitError,
  type QueueEntry,
} from '../../study/runs/slurm.js';
import type { RunStore } from '../../study/runs/store.js';
import { upTo } from '../../base/combinations.js';
import { runInPool } from './pool.js';

export interface SlurmOptions {
  /** Submit what is missing and return at once. The same call later gathers the results. */
  detach?: boolean;
  /** The most tasks in an array; by default the cluster's limit. */
  tasks?: number;
  /** Options for sbatch, such as "--partition=short". */
  sbatch?: string[];
}

interface RunOptions extends SlurmOptions {
  /** Whether stored runs may just have been removed, to be run again. */
  retry?: boolean;
  onDone(job: Job): void;
  onNotice(text: string): void;
}

/** The wait between two questions to Slurm grows from the first to the second, in seconds. */
const [SHORTEST_WAIT, LONGEST_WAIT] = [0.2, 30];
/** A controller may be busy or restarting for a while. */
const MOST_UNANSWERED = 20;
/** Answers in a row in which no task can start, before the wait is given up. A prolog may hold a job for a moment. */
const MOST_BLOCKED = 8;
/** Submissions in a row that bring no result, before the rest is given up. */
const MOST_FRUITLESS = 2;
/** By default, NFS may hide a file that another machine wrote for 60 s. */
const HIDDEN_MILLISECONDS = 65_000;

function blockedText(entry: QueueEntry): string {
  const cause = `Slurm will not start the job ${entry.id} as it stands (${entry.reason || entry.state})`;
  const hint = /held|hold|special/i.test(entry.reason + entry.state)
    ? `Let it go with "${releaseCommand(entry)}"`
    : 'Change its request with scontrol, or end it with scancel';
  return `${cause}. ${hint}, then give the same command again.`;
}

/** The runs of one study that Slurm is still to deliver. */
class SlurmStudy {
  readonly missing: Set<Job>;
  /** The arrays are named after the study's folder, so that a later command finds them. */
  private readonly name: string;
  private readonly clusters: Set<string>;
  private readonly told = new Set<string>();
  private taskLimit: number;

  constructor(
    jobs: Job[],
    private readonly store: RunStore,
    private readonly options: RunOptions,
  ) {
    this.missing = new Set(jobs);
    this.name = `interstice-${contentKey([realpathSync(store.folder)]).slice(0, 12)}`;
    this.clusters = new Set([...requestedClusters(options.sbatch ?? []), ...earlierClusters(store.folder)]);
    this.taskLimit = options.tasks ?? Infinity;
  }

  async readLimits(): Promise<void> {
    for (const cluster of requestedClusters(this.options.sbatch ?? []))
      this.taskLimit = Math.min(this.taskLimit, await arrayLimit(cluster));
  }

  /** Takes over from an earlier command. False if its array is still queued, and this one is not to wait. */
  async resume(): Promise<boolean> {
    const { detach, retry, onNotice } = this.options;
    const queue = await queueOf(this.name, this.clusters);
    if (queue.length > 0) {
      onNotice(`Slurm still has the job ${this.name} of this study.`);
      if (detach) {
        queue.filter(isBlocked).forEach((entry) => onNotice(blockedText(entry)));
        return false;
      }
      await this.waitForQueue();
    }
    this.collect();
    if (retry || this.missing.size === 0) return true;
    const finished = finishedSince(this.store.folder, Date.now() - HIDDEN_MILLISECONDS);
    await this.waitForFiles(() => [...this.missing].some(({ key }) => finished.has(key)));
    return true;
  }

  /** Halves the number of tasks for as long as Slurm says that the user may not queue so many. */
  async submit(): Promise<JobArray> {
    const { sbatch = [], onNotice } = this.options;
    const jobs = [...this.missing];
    for (;;) {
      // Dealt in turn, as neighbours in a sweep take about as long.
      const count = Math.min(this.taskLimit, jobs.length);
      const tasks = upTo(count).map((task) => jobs.filter((_, k) => k % count === task));
      try {
        const array = await submitArray(this.name, this.store.folder, tasks, sbatch);
        for (const cluster of array.clusters) this.clusters.add(cluster);
        onNotice(`Submitted ${jobs.length} runs in ${count} tasks, as Slurm job ${array.id} (${this.name}).`);
        return array;
      } catch (error) {
        if (!(error instanceof SubmitLimitError)) throw error;
        if (count === 1)
          throw new InputError(`${error.message}\nIt takes not even one task. Let other jobs of yours end first.`);
        this.tellOnce('Slurm limits the jobs that you may queue, so the runs go into fewer tasks.');
        this.taskLimit = Math.ceil(count / 2);
      }
    }
  }

  async waitForQueue(): Promise<void> {
    let [unanswered, blocked] = [0, 0];
    for (let wait = SHORTEST_WAIT; ; wait = Math.min(1.2 * wait, LONGEST_WAIT)) {
      await sleep(1000 * wait);
      const queue = await queueOf(this.name, this.clusters).catch((error: Error) => {
        if (++unanswered < MOST_UNANSWERED) return undefined;
        throw new InputError(`${error.message}\nThe jobs go on. Give the same command again to gather them.`);
      });
      this.collect();
      if (!queue) continue;
      if (queue.length === 0) return;
      unanswered = 0;
      blocked = queue.every(isBlocked) ? blocked + 1 : 0;
      if (blocked === MOST_BLOCKED) throw new InputError(blockedText(queue[0]));
      for (const { state, reason } of queue) {
        if (state === 'PENDING' && !/^(None|Resources|Priority|)$/.test(reason))
          this.tellOnce(`Some tasks wait in Slurm's queue, for the reason ${reason}.`);
      }
    }
  }

  /** Waits for the runs of each task that finished, by its own mark or by Slurm's word, or of which NFS hides both. */
  async waitForHiddenRuns({ id, folder, tasks }: JobArray): Promise<void> {
    if (this.missing.size === 0) return;
    const ended = await queueOf(this.name, this.clusters, 'all').catch(() => []);
    const states = new Map(ended.map((entry) => [entry.id, entry.state]));
    const mayBeHidden = this.store.isOnNetwork();
    const hasFinished = (task: number): boolean => {
      const state = states.get(`${id}_${task}`);
      // Tasks that were cancelled while they waited are listed as one range.
      const isUnknown = state === undefined && !ended.some((entry) => entry.id.startsWith(`${id}_[`));
      return state === 'COMPLETED' || isMarkedFinished(folder, task) || (isUnknown && mayBeHidden);
    };
    await this.waitForFiles(() =>
      tasks.some((jobs, task) => jobs.some((job) => this.missing.has(job)) && hasFinished(task)),
    );
  }

  private async waitForFiles(areExpected: () => boolean): Promise<void> {
    const deadline = Date.now() + HIDDEN_MILLISECONDS;
    for (let wait = SHORTEST_WAIT; areExpected() && Date.now() < deadline; wait *= 1.2) {
      this.tellOnce('Waiting up to a minute for the files of finished runs to show on this machine.');
      await sleep(1000 * wait);
      this.collect();
    }
  }

  private collect(): void {
    this.store.refresh();
    for (const job of this.missing) if (this.store.read(job.key) && this.missing.delete(job)) this.options.onDone(job);
  }

  private tellOnce(text: string): void {
    if (!this.told.has(text)) this.options.onNotice(text);
    this.told.add(text);
  }
}

/**
 * Submits the jobs as an array, waits, and submits again what was lost. Gives, by key, why each run that is not stored
 * was given up.
 */
export async function runOnSlurm(jobs: Job[], store: RunStore, options: RunOptions): Promise<Map<string, string>> {
  const study = new SlurmStudy(jobs, store, options);
  await study.readLimits();
  if (!(await study.resume())) return new Map();
  for (let fruitless = 0; study.missing.size > 0;) {
    const before = study.missing.size;
    const array = await study.submit();
    if (options.detach) break;
    await study.waitForQueue();
    await study.waitForHiddenRuns(array);
    fruitless = study.missing.size < before ? 0 : fruitless + 1;
    if (fruitless < MOST_FRUITLESS) continue;
    return new Map(
      array.tasks.flatMap((lost, task) => {
        const cause = `its Slurm task ended twice without it. ${logOf(array.folder, task)}`;
        return lost.map(({ key }) => [key, cause] as const);
      }),
    );
  }
  return new Map();
}

/** The work of one task, on a node. */
export async function runTask(folder: string, task: string): Promise<void> {
  const { store, jobs } = readTask(folder, task);
  const threads = Number(process.env.SLURM_CPUS_PER_TASK) || 1;
  const [cause] = (await runInPool(jobs, { store, workers: 1, threads })).values();
  if (cause) throw new ComputationError(`A run was lost: ${cause}`);
  markFinished(folder, task);
}
