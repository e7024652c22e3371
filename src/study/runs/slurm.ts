// Slurm's own commands. No shell reads a path or an option: each is an argument of its own.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { option } from '../../base/option-names.js';
import { InputError } from '../../base/errors.js';

const DEFAULT_ARRAY_SIZE = 1001;

/** Stands for the cluster that Slurm's commands ask when none is named. */
export const LOCAL_CLUSTER = '';

/** Why a job waits that will not start until someone acts. */
const BLOCKED =
  /held|hold|SPECIAL_EXIT|NeverSatisfied|BadConstraints|Invalid(Account|QOS)|Partition(Config|(Node|Time)Limit)|PerJob(Limit)?$/i;

/** A line of the queue: one task, or a range of waiting tasks. */
export interface QueueEntry {
  /** The job and its tasks, as in 12_3 or 12_[4-9]. */
  id: string;
  state: string;
  reason: string;
  cluster: string;
}

export const isBlocked = ({ state, reason }: QueueEntry): boolean => BLOCKED.test(state) || BLOCKED.test(reason);

/** sbatch refused the array because the user or the account may not have so many jobs in the queue. */
export class SubmitLimitError extends InputError {}

async function slurm(command: string, args: string[], cwd?: string): Promise<string> {
  // A user's variables could hide jobs that are still to run, or turn a question to another cluster.
  const isKept = (name: string): boolean => command === 'sbatch' || !/^(SQUEUE_|SLURM_CLUSTERS$)/.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => isKept(name)));
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { code, stderr = '', message } = error as NodeJS.ErrnoException & { stderr?: string };
    const place = option('on', 'slurm');
    if (code === 'ENOENT')
      throw new InputError(
        `${place}: there is no command ${command} here. Start the study on a login node of the cluster.`,
      );
    throw new (isSubmitLimit(stderr) ? SubmitLimitError : InputError)(
      `${place}: ${command} failed: ${stderr.trim() || message}`,
    );
  }
}

/** Slurm has one sentence for all limits of accounts, and most versions name the limit before it. */
function isSubmitLimit(message: string): boolean {
  const limit = /\b(?:Assoc|QOS|Max)[A-Z]\w+/.exec(message)?.[0];
  return limit === undefined ? message.includes('job submit limit') : limit.includes('Submit');
}

/** The clusters that sbatch would choose among, from its options or else its variables. */
export function requestedClusters(options: string[], { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env): string[] {
  const given = options.flatMap((text) => /^(?:--clusters?[= ]|-M)(.+)$/.exec(text)?.[1] ?? []).at(-1);
  return (given ?? SBATCH_CLUSTERS ?? SLURM_CLUSTERS ?? LOCAL_CLUSTER).split(',').map((name) => name.trim());
}

const onCluster = (cluster: string): string[] => (cluster === LOCAL_CLUSTER ? [] : [`--clusters=${cluster}`]);

/** The most tasks that a cluster takes in one array. Each counts as a job, and others need room too. */
export async function arrayLimit(cluster: string): Promise<number> {
  // scontrol asks one cluster at a time.
  const config = await slurm('scontrol', [...onCluster(cluster === 'all' ? LOCAL_CLUSTER : cluster), 'show', 'config']);
  const setting = (name: string, otherwise = Infinity): number =>
    Number(new RegExp(`\\b${name}\\s*=\\s*(\\d+)`, 'i').exec(config)?.[1] ?? otherwise);
  const jobs = Math.ceil(setting('MaxJobCount') / 2);
  const limit = Math.min(setting('MaxArraySize', DEFAULT_ARRAY_SIZE), setting('max_array_tasks'), jobs);
  if (limit > 0) return limit;
  throw new InputError(`${option('on', 'slurm')}: this cluster takes no job arrays. Run the study within one job.`);
}

/** The tasks of this name that wait or run; with `states`, also those that ended in the last minutes. */
export async function queueOf(name: string, clusters: Iterable<string>, states?: 'all'): Promise<QueueEntry[]> {
  const entries: QueueEntry[] = [];
  const question = ['--noheader', '--all', `--name=${name}`, '--format=%i|%T|%r', ...(states ? ['--states=all'] : [])];
  for (const cluster of clusters) {
    const printed = await slurm('squeue', [...onCluster(cluster), ...question]);
    // With --clusters, a heading names each cluster even under --noheader.
    for (const line of printed.split('\n').filter((text) => /^\s*\d/.test(text))) {
      const [id, state = '', reason = ''] = line.trim().split('|');
      entries.push({ id, state, reason, cluster });
    }
  }
  return entries;
}

/** Runs sbatch in `folder`. Gives the job's number, and the cluster that took it if sbatch says. */
export async function submit(args: string[], folder: string): Promise<{ id: string; cluster?: string }> {
  const printed = await slurm('sbatch', args, folder);
  const [, id = printed.trim(), cluster] = /^(\d+)(?:;(\S+))?/m.exec(printed) ?? [];
  return { id, cluster };
}

/** The command that lets held tasks start. */
export function releaseCommand({ id, cluster }: QueueEntry): string {
  return ['scontrol', ...onCluster(cluster), 'release', id.split('_')[0]].join(' ');
}
