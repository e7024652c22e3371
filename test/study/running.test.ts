import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { scratchFiles } from '../images/volume.js';
import { AWKWARD_FOLDER, SMALL_STUDY } from './studies.js';

const save = scratchFiles();
const file = save(`${AWKWARD_FOLDER}/study.json`, JSON.stringify(SMALL_STUDY));

/** Slurm's commands, for arrays of up to two tasks. `sbatch` runs each task at once, unless $LOST names it. */
const MOCKS = {
  scontrol: 'echo "MaxArraySize            = 2"',
  squeue: '[ -z "$QUEUED" ] || echo 1_0',
  sbatch: `while :; do case $1 in --array=*) last=\${1#*0-};; --*) ;; *) break;; esac; shift; done
echo "$last" >> "$CALLS"
for task in $(seq 0 "$last"); do
  case " $LOST " in *" $(wc -l < "$CALLS"):$task "*) ;; *) SLURM_ARRAY_TASK_ID=$task sh "$@";; esac
done
echo 1`,
};
for (const [name, body] of Object.entries(MOCKS)) chmodSync(save(`bin/${name}`, `#!/bin/sh\n${body}\n`), 0o755);

/** Each `place` has a cache of its own, which keeps its runs. */
const cacheOf = (place) => save(`${AWKWARD_FOLDER}/${place}`);
const environment = (place) => ({
  ...process.env,
  INTERSTICE_CACHE: cacheOf(place),
  PATH: `${save('bin')}:${process.env.PATH}`,
  CALLS: save(`${place}.calls`),
});

function study(place, args, more = {}) {
  const env = { ...environment(place), ...more };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', 'study', file, '--json', ...args], {
    env,
    encoding: 'utf8',
  });
  return { status, stderr, result: stdout && JSON.parse(stdout) };
}

function storedRuns(place) {
  const names = existsSync(cacheOf(place)) ? readdirSync(cacheOf(place), { recursive: true }) : [];
  return names.filter((name) => /runs\/\w+\.json$/.test(name)).map((name) => join(cacheOf(place), name));
}

let expected;
beforeAll(() => {
  expected = study('one', ['--threads', '1']).result;
});

test('two workers give the numbers of one', { tags: ['slow'] }, () => {
  for (const { inputs, outputs } of expected.rows)
    expect(outputs.porosity).toBeCloseTo(1 - Math.PI * inputs['solids.0.radius'] ** 2, 9);
  expect(study('two', ['--threads', '2']).result).toEqual(expected);
});

test('a killed study resumes with nothing lost or repeated', { tags: ['slow'] }, async () => {
  const child = spawn(process.execPath, ['dist/cli.js', 'study', file, '--threads', '1'], {
    env: environment('killed'),
    detached: true,
  });
  while (storedRuns('killed').length < 2) await sleep(2);
  process.kill(-child.pid, 'SIGKILL');
  await once(child, 'exit');
  const kept = storedRuns('killed');
  const stamps = () => kept.map((path) => statSync(path, { bigint: true }).mtimeNs);
  const before = stamps();
  expect(kept.length).toBeLessThan(SMALL_STUDY.samples);

  const { result, stderr } = study('killed', ['--threads', '1']);
  expect(stderr).toMatch(`8 runs, of which ${kept.length} stored already.`);
  expect(result).toEqual(expected);
  expect(stamps()).toEqual(before);

  truncateSync(kept[0], 100);
  writeFileSync(kept[1], readFileSync(kept[1], 'utf8').replace('"porosity":0.', '"porosity":1.'));
  expect(study('killed', []).result).toEqual(expected);
});

test('Ctrl-C ends the workers too, even if they do not get it, and stores no failure', async () => {
  const mark = save('worker.pid');
  const sleeper = `if (process.send) process.chdir = () => {
    require('fs').writeFileSync(${JSON.stringify(mark)}, String(process.pid));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
  };`;
  const env = { ...environment('stopped'), NODE_OPTIONS: `--require ${save('sleeper.cjs', sleeper)}` };
  const child = spawn(process.execPath, ['dist/cli.js', 'study', file, '--threads', '1'], { env });
  const worker = () => (existsSync(mark) ? readFileSync(mark, 'utf8') : '');
  while (!worker()) await sleep(10);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  // An orphan that has ended stays listed, as Z, until it is collected.
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', worker()], { encoding: 'utf8' }).stdout.trim();
  await expect.poll(state, { timeout: 20_000 }).toMatch(/^(Z.*)?$/);
  expect(storedRuns('stopped')).toEqual([]);
});

test('a worker that dies is replaced', { tags: ['slow'] }, () => {
  const mark = JSON.stringify(save('has-died'));
  const killer = `const fs = require('fs');
    if (process.send && !fs.existsSync(${mark})) process.chdir = () => { fs.writeFileSync(${mark}, ''); process.exit(9); };`;
  const env = { NODE_OPTIONS: `--require ${save('killer.cjs', killer)}` };
  expect(study('dying', ['--threads', '1'], env).result).toEqual(expected);
  expect(existsSync(save('has-died'))).toBe(true);
});

test('Slurm gets batches within its limit, and a lost task again', { tags: ['slow'] }, () => {
  const { result, stderr } = study('slurm', ['--on', 'slurm'], { LOST: '1:1' });
  expect(stderr).toMatch(/Submitted 8 runs in 2 tasks.*\nSubmitted 4 runs in 2 tasks/);
  expect(result).toEqual(expected);
});

test('runs that Slurm keeps losing are failed, and submitted again next time', { tags: ['slow'] }, () => {
  const { status, result } = study('losing', ['--on', 'slurm', '--tasks', '1'], { LOST: '1:0 2:0' });
  expect(status).toBe(3);
  expect(result.rows[0].cause).toMatch('its Slurm task ended twice without it');
  expect(result.statistics.porosity.mean).toBeNull();

  const detached = (more) => study('losing', ['--on', 'slurm', '--detach'], more);
  expect(detached({ QUEUED: 'yes' })).toMatchObject({ status: 0, result: { runs: { pending: 8 } } });
  expect(detached({ LOST: '3:0 3:1' }).stderr).toMatch('Submitted 8 runs');
  expect(readFileSync(save('losing.calls'), 'utf8')).toBe('0\n0\n1\n');
});

test('without Slurm, the message says so', () => {
  const { status, stderr } = study('none', ['--on', 'slurm'], { PATH: save('nothing') });
  expect(status).toBe(2);
  expect(stderr).toMatch('there is no command scontrol here');
});
