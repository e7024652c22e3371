import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomPack } from '../src/study/sampling/packs.js';
import { listed, REFERENCES } from '../test/plane-references.js';
import { FREEFEM_MISSING, hasFreeFem, runFreeFem } from './peers.js';
import { medianCpu, timed, timedCommand } from './process.js';

/** For each tolerance, about the coarsest mesh on which FreeFEM meets it: edges along a period, and around a grain. */
const FREEFEM_MESHES = [
  { tolerance: 1e-4, edges: [12, 90], repeats: 11 },
  { tolerance: 1e-6, edges: [40, 400], repeats: 3 },
];

/** Whole processes, each with all seven constants within the tolerance of fundamental solutions. */
export function ellipseAgainstFreeFem(): void {
  const { offset, values: exact } = REFERENCES.find(({ cell }) => cell === 'ellipse');
  function report(program: string, tolerance: number, values: number[], { seconds, cpuSeconds }, ours: number): void {
    const error = Math.max(...values.map((value, i) => Math.abs(value / exact[i] - 1)));
    const ratio = error <= tolerance ? (cpuSeconds / ours).toFixed(1) : 'misses the tolerance';
    const row = [
      tolerance.toExponential(0),
      program,
      error.toExponential(1),
      seconds.toFixed(2),
      cpuSeconds.toFixed(2),
      ratio,
    ];
    console.log(`| ${row.join(' | ')} |`);
  }

  const bare = medianCpu(11, () => timed(process.execPath, ['--eval', '']));
  console.log(`Node's own start takes ${bare.cpuSeconds.toFixed(2)} s of CPU.`);
  if (!hasFreeFem()) console.log(FREEFEM_MISSING);
  console.log('| Tolerance | Program | Largest error | Seconds | CPU seconds | Over ours |\n|---|---|---|---|---|---|');
  for (const { tolerance, edges, repeats } of FREEFEM_MESHES) {
    const command = ['dist/cli.js', 'cell', 'cells/ellipse.json', '--json', '--offset', offset, '--tol', tolerance];
    const ours = medianCpu(11, () => timed(process.execPath, command.map(String)));
    report('Interstice', tolerance, listed(JSON.parse(ours.stdout), 'value'), ours, ours.cpuSeconds);
    if (!hasFreeFem()) continue;
    const peer = medianCpu(repeats, () => runFreeFem('bench/ellipse.edp', edges));
    const [triangles, ...values] = peer.values;
    report(`FreeFEM, ${triangles} triangles`, tolerance, values, peer, ours.cpuSeconds);
  }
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
