// tsx slurm-study.ts FOLDER, on a cluster: runs one study in five ways and a scan's blocks in two, and prints what came of them as JSON.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runStudy } from '../../dist/index.js';
import { AWKWARD_FOLDER, SMALL_STUDY } from '../study/studies.js';

const at = (name: string) => join(process.argv[2], AWKWARD_FOLDER, name);
const plain = join(process.argv[2], `it's "detached"`);
const slurm = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' }).trim();

async function cancelOneRunningTask(): Promise<void> {
  let task: string;
  while (!(task = slurm('squeue', '--noheader', '--states=running', '--format=%i').split('\n')[0])) await sleep(50);
  slurm('scancel', task);
}

const notices: string[] = [];
const onNotice = (text: string) => notices.push(text);
const one = await runStudy(SMALL_STUDY, { out: at('one'), threads: 1 });
const two = await runStudy(SMALL_STUDY, { out: at('two'), threads: 2 });
const [cancelled] = await Promise.all([
  runStudy(SMALL_STUDY, { out: at('cancelled'), on: 'slurm', onNotice }),
  cancelOneRunningTask(),
]);
const submissions = notices.splice(0).filter((text) => text.startsWith('Submitted'));
const { runs } = await runStudy(SMALL_STUDY, { out: plain, on: 'slurm', detach: true, sbatch: ['--time=5'] });
const detached = await runStudy(SMALL_STUDY, { out: plain, on: 'slurm', onNotice });
const again = notices.filter((text) => text.startsWith('Submitted')).length;

const held = join(process.argv[2], 'held');
const refusal = await runStudy(SMALL_STUDY, { out: held, on: 'slurm', sbatch: ['--hold'] }).catch(String);
const release = /"scontrol (release \d+)"/.exec(String(refusal))?.[1];
if (release) slurm('scontrol', ...release.split(' '));
const released = release && (await runStudy(SMALL_STUDY, { out: held, on: 'slurm' }));

const SCAN = 'examples/studies/scan-in-blocks.yaml';
const localBlocks = await runStudy(SCAN, { out: at('local blocks') });
const blocks = await runStudy(SCAN, { out: at('blocks'), on: 'slurm' });

const results = { one, two, cancelled, detached, released, localBlocks, blocks };
console.log(JSON.stringify({ results, submissions, pending: runs.pending, again }));
