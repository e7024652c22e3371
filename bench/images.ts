import { join } from 'node:path';
import { BEREA_FILE, berea } from '../test/voxel/berea.js';
import { hasHypre, hasPalabos, HYPRE_MISSING, PALABOS_MISSING, runHypre, runPalabos, type Step } from './peers.js';
import { median, medianCpu, secondsSideBySide, timedCommand } from './process.js';

export const SAMPLES_MISSING = 'This needs the Berea sample: give --samples.';
export const TOLERANCE = 1e-3;

/** Of those tried, the relaxation time at which Palabos settles soonest on the crop, and enough sweeps for that. */
const [PALABOS_TAU, PALABOS_SWEEPS] = [0.55, 1400];

/** The whole command on a cube of the sandstone along x, with Node's start and the reading of the file. */
function bereaCommand(samples: string, side: number, threads: number): string[] {
  const sample = [join(samples, BEREA_FILE), '--pore', '1', '--crop', Array(3).fill(`0:${side}`).join()];
  return ['cell', ...sample, '--axis', 'x', '--threads', String(threads), '--json'];
}

const solveBerea = (samples: string, side: number, threads: number) =>
  timedCommand(bereaCommand(samples, side, threads));

export function bereaOnThreads({ samples }: { samples?: string }): void {
  if (samples === undefined) return console.log(SAMPLES_MISSING);
  for (const side of [100, 200]) {
    const [one, two] = [1, 2].map((threads) => median(3, () => solveBerea(samples, side, threads)).seconds);
    const ceiling = (2 * one) / secondsSideBySide(bereaCommand(samples, side, 1));
    console.log(
      `${side}³ along x: ${one.toFixed(2)} s; on two threads ${two.toFixed(2)} s, ${(one / two).toFixed(2)} times as fast; ` +
        `two runs side by side gain ${ceiling.toFixed(2)}`,
    );
  }
  const { seconds } = timedCommand(['cell', join(samples, BEREA_FILE), '--pore', '1']);
  console.log(`200³ in three directions, on all cores: ${seconds.toFixed(1)} s`);
}

/** The first step from which the value stays within the tolerance of the last. It spares the peer a stopping rule. */
export function firstAccurate(history: Step[]): Step {
  const limit = history.at(-1).value;
  return history[history.findLastIndex(({ value }) => !(Math.abs(value / limit - 1) <= TOLERANCE)) + 1];
}

export async function bereaAgainstHypre({ samples }: { samples?: string }): Promise<void> {
  if (samples === undefined) return console.log(SAMPLES_MISSING);
  if (!hasHypre()) return console.log(HYPRE_MISSING);
  console.log(`K along x in voxel², to ${TOLERANCE}, on one thread.`);
  console.log(
    "| Side | Our K | hypre's limit | Our CPU seconds | hypre's | Its steps | Ratio |\n|---|---|---|---|---|---|---|",
  );
  for (const [side, repeats] of [
    [100, 5],
    [200, 1],
  ]) {
    const ours = medianCpu(repeats, () => solveBerea(samples, side, 1));
    const image = await berea(samples, side);
    const peer = medianCpu(repeats, () => {
      const history = runHypre(image, 'stokes', 50);
      return { ...firstAccurate(history), limit: history.at(-1).value };
    });
    const [[K]] = JSON.parse(ours.stdout).permeability.value;
    if (!(Math.abs(K / peer.limit - 1) <= TOLERANCE)) throw new Error(`Our K is ${K}, and hypre's ${peer.limit}.`);
    const values = [K, peer.limit].map((value) => value.toPrecision(6));
    const times = [ours, peer].map(({ cpuSeconds }) => cpuSeconds.toFixed(2));
    console.log(
      `| ${[side, ...values, ...times, peer.steps, (peer.cpuSeconds / ours.cpuSeconds).toFixed(1)].join(' | ')} |`,
    );
  }
}

/** Palabos stops as its users would stop it: once 100 sweeps change K by less than the tolerance. */
export async function bereaAgainstPalabos({ samples }: { samples?: string }): Promise<void> {
  if (samples === undefined) return console.log(SAMPLES_MISSING);
  if (!hasPalabos()) return console.log(PALABOS_MISSING);
  const ours = medianCpu(5, () => solveBerea(samples, 100, 1));
  const history = runPalabos(await berea(samples, 100), 'sealed', PALABOS_SWEEPS, PALABOS_TAU);
  const peer = history.find(({ steps, value }) =>
    history.some((earlier) => earlier.steps === steps - 100 && Math.abs(earlier.value / value - 1) < TOLERANCE),
  );
  if (!peer) throw new Error(`Palabos has not settled after ${PALABOS_SWEEPS} sweeps.`);
  const [[K]] = JSON.parse(ours.stdout).permeability.value;
  console.log(`Interstice: K = ${K.toPrecision(4)} in ${ours.cpuSeconds.toFixed(2)} s of CPU`);
  console.log(
    `Palabos at τ = ${PALABOS_TAU}: K = ${peer.value.toPrecision(4)} after ${peer.steps} sweeps, in ${peer.cpuSeconds.toFixed(1)} s of CPU`,
  );
  console.log(`Palabos takes ${(peer.cpuSeconds / ours.cpuSeconds).toFixed(0)} times our CPU time.`);
}
