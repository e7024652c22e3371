// Slurm's own commands. No shell reads a path or an option: each is an argument of its own.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../base/errors.js';
import { packageFile } from '../../base/package.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { onFile, prepareFolder } from '../../io/disk/files.js';
import type { Job } from '../plan/plan.js';

const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID" >>"task-$SLURM_ARRAY_TASK_ID.log" 2>&1\n';
const DEFAULT_ARRAY_SIZE = 1001;

/** What one task of an array reads. */
export interface TaskFile {
  /** The folder of the study's runs. */
  store: string;
  jobs: Job[];
}

export const taskPath = (batch: string, task: number | string): string => join(batch, `task-${task}.json`);

async function slurm(command: string, args: string[], cwd?: string): Promise<string> {
  // A user's SQUEUE_ variables could hide jobs that are still to run.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      throw new InputError(
        `--on slurm: there is no command ${command} here. Start the study on a login node of the cluster.`,
      );
    throw new InputError(`--on slurm: ${command} failed: ${stderr?.trim() || message}`);
  }
}

/** The most tasks that the cluster takes in one array. Each counts as a job, and others need room too. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm('scontrol', ['show', 'config']);
  const setting = (name: string, otherwise = Infinity): number =>
    Number(new RegExp(`\\b${name}\\s*=\\s*(\\d+)`, 'i').exec(config)?.[1] ?? otherwise);
  const jobs = Math.ceil(setting('MaxJobCount') / 2);
  const limit = Math.min(setting('MaxArraySize', DEFAULT_ARRAY_SIZE), setting('max_array_tasks'), jobs);
  if (limit === 0) throw new InputError('--on slurm: this cluster takes no job arrays. Run the study within one job.');
  return limit;
}

/** Whether a job of this name is waiting or running. */
export async function isQueued(name: string): Promise<boolean> {
  return (await slurm('squeue', ['--noheader', '--all', `--name=${name}`, '--format=%i'])).trim() !== '';
}

/** Writes a folder with a file for each task, and submits them as one array. Their logs go there too. */
export async function submitArray(
  name: string,
  store: string,
  tasks: Job[][],
  options: string[],
): Promise<{ id: string; batch: string }> {
  const parent = join(store, 'slurm');
  prepareFolder(parent);
  const batch = onFile(parent, 'write there', () => mkdtempSync(join(parent, 'array-')));
  tasks.forEach((jobs, task) =>
    writeWhole(taskPath(batch, task), [JSON.stringify({ store, jobs } satisfies TaskFile)], { sync: false }),
  );
  writeWhole(join(batch, 'task.sh'), [SCRIPT]);
  // Slurm adds its own notes to the log, but reads % and \ as patterns even in the working folder's name.
  const log = ['--open-mode=append', `--output=${/[%\\]/.test(realpathSync(batch)) ? '/dev/null' : 'task-%a.log'}`];
  const own = ['--parsable', `--job-name=${name}`, `--array=0-${tasks.length - 1}`, ...log];
  const command = ['task.sh', process.execPath, packageFile('dist/study-task.worker.js'), batch];
  const printed = await slurm('sbatch', [...options, ...own, ...command], batch);
  return { id: /^\d+/m.exec(printed)?.[0] ?? printed.trim(), batch };
}

/** For the cause of a lost run. */
export function logOf(batch: string, task: number): string {
  const path = join(batch, `task-${task}.log`);
  try {
    const lines = readFileSync(path, 'utf8').trim().split('\n');
    const last = lines.findLast((line) => /error/i.test(line)) ?? lines[lines.length - 1];
    return `Its log is ${path}${last ? `: ${last.slice(0, 200)}` : ', which is empty.'}`;
  } catch {
    return 'It left no log: it was cancelled while it waited, or the nodes do not share this folder.';
  }
}
