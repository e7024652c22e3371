import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomPack } from '../src/study/sampling/packs.js';
import { listed, REFERENCES } from '../test/plane-references.js';
import { isInstalled, median, timed, timedCommand } from './process.js';

export function ellipseAgainstFreeFem(): void {
  const { offset, values: exact } = REFERENCES.find(({ cell }) => cell === 'ellipse');
  const errorOf = (values: number[]) =>
    Math.max(...values.map((value, i) => Math.abs(value / exact[i] - 1))).toExponential(1);
  const command = ['dist/cli.js', 'cell', 'cells/ellipse.json', '--json'];

  // The default run is timed; the reference has its interface higher up, so the error comes from a second one.
  const ours = median(11, () => timed(process.execPath, command));
  const checked = timed(process.execPath, [...command, '--offset', String(offset)]);
  const bare = median(11, () => timed(process.execPath, ['--eval', '']));
  const error = errorOf(listed(JSON.parse(checked.stdout), 'value'));
  console.log(
    `Interstice: ${ours.seconds.toFixed(3)} s (Node's own start: ${bare.seconds.toFixed(3)} s), largest error ${error}`,
  );

  if (!isInstalled('FreeFem++-nw'))
    return console.log('FreeFEM is not installed (Debian: freefem++), so there is no ratio.');
  const peer = median(3, () => timed('FreeFem++-nw', ['-v', '0', '-ns', 'bench/ellipse.edp']));
  const [triangles, ...values] = peer.stdout.trim().split('\n').at(-1).split(' ').map(Number);
  console.log(`FreeFEM: ${peer.seconds.toFixed(2)} s on ${triangles} triangles, largest error ${errorOf(values)}`);
  console.log(`Interstice takes 1/${(peer.seconds / ours.seconds).toFixed(1)} of FreeFEM's time.`);
}

export function packScaling(): void {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  console.log('Random packs of porosity 0.6, to 1e-4.\n| Grains | Seconds | MB |\n|---|---|---|');
  try {
    for (const grains of [5, 15, 50, 150, 500]) {
      const file = join(folder, 'pack.json');
      writeFileSync(file, JSON.stringify(randomPack({ grains, porosity: 0.6, spread: 0.3, seed: 1 })));
      const { seconds, megabytes } = timedCommand(['cell', file, '--tol', '1e-4']);
      console.log(`| ${grains} | ${seconds.toFixed(2)} | ${megabytes.toFixed(0)} |`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
