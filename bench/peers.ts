// Runs the programs that we compare with, as Debian packages them, each on one core.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { PoreImage } from '../src/geometry/pore-image.js';
import { scratchFolder } from '../test/verify/programs.js';
import { isInstalled, timed } from './process.js';

/** Idle threads of OpenBLAS spin, which would count as the peer's CPU time. Debian's FreeFEM misplaces its plugins. */
const env = { FF_LOADPATH: '/usr/lib/freefem++', ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };

const missing = (name: string, packages: string) =>
  `${name} is not installed (Debian: ${packages}), so there is no ratio.`;
export const FREEFEM_MISSING = missing('FreeFEM', 'freefem++');
export const PALABOS_MISSING = missing('Palabos', 'g++ libplb-dev libopenmpi-dev libeigen3-dev libtinyxml-dev');
export const HYPRE_MISSING = missing('hypre', 'gcc libhypre-dev');

export const hasFreeFem = (): boolean => isInstalled('FreeFem++-nw');
export const hasPalabos = (): boolean => existsSync('/usr/include/palabos') && isInstalled('mpicxx');
export const hasHypre = (): boolean => existsSync('/usr/include/hypre') && isInstalled('mpicc');

const numbersIn = (stdout: string): number[][] =>
  stdout
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.trim().split(' ').map(Number));

/** `values` are the script's last line of numbers. GNU time, if it is installed, gives the peak memory. */
export function runFreeFem(script: string, args: number[], cwd?: string) {
  const freeFem = ['FreeFem++-nw', '-v', '0', '-ns', resolve(script), ...args.map(String)];
  const [command, ...rest] = isInstalled('time') ? ['time', '-f', '%M', ...freeFem] : freeFem;
  const run = timed(command, rest, { cwd, env });
  const kilobytes = parseFloat(run.stderr.trim().split('\n').at(-1));
  return { ...run, megabytes: kilobytes / 1024, values: numbersIn(run.stdout).at(-1) };
}

/** A driver's binary. Compiling is slow, so it is kept in the user's cache. */
function compiled(compiler: string, source: string, flags: string[]): string {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'interstice');
  const hash = createHash('sha256').update(readFileSync(source)).update(flags.join()).digest('hex');
  const binary = join(folder, `${basename(source)}-${hash.slice(0, 12)}`);
  if (existsSync(binary)) return binary;
  mkdirSync(folder, { recursive: true });
  const unfinished = `${binary}.${process.pid}`;
  timed(compiler, ['-O3', '-march=native', source, '-o', unfinished, ...flags]);
  renameSync(unfinished, binary);
  return binary;
}

/** A line of a driver's history: the value that it has reached after so many steps, and their cost. */
export interface Step {
  steps: number;
  cpuSeconds: number;
  value: number;
}

type Sample = Pick<PoreImage, 'shape' | 'pore'>;

function runDriver(binary: string, { shape, pore }: Sample, args: (string | number)[]): Step[] {
  using folder = scratchFolder();
  const file = join(folder.path, 'pore.raw');
  writeFileSync(file, pore);
  const { stdout } = timed(binary, [file, ...shape, ...args].map(String), { env });
  return numbersIn(stdout).map(([steps, cpuSeconds, value]) => ({ steps, cpuSeconds, value }));
}

/** The value is K, and the set-up is not timed. A sealed sample has a pressure drop along x. A periodic one rests. */
export function runPalabos(sample: Sample, boundary: 'periodic' | 'sealed', sweeps: number, tau: number): Step[] {
  const flags = ['-std=c++14', '-w', '-DPLB_MPI_PARALLEL', '-DPLB_USE_POSIX'];
  const libraries = ['-I/usr/include/palabos', '-I/usr/include/eigen3', '-lplb', '-ltinyxml'];
  return runDriver(compiled('mpicxx', 'bench/palabos.cpp', [...flags, ...libraries]), sample, [boundary, sweeps, tau]);
}

/** The value is K for `stokes`, and the formation factor for `laplace`, both along x in a sealed sample. */
export function runHypre(sample: Sample, problem: 'stokes' | 'laplace', steps: number): Step[] {
  const binary = compiled('mpicc', 'bench/hypre.c', ['-ffast-math', '-I/usr/include/hypre', '-lHYPRE', '-lm']);
  return runDriver(binary, sample, [problem, steps]);
}
