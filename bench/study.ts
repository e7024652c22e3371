import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { timed } from './process.js';

const WORKERS = 2;
const STUDY = {
  run: 'cell',
  input: resolve('cells/ellipse.json'),
  options: { tol: 1e-4 },
  vary: { 'solids.0.angle': { uniform: [0, 90] }, 'solids.0.semiAxes.1': { uniform: [0.1, 0.3] } },
  outputs: ['permeability.value.0.0', 'interface.N.value'],
  samples: 200,
};

/** The overhead is the share of the command's time in which a worker is not within a run. */
export function studyOverhead(): void {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  try {
    const [file, out] = ['study.json', 'out'].map((name) => join(folder, name));
    writeFileSync(file, JSON.stringify(STUDY));
    const command = ['dist/cli.js', 'study', file, '--threads', String(WORKERS), '--out', out];
    const { seconds } = timed(process.execPath, command);
    const runs = readdirSync(join(out, 'runs')).map((name) =>
      JSON.parse(readFileSync(join(out, 'runs', name), 'utf8')),
    );
    const solving = runs.reduce((sum, run) => sum + run.seconds, 0) / WORKERS;
    console.log(`${runs.length} random ellipses to 1e-4 on ${WORKERS} cores, with the report: ${seconds.toFixed(1)} s`);
    console.log(
      `Within runs: ${solving.toFixed(1)} s a core. Overhead: ${(100 * (1 - solving / seconds)).toFixed(1)}%`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
