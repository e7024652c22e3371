// The folder of a Slurm job array, which holds each task's runs, its log, and a mark once it has stored them all.
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../base/package.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { onFile, prepareFolder } from '../../io/disk/files.js';
import type { Job } from '../plan/plan.js';
import { LOCAL_CLUSTER, requestedClusters, submit } from './slurm.js';

const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID" >>"task-$SLURM_ARRAY_TASK_ID.log" 2>&1\n';
/** Holds the names of the clusters that may have the array, so that a later command asks those. */
const CLUSTERS_FILE = 'clusters.txt';

/** What one task of an array reads. */
export interface TaskFile {
  /** The folder of the study's runs. */
  store: string;
  jobs: Job[];
}

export interface JobArray {
  id: string;
  folder: string;
  tasks: Job[][];
  clusters: string[];
}

const taskPath = (folder: string, task: number | string, extension: string): string =>
  join(folder, `task-${task}.${extension}`);

export function readTask(folder: string, task: string): TaskFile {
  return JSON.parse(readFileSync(taskPath(folder, task, 'json'), 'utf8')) as TaskFile;
}

export function markFinished(folder: string, task: string): void {
  writeWhole(taskPath(folder, task, 'done'), [''], { sync: false });
}

export const isMarkedFinished = (folder: string, task: number): boolean => existsSync(taskPath(folder, task, 'done'));

/** The folders of the arrays that were submitted for a study. */
function arrayFolders(store: string): string[] {
  const parent = join(store, 'slurm');
  const names = existsSync(parent) ? onFile(parent, 'read it', () => readdirSync(parent)) : [];
  return names.filter((name) => name.startsWith('array-')).map((name) => join(parent, name));
}

/** The clusters to which a study was submitted before. */
export function earlierClusters(store: string): string[] {
  return arrayFolders(store).flatMap((folder) => {
    const path = join(folder, CLUSTERS_FILE);
    return existsSync(path) ? readFileSync(path, 'utf8').split(',') : [LOCAL_CLUSTER];
  });
}

/** The keys of the runs whose tasks finished after `time`, in milliseconds since 1970. */
export function finishedSince(store: string, time: number): Set<string> {
  const jobs = arrayFolders(store).flatMap((folder) =>
    readdirSync(folder).flatMap((name) => {
      const task = /^task-(\d+)\.done$/.exec(name)?.[1];
      return task !== undefined && statSync(join(folder, name)).mtimeMs > time ? readTask(folder, task).jobs : [];
    }),
  );
  return new Set(jobs.map(({ key }) => key));
}

/** Writes a folder with a file for each task, and submits them as one array. */
export async function submitArray(name: string, store: string, tasks: Job[][], options: string[]): Promise<JobArray> {
  const parent = join(store, 'slurm');
  prepareFolder(parent);
  const folder = onFile(parent, 'write there', () => mkdtempSync(join(parent, 'array-')));
  tasks.forEach((jobs, task) =>
    writeWhole(taskPath(folder, task, 'json'), [JSON.stringify({ store, jobs } satisfies TaskFile)], { sync: false }),
  );
  writeWhole(join(folder, 'task.sh'), [SCRIPT]);
  const clusters = requestedClusters(options);
  writeWhole(join(folder, CLUSTERS_FILE), [clusters.join()]);
  // Slurm adds its own notes to the log, but reads % and \ as patterns even in the working folder's name.
  const log = ['--open-mode=append', `--output=${/[%\\]/.test(realpathSync(folder)) ? '/dev/null' : 'task-%a.log'}`];
  const own = ['--parsable', `--job-name=${name}`, `--array=0-${tasks.length - 1}`, ...log];
  const command = ['task.sh', process.execPath, packageFile('dist/study-task.worker.js'), folder];
  try {
    const { id, cluster } = await submit([...options, ...own, ...command], folder);
    if (cluster === undefined) return { id, folder, tasks, clusters };
    writeWhole(join(folder, CLUSTERS_FILE), [cluster]);
    return { id, folder, tasks, clusters: [cluster] };
  } catch (error) {
    // A misspelt cluster must not be asked again. After a time-out, the controller may have taken the array all the same.
    if (!/timed? ?out/i.test(String(error))) rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

/** A sentence on a task's log, for the message about a lost run. */
export function logOf(folder: string, task: number): string {
  const path = taskPath(folder, task, 'log');
  try {
    const lines = readFileSync(path, 'utf8').trim().split('\n');
    const last = lines.findLast((line) => /error/i.test(line)) ?? lines[lines.length - 1];
    return `Its log is ${path}${last ? `: ${last.slice(0, 200)}` : ', which is empty.'}`;
  } catch {
    return 'It left no log: it was cancelled while it waited, or the nodes do not share this folder.';
  }
}
