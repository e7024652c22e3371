import { join } from 'node:path';
import type { PoreImage } from '../src/geometry/pore-image.js';
import { withLatticeWorkspace } from '../src/kernels/lattice.js';
import { FlowSolver } from '../src/pore/lattice/solver.js';
import { Stepper } from '../src/pore/lattice/stepper.js';
import { DOUBLE_LID_CASE } from '../test/macro/double-lid.js';
import { resolvedLidErrors } from '../test/pore/flows.js';
import { doubleLidFlow, imageFlow, sweepsToSteady } from '../test/pore/stepping.js';
import { berea } from '../test/voxel/berea.js';
import { draw } from '../test/voxel/shapes.js';
import { hasPalabos, PALABOS_MISSING, runPalabos } from './peers.js';
import { median, timedCommand } from './process.js';

const [TIMED_SWEEPS, REPEATS] = [40, 5];
const TOLERANCE = 1e-3;

/** With inertia the equilibrium is the full one, as in Palabos. */
function secondsPerSweep(
  image: PoreImage,
  boundary: 'periodic' | 'sealed',
  threads: number,
  inertia: boolean,
): Promise<number> {
  const { grid, drive } = imageFlow(image, boundary);
  return withLatticeWorkspace(threads, (workspace) => {
    const { lattice, crossings, aggregates } = new FlowSolver(workspace, grid);
    const units = { viscosity: 1 / 6, velocity: 1, pressure: 1, force: 1e7 };
    const stepper = new Stepper(
      lattice,
      crossings,
      aggregates,
      { ...drive, fluid: { ...drive.fluid, inertia } },
      units,
    );
    stepper.advance(TIMED_SWEEPS);
    const { seconds } = median(REPEATS, () => {
      const start = performance.now();
      stepper.advance(TIMED_SWEEPS);
      return { seconds: (performance.now() - start) / 1000, stdout: '' };
    });
    return seconds / TIMED_SWEEPS;
  });
}

export async function sweepsAgainstPalabos({ samples }: { samples?: string }): Promise<void> {
  const volumes: [string, PoreImage, 'periodic' | 'sealed'][] = [
    ['Open box, 100³', draw([100, 100, 100], () => true), 'periodic'],
  ];
  if (samples === undefined) console.log('The Berea sample needs --samples.');
  else volumes.push(['Berea, 100³', await berea(samples, 100), 'sealed']);
  if (!hasPalabos()) console.log(PALABOS_MISSING);

  console.log('Million updates of pore voxels a second, D3Q19 in double precision.');
  console.log(
    '| Volume | Palabos | One core | Ratio | With inertia | Ratio | Two cores |\n|---|---|---|---|---|---|---|',
  );
  for (const [name, image, boundary] of volumes) {
    const millions = image.pore.reduce((sum, isPore) => sum + isPore, 0) / 1e6;
    const timing = hasPalabos() ? runPalabos(image, boundary, 100, 1).at(-1) : undefined;
    const peer = timing ? (millions * timing.steps) / timing.cpuSeconds : NaN;
    const rate = async (threads: number, inertia: boolean) =>
      millions / (await secondsPerSweep(image, boundary, threads, inertia));
    const [creeping, inertial, shared] = [await rate(1, false), await rate(1, true), await rate(2, false)];
    const figures = [peer, creeping, creeping / peer, inertial, inertial / peer, shared];
    console.log(
      `| ${name} | ${figures.map((figure) => (Number.isNaN(figure) ? '' : figure.toFixed(1))).join(' | ')} |`,
    );
  }
}

export async function sweepsSaved({ samples }: { samples?: string }): Promise<void> {
  const flows = [{ name: 'Double lid, 240²', flow: await doubleLidFlow(240), times: [3, 2, 1, 4, 6] }];
  if (samples === undefined) console.log('The Berea sample needs --samples.');
  else
    flows.push({
      name: 'Berea, 100³',
      flow: imageFlow(await berea(samples, 100), 'sealed'),
      times: [0.55, 0.52, 0.6, 1],
    });

  console.log(`Sweeps to a velocity within ${TOLERANCE} of the steady one.`);
  console.log('| Flow | Plain | at the best τ | Accelerated | with the error | Ratio |\n|---|---|---|---|---|---|');
  for (const { name, flow, times } of flows) {
    const { plain, relaxationTime, accelerated, error } = await sweepsToSteady(flow, TOLERANCE, times);
    const row = [name, plain, relaxationTime, accelerated, error.toExponential(0), (plain / accelerated).toFixed(1)];
    console.log(`| ${row.join(' | ')} |`);
  }
}

/** The default run beside that of the last release, in turns. */
export function resolvedDoubleLid({ release }: { release?: string }): void {
  const programs = {
    Ours: 'dist/cli.js',
    ...(release !== undefined && { 'The release': join(release, 'dist/cli.js') }),
  };
  if (release === undefined) console.log('The comparison with the last release needs --release.');
  console.log('| Program | Cores | Seconds | CPU seconds | MB | Resolution | Velocity error | Stated mean error |');
  console.log('|---|---|---|---|---|---|---|---|');
  for (const threads of ['1', '2']) {
    const args = ['pore', DOUBLE_LID_CASE, '--json', '--threads', threads];
    const rounds = Array.from({ length: 3 }, () =>
      Object.values(programs).map((path) => timedCommand(args, undefined, path)),
    );
    Object.keys(programs).forEach((name, k) => {
      const runs = rounds.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds);
      const { seconds, cpuSeconds, megabytes, stdout } = runs[1];
      const result = JSON.parse(stdout);
      const errors = [resolvedLidErrors(result).velocity, result.error.velocity].map((error) => error.toExponential(1));
      const costs = [seconds.toFixed(2), cpuSeconds.toFixed(2), megabytes.toFixed(0)];
      console.log(`| ${[name, threads, ...costs, result.method.resolution, ...errors].join(' | ')} |`);
    });
  }
}
