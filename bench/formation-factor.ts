import type { PoreImage } from '../src/geometry/pore-image.js';
import { solveImageRequests } from '../src/offline/voxel/image/more.js';
import { solveImage } from '../src/offline/voxel/image/solve.js';
import { berea } from '../test/voxel/berea.js';
import { firstAccurate, SAMPLES_MISSING, TOLERANCE } from './images.js';
import { hasHypre, HYPRE_MISSING, runHypre } from './peers.js';
import { medianCpu } from './process.js';

const REPEATS = 3;
const REQUESTS = { diffusion: true, axial: false, morphology: false, meanFlow: { axis: 0, grain: 1 } };

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU seconds of K and then of the formation factor, each with its clusters, its set-up and its error estimate. */
async function timeBoth(image: PoreImage, axis?: number) {
  const options = { boundary: 'sealed', threads: 1, tolerance: TOLERANCE, axis } as const;
  const runs: { flowSeconds: number; cpuSeconds: number; value: number }[] = [];
  while (runs.length < REPEATS) {
    const start = cpuSeconds();
    await solveImage(image, options, (workspace, creeping) => {
      const middle = cpuSeconds();
      const { diffusivity } = solveImageRequests(workspace, { image, medium: {} }, REQUESTS, creeping, options);
      runs.push({ flowSeconds: middle - start, cpuSeconds: cpuSeconds() - middle, value: 1 / diffusivity.value[0][0] });
    });
  }
  return medianCpu(REPEATS, () => runs.pop());
}

export async function formationFactorOfBerea({ samples }: { samples?: string }, sides = [100, 200]): Promise<void> {
  if (samples === undefined) return console.log(SAMPLES_MISSING);
  if (!hasHypre()) console.log(HYPRE_MISSING);
  console.log(`CPU seconds to ${TOLERANCE}, on one thread, with the image in memory. The peer solves along x.`);
  console.log("| Side | Axes | F along x | Seconds for F | For K | F over K | hypre's F | Its seconds | Over ours |");
  console.log(`|${'---|'.repeat(9)}`);
  for (const side of sides) {
    const image = await berea(samples, side);
    const peer = hasHypre() ? medianCpu(REPEATS, () => firstAccurate(runHypre(image, 'laplace', 15))) : undefined;
    for (const axis of [0, undefined]) {
      const { value, cpuSeconds: seconds, flowSeconds } = await timeBoth(image, axis);
      const ours = [value, seconds, flowSeconds, seconds / flowSeconds];
      const theirs = peer && axis === 0 ? [peer.value, peer.cpuSeconds, peer.cpuSeconds / seconds] : [];
      const cells = [...ours, ...theirs].map((number) => number.toFixed(2));
      console.log(`| ${[side, axis === 0 ? 'x' : 'all', ...cells].join(' | ')} |`);
    }
  }
}
