// A study on real Slurm, in a private cluster on loopback.
import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { timed } from '../../bench/process.js';
import { SMALL_STUDY } from '../study/studies.js';
import { skipped, type Check, type Row } from './check.js';
import { hasProgram, scratchFolder } from './programs.js';

const NAMESPACES = ['--net', '--uts', '--pid', '--mount-proc', '--fork', '--kill-child'];

export async function* slurmCluster(): AsyncIterable<Row> {
  if (!['sbatch', 'slurmctld', 'slurmd', 'munged', 'ip'].every(hasProgram))
    return yield skipped('All', 'Slurm, munge and ip');
  if (spawnSync('unshare', [...NAMESPACES, 'true']).status !== 0)
    return yield skipped('All', 'the right to make namespaces');
  using folder = scratchFolder();
  const study = ['timeout', '300', process.execPath, '--import', 'tsx', 'test/verify/slurm-study.ts', folder.path];
  const { stdout } = timed('unshare', [...NAMESPACES, 'sh', 'test/verify/slurm-cluster.sh', folder.path, ...study]);
  const { results, submissions, pending, again } = JSON.parse(stdout);
  const differs = (name: string, other = 'one') => Number(!isDeepStrictEqual(results[name], results[other]));
  const rows: [string, number, number, Check['bound']?][] = [
    ['results that differ: two workers from one', 0, differs('two')],
    ['tasks in the first array, at a limit of 4', 4, Number(/in (\d+) tasks/.exec(submissions[0])[1])],
    ['submissions, with a running task cancelled', 2, submissions.length],
    ['runs that converged all the same', SMALL_STUDY.samples, results.cancelled.runs.converged],
    ['results that differ: that from one worker', 0, differs('cancelled')],
    ['runs pending after --detach', 1, pending, 'at least'],
    ['further submissions while gathering them', 0, again],
    ['results that differ: those from one worker', 0, differs('detached')],
    ['results that differ: those of a held array, released as the message says', 0, differs('released')],
    [
      "results that differ: a scan's blocks on the cluster, from those solved here",
      0,
      differs('blocks', 'localBlocks'),
    ],
  ];
  for (const [quantity, expected, ours, bound] of rows)
    yield { kind: 'consistency', source: 'Slurm on loopback', quantity, expected, ours, bound, tolerance: 0 };
}
