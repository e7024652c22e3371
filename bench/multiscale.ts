import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCase } from '../src/input/case/read.js';
import { permeameter } from '../test/multiscale/beds.js';
import { HONG_CASE, LATTICE } from '../test/multiscale/hong.js';
import { scratchFolder } from '../test/verify/programs.js';
import { isInstalled, median, timed, timedCommand } from './process.js';

const [FINE, COARSE] = [1024, 32];

/** The homogenized K is 1/(2√0.76), and the mean pressure on top is 1 + 2/π. */
const LIMIT_FLUX = (1 + 2 / Math.PI) / (2 * Math.sqrt(0.76));

/** Unless it is held to one core, a single thread still has its compiler and its collector on another. */
function offlineSeconds(file: string, cores: number): number {
  const command = [process.execPath, 'dist/cli.js', 'basis', file, '--threads', String(cores)];
  const [program, ...args] = isInstalled('taskset') ? ['taskset', '-c', `0-${cores - 1}`, ...command] : command;
  return timed(program, args).seconds;
}

/** The bed alone: a fluid on the fine grid would not fit in memory. */
export async function multiscaleAgainstFine(): Promise<void> {
  using folder = scratchFolder();
  process.env.INTERSTICE_CACHE = folder.path;
  const { bed } = (await readCase(HONG_CASE)).description;
  const plain = permeameter(bed?.permeability);
  const boundary = plain.boundary.with(0, { side: 'top', pressure: '1 + sin(pi*x)' } as never);
  function caseWith(method: object): string {
    const file = join(folder.path, 'case.json');
    const probes = LATTICE.filter((_, k) => k % 50 === 0);
    writeFileSync(
      file,
      JSON.stringify({
        ...plain,
        boundary,
        probes,
        constants: { period: 0.008 },
        method: { ...method, estimate: false },
      }),
    );
    return file;
  }

  const file = caseWith({ scheme: 'msfem', resolution: COARSE, subdivisions: FINE / COARSE, basis: 'basis' });
  const [one, two] = [1, 2].map((cores) => offlineSeconds(file, cores));
  console.log(`offline: ${one.toFixed(1)} s on one core, ${two.toFixed(1)} s on two; gain ${(one / two).toFixed(2)}`);
  const online = median(3, () => timedCommand(['solve', file, '--json']));
  const fine = timedCommand(['solve', caseWith({ scheme: 'mini', resolution: FINE }), '--json']);
  const [ours, reference] = [online, fine].map(({ stdout }) => JSON.parse(stdout));
  for (const [label, run, result] of [
    ['online', online, ours],
    ['fine', fine, reference],
  ])
    console.log(
      `${label}: ${result.method.unknowns} unknowns, ${run.seconds.toFixed(2)} s, ${run.megabytes.toFixed(0)} MB`,
    );

  const heads = reference.probes.map(({ pressure }) => pressure);
  const head = Math.hypot(...ours.probes.map(({ pressure }, k) => pressure - heads[k])) / Math.hypot(...heads);
  const [ourFlux, fineFlux] = [ours, reference].map(({ fluxes }) =>
    (fluxes.boundary[1].value / LIMIT_FLUX - 1).toExponential(1),
  );
  console.log(
    `online is ${(fine.seconds / online.seconds).toFixed(0)} times faster; the heads differ by ${head.toExponential(1)}`,
  );
  console.log(`flux against its limit for a small period: online ${ourFlux}, fine ${fineFlux}`);
}
