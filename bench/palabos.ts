import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PoreImage } from '../src/geometry/pore-image.js';
import { isInstalled, timed } from './process.js';

const SOURCE = 'bench/palabos.cpp';
const HEADERS = '/usr/include/palabos';
const FLAGS = ['-O3', '-march=native', '-std=c++14', '-w', '-DPLB_MPI_PARALLEL', '-DPLB_USE_POSIX'];
const LIBRARIES = [`-I${HEADERS}`, '-I/usr/include/eigen3', '-lplb', '-ltinyxml'];

export const PALABOS_MISSING =
  'Palabos is not installed (Debian: g++ libplb-dev libopenmpi-dev libeigen3-dev libtinyxml-dev), so there is no ratio.';

export function hasPalabos(): boolean {
  return existsSync(HEADERS) && isInstalled('mpicxx');
}

/** The driver's binary. Compiling is slow, so it is kept in the user's cache. */
function driver(): string {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'interstice');
  const hash = createHash('sha256').update(readFileSync(SOURCE)).update(FLAGS.join()).digest('hex');
  const binary = join(folder, `palabos-${hash.slice(0, 12)}`);
  if (existsSync(binary)) return binary;
  mkdirSync(folder, { recursive: true });
  const unfinished = `${binary}.${process.pid}`;
  timed('mpicxx', [...FLAGS, SOURCE, '-o', unfinished, ...LIBRARIES]);
  renameSync(unfinished, binary);
  return binary;
}

/**
 * Times Palabos on one core, set-up excluded. A sealed sample has a pressure drop along x, and `permeability` is what
 * its flow gives after these sweeps. A periodic one stays at rest.
 */
export function runPalabos(
  { shape, pore }: Pick<PoreImage, 'shape' | 'pore'>,
  boundary: 'periodic' | 'sealed',
  sweeps: number,
): { secondsPerSweep: number; permeability: number } {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  try {
    const file = join(folder, 'pore.raw');
    writeFileSync(file, pore);
    const { stdout } = timed(driver(), [file, ...shape, boundary, sweeps].map(String));
    const [secondsPerSweep, permeability] = stdout.trim().split(' ').map(Number);
    return { secondsPerSweep, permeability };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
