import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BEREA_FILE, berea } from '../test/voxel/berea.js';
import { syntheticRock } from '../test/voxel/shapes.js';
import { PALABOS_MISSING, hasPalabos, runPalabos } from './palabos.js';
import { median, timedCommand } from './process.js';

/** What Palabos needs on the Berea crop to come within 0.1% of its own limit. Only some of them are timed. */
const [PALABOS_SWEEPS, TIMED_SWEEPS] = [12_000, 300];
const ROCK_SIDES = [100, 200, 300, 400];

/** All times are of the whole command: Node's start and the reading of the file are included. */
export async function bereaAgainstPalabos({ samples }: { samples?: string }): Promise<void> {
  if (samples === undefined) return console.log('This needs the Berea sample: give --samples.');
  const seconds = (repeats: number, ...options: string[]) =>
    median(repeats, () => timedCommand(['cell', join(samples, BEREA_FILE), '--pore', '1', ...options])).seconds;
  const scaling = (name: string, repeats: number, ...options: string[]) => {
    const [one, two] = ['1', '2'].map((threads) => seconds(repeats, ...options, '--axis', 'x', '--threads', threads));
    console.log(
      `${name} along x: ${one.toFixed(2)} s; on two threads ${two.toFixed(2)} s, ${(one / two).toFixed(2)} times as fast`,
    );
    return one;
  };

  const ours = scaling('The 100³ crop', 5, '--crop', '0:100,0:100,0:100');
  scaling('The whole 200³', 3);
  console.log(`The whole 200³ in three directions, on all cores: ${seconds(1).toFixed(1)} s`);

  if (!hasPalabos()) return console.log(PALABOS_MISSING);
  const { secondsPerSweep } = runPalabos(await berea(samples, 100), 'sealed', TIMED_SWEEPS);
  const peer = secondsPerSweep * PALABOS_SWEEPS;
  console.log(
    `Palabos on the crop: ${(1000 * secondsPerSweep).toFixed(1)} ms a sweep, so ${peer.toFixed(0)} s for ${PALABOS_SWEEPS}`,
  );
  console.log(`On one core, Interstice is ${(peer / ours).toFixed(0)} times as fast.`);
}

export function rockScaling(): void {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  const solve = (side: number) => {
    const file = join(folder, 'rock.raw');
    writeFileSync(file, syntheticRock(side, 0.2).pore);
    return timedCommand(['cell', file, '--shape', `${side}x${side}x${side}`, '--pore', '1', '--axis', 'x', '--json']);
  };
  try {
    const bare = solve(20).megabytes;
    console.log(
      `Rocks of porosity 0.2, along x, on all cores. Bytes are the peak, less the ${bare.toFixed(0)} MB of a tiny run.`,
    );
    console.log('| Side | Steps | Seconds | µs a pore voxel | MB | Bytes a pore voxel |\n|---|---|---|---|---|---|');
    for (const side of ROCK_SIDES) {
      const { seconds, megabytes, stdout } = solve(side);
      const { porosity, iterations } = JSON.parse(stdout);
      const pores = porosity * side ** 3;
      const time = [seconds, (1e6 * seconds) / pores].map((value) => value.toFixed(2));
      const memory = [megabytes, ((megabytes - bare) * 2 ** 20) / pores].map((value) => value.toFixed(0));
      console.log(`| ${[side, iterations, ...time, ...memory].join(' | ')} |`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
