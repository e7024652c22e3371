// Slurm's commands are shell scripts here, and the tasks are played by the test. `npm run verify -- slurm` has a real one.
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { runOnSlurm } from '../../src/api/study/slurm.js';
import type { Job } from '../../src/study/plan/plan.js';
import { markFinished } from '../../src/study/runs/job-array.js';
import { requestedClusters } from '../../src/study/runs/slurm.js';
import { RunStore } from '../../src/study/runs/store.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const JOBS = ['a', 'b', 'c', 'd', 'e', 'f'].map((key) => ({ key }) as Job);
afterEach(() => vi.unstubAllEnvs());

/** Each command notes its arguments, and then runs its script. */
function cluster(name: string, scripts: Record<string, string>) {
  const log = save(`${name}/calls`, '');
  for (const [command, body] of Object.entries({ scontrol: ':', squeue: ':', sbatch: 'echo 7', ...scripts }))
    chmodSync(save(`${name}/bin/${command}`, `#!/bin/sh\necho "${command} $*" >> '${log}'\n${body}\n`), 0o755);
  vi.stubEnv('PATH', `${save(`${name}/bin`)}:${process.env.PATH}`);
  const store = new RunStore(save(`${name}/store`));
  store.prepare();
  const notices: string[] = [];
  return {
    store,
    notices,
    calls: (command: string) =>
      readFileSync(log, 'utf8')
        .split('\n')
        .filter((line) => line.startsWith(command)),
    arrays: () => readdirSync(join(store.folder, 'slurm')).map((array) => join(store.folder, 'slurm', array)),
    storeRuns: () => JOBS.forEach(({ key }) => store.write(key, { seconds: 0 })),
    run: (options = {}) =>
      runOnSlurm(JOBS, store, { onDone: () => undefined, onNotice: (text) => notices.push(text), ...options }),
  };
}

test("the clusters come from sbatch's options before its variables", () => {
  const env = { SBATCH_CLUSTERS: 'a,b', SLURM_CLUSTERS: 'c' };
  expect(requestedClusters(['--cluster-constraint=x'], env)).toEqual(['a', 'b']);
  expect(requestedClusters([], { SLURM_CLUSTERS: 'c' })).toEqual(['c']);
  for (const text of ['--clusters=far', '--cluster=far', '-Mfar'])
    expect(requestedClusters([text], env)).toEqual(['far']);
});

test('an array on another cluster is found there, also by a command that does not name it', async () => {
  const mark = save('far.queued');
  const { run, calls } = cluster('far', {
    sbatch: `: > '${mark}'; echo '7;far'`,
    squeue: `case $1 in --clusters=far) echo 'CLUSTER: far'; [ ! -e '${mark}' ] || echo '7_0|RUNNING|None';; esac`,
  });
  vi.stubEnv('SBATCH_CLUSTERS', 'far');
  await run({ detach: true });
  await run({ detach: true });
  vi.stubEnv('SBATCH_CLUSTERS', undefined);
  await run({ detach: true });
  expect(existsSync(mark)).toBe(true);
  expect(calls('sbatch')).toHaveLength(1);
  expect(calls('scontrol')[0]).toBe('scontrol --clusters=far show config');
});

const POLICY = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
const refusing = (limit: string, accepted: string) =>
  `case "$*" in *--array=0-${accepted}\\ *) echo 7;; *) echo "sbatch: error: ${limit} ${POLICY}" >&2; exit 1;; esac`;

test('an array shrinks to the jobs that a user may queue', async () => {
  const { run, notices, arrays } = cluster('limit', { sbatch: refusing('AssocMaxSubmitJobLimit', '[01]') });
  await run({ detach: true });
  expect(notices.at(-1)).toMatch('Submitted 6 runs in 2 tasks');
  expect(arrays()).toHaveLength(1);
  const full = cluster('full', { sbatch: refusing('QOSMaxSubmitJobPerUserLimit', 'x') });
  await expect(full.run()).rejects.toThrow('not even one task');
  const slow = cluster('slow', { sbatch: refusing('QOSMaxWallDurationPerJobLimit', 'x') });
  await expect(slow.run()).rejects.toThrow('WallDuration');
  expect(slow.calls('sbatch')).toHaveLength(1);
});

test('a held job ends the wait, with the command that releases it', { tags: ['slow'] }, async () => {
  const { run, notices } = cluster('held', { squeue: "echo '7_[0-5]|PENDING|JobHeldAdmin'" });
  await run({ detach: true });
  expect(notices.at(-1)).toMatch('JobHeldAdmin');
  await expect(run()).rejects.toThrow(/JobHeldAdmin.*scontrol release 7"/);
});

test.each(['Slurm', 'its mark', 'its mark, to a later command'])(
  'runs that show late are not submitted again, if a task has finished by %s',
  async (evidence) => {
    const squeue = evidence === 'Slurm' ? `case "$*" in *--states=all) echo '7_0|COMPLETED|None';; esac` : ':';
    const { run, calls, arrays, storeRuns } = cluster(evidence, { squeue });
    function onNotice(text: string) {
      if (text.startsWith('Submitted') && evidence !== 'Slurm') markFinished(arrays()[0], '0');
      if (text.startsWith('Waiting')) setTimeout(storeRuns, 300);
    }
    if (evidence.endsWith('command')) await run({ tasks: 1, detach: true, onNotice });
    expect(await run({ tasks: 1, onNotice })).toEqual(new Map());
    expect(calls('sbatch')).toHaveLength(1);
  },
);
