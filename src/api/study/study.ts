import { join, resolve } from 'node:path';
import * as z from 'zod/mini';
import { usableCores } from '../../base/machine.js';
import { countdown, type ProgressListener } from '../../base/progress.js';
import { inCache, prepareInCache } from '../../io/disk/cache.js';
import { contentKey } from '../../io/disk/keys.js';
import { count, expecting, errorAt, flag, keys, listener, oneOf, validate } from '../../io/schema.js';
import type { StudyResult } from '../../study/results/result.js';
import { blockGridsOf } from '../../study/results/block-grid.js';
import { gather } from '../../study/results/gather.js';
import { checkOutputs } from '../../study/results/outputs.js';
import { jobsOf, planStudy, type Job, type Plan } from '../../study/plan/plan.js';
import { readStudy, type Study } from '../../study/plan/read.js';
import type { StudyDescription } from '../../study/plan/schema.js';
import { RunStore } from '../../study/runs/store.js';
import { RUN_OPTIONS } from '../options.js';
import { runInPool } from './pool.js';
import { runOnSlurm, type SlurmOptions } from './slurm.js';
import { shellWord } from '../../io/text/shell.js';

export interface StudyOptions extends SlurmOptions {
  /** A folder for the runs, `result.json`, `table.csv` and `report.html`. Without one, the cache keeps the runs. */
  out?: string;
  /** Where the runs go; "local" by default. */
  on?: 'local' | 'slurm';
  /** The most cores to use on this machine. */
  threads?: number;
  /** The most runs at a time on this machine; by default one a core. */
  workers?: number;
  /** Run again what has failed before. */
  retry?: boolean;
  /** Check the study and count its runs, but start none. */
  dryRun?: boolean;
  /** Gets the count of finished runs. */
  onProgress?: ProgressListener;
  /** Gets a sentence on how many runs there are, and one on each submission. */
  onNotice?: (text: string) => void;
}

const option = expecting('an option of sbatch with its value, such as --time=30');
const studyOptions = keys({
  ...RUN_OPTIONS,
  on: z.optional(oneOf('place', ['local', 'slurm'])),
  workers: z.optional(count),
  retry: z.optional(flag),
  dryRun: z.optional(flag),
  detach: z.optional(flag),
  tasks: z.optional(count),
  sbatch: z.optional(z.array(z.string(option).check(z.regex(/^--?\w/, option)), expecting('a list of options'))),
  onNotice: z.optional(listener),
});

function checkOptions(options: StudyOptions): void {
  validate(studyOptions, options, 'options');
  const isSlurm = options.on === 'slurm';
  const others = isSlurm ? (['threads', 'workers'] as const) : (['detach', 'tasks', 'sbatch'] as const);
  const stray = others.find((key) => options[key]);
  const hint = isSlurm ? 'is for this machine. On Slurm, give --sbatch=--cpus-per-task=N' : 'needs --on slurm';
  if (stray) throw errorAt('options', [stray], hint);
}

/** Where the runs go; and beside a folder `out`, where those lie that the study has finished without it. */
function storesOf({ file }: Study, out?: string): { store: RunStore; cache?: RunStore } {
  const place = join('studies', contentKey([resolve(file ?? '.')]).slice(0, 16));
  if (out === undefined) return { store: new RunStore(prepareInCache(place, ', or give --out')) };
  const folder = inCache(place);
  return { store: new RunStore(resolve(out)), cache: folder === undefined ? undefined : new RunStore(folder) };
}

/** The jobs that are still to run. Those that the study finished without `out` are copied from the cache. */
function missingJobs(jobs: Job[], store: RunStore, cache?: RunStore, retry = false): Job[] {
  return jobs.filter(({ key }) => {
    const own = store.read(key);
    const stored = own ?? cache?.read(key);
    if (stored?.failure && retry) store.remove(key);
    else if (stored && !own) store.write(key, stored);
    return !stored || (stored.failure && retry);
  });
}

/** Tells the progress. A misspelt output stops the study at its first result. */
function follower({ study }: Plan, store: RunStore, total: number, onProgress?: ProgressListener): (job: Job) => void {
  const secondsAfter = countdown(total);
  let [done, isChecked] = [0, false];
  return ({ key }) => {
    const stored = isChecked ? undefined : store.read(key);
    if (stored?.result) {
      checkOutputs(stored, study);
      isChecked = true;
    }
    done++;
    onProgress?.({ stage: `${done} of ${total} runs done`, secondsLeft: secondsAfter(done) });
  };
}

/**
 * Runs a cell or a case for many values of its inputs, and gives a table of the outputs, with statistics where inputs
 * are random. `source` is the path of a study file, or what such a file holds. Each run is stored as it ends, and none
 * that is stored is run again. Check `converged` in the result.
 */
export async function runStudy(source: string | StudyDescription, options: StudyOptions = {}): Promise<StudyResult> {
  checkOptions(options);
  const { out, threads = usableCores(), workers = threads, onProgress, onNotice = () => undefined } = options;
  const plan = await planStudy(await readStudy(source));
  const { store, cache } = storesOf(plan.study, out);
  store.prepare();

  const jobs = jobsOf(plan);
  const missing = missingJobs(jobs, store, cache, options.retry && !options.dryRun);
  const stored = jobs.length - missing.length;
  onNotice(
    `${jobs.length} run${jobs.length > 1 ? 's' : ''}${stored > 0 ? `, of which ${stored} stored already` : ''}.`,
  );
  let lost = new Map<string, string>();
  if (missing.length > 0 && !options.dryRun) {
    const onDone = follower(plan, store, missing.length, onProgress);
    lost = await (options.on === 'slurm'
      ? runOnSlurm(missing, store, { ...options, onDone, onNotice })
      : runInPool(missing, { store: store.folder, workers: Math.min(workers, threads), threads, onDone }));
  }

  const result = gather(plan, store, lost);
  if (result.runs.pending > 0) return result;
  const grids = out === undefined ? [] : blockGridsOf(plan, store);
  if (plan.study.description.subvolumes?.cover && grids.length < plan.groups.length) {
    const hint = out === undefined ? 'Give the command again with --out' : 'Each block needs a result, which some lack';
    result.warnings.push(`${grids.length > 0 ? 'Not every' : 'No'} grid of blocks is written. ${hint}.`);
  }
  if (out !== undefined) {
    onProgress?.({ stage: 'writing the table and the report' });
    await (await import('./output.js')).saveStudy(out, result, plan.study, grids);
    for (const { file } of grids) onNotice(`To join the blocks: interstice upscale ${shellWord(join(out, file))}`);
  }
  return result;
}
