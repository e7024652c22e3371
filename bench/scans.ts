// Scans at their real size: memory, scaling, and speed against the last release.
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { usableMemory } from '../src/base/machine.js';
import type { PoreImage } from '../src/geometry/pore-image.js';
import { estimateMemory } from '../src/offline/voxel/memory.js';
import { BEREA_FILE } from '../test/voxel/berea.js';
import { randomDiscs, syntheticRock } from '../test/voxel/shapes.js';
import { median, secondsSideBySide, timed, timedCommand } from './process.js';

export interface ScanOptions {
  samples?: string;
  /** A folder in which the last release is built. Without it, that is built from its commit. */
  release?: string;
}

const RELEASE_COMMIT = 'ca85504fabe3fa2739828a7dccaca7b5ab7b02e3';
const ROCK_SIDES = [100, 200, 400, 800];
const PICTURE_SIDES = [750, 1500, 3000, 6000];
const MOST_BYTES = 170;

const verdict = (isMet: boolean): string => (isMet ? 'met' : 'MISSED');

function inFolder(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-bench-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The whole command on a raw file along x. */
function commandFor(file: string, shape: number[], ...options: string[]): string[] {
  return ['cell', file, '--shape', shape.join('x'), '--pore', '1', '--axis', 'x', '--json', ...options];
}

function solveFile(file: string, shape: number[], options: string[] = [], allowedBytes?: number) {
  const run = timedCommand(commandFor(file, shape, ...options), allowedBytes);
  const { porosity, iterations, permeability } = JSON.parse(run.stdout);
  const pores = shape.reduce((product, size) => product * size, porosity);
  return { ...run, pores, steps: iterations, K: permeability.value[0][0], error: permeability.solverError[0][0] };
}

const forecast = ([nx, ny, nz = 1]: number[], pores: number) => estimateMemory([nx, ny, nz], pores);

function fits(shape: number[], porosity: number): boolean {
  const { bytes, fits } = forecast(
    shape,
    shape.reduce((product, size) => product * size, porosity),
  );
  const [needed, usable] = [bytes, usableMemory()].map((count) => (count / 2 ** 30).toFixed(0));
  if (!fits) console.log(`${shape.join(' × ')} is left out: it needs ${needed} GiB, and this machine has ${usable}.`);
  return fits;
}

/** Prints a row for each side, and returns the figures. The bytes are the peak of the whole process. */
function scaling(sides: number[], dimension: number, porosity: number, imageOf: (side: number) => PoreImage) {
  const rows: { side: number; microseconds: number; gain: number; bytes: number }[] = [];
  inFolder((folder) => {
    const file = join(folder, 'sample.raw');
    console.log(
      '| Side | Steps | Seconds on one thread | On two | Gain | That of two runs side by side | µs a pore voxel | MB | Bytes a pore voxel | Less those of a tiny run | Lean: seconds | Bytes a pore voxel |',
    );
    console.log(`${'|---'.repeat(12)}|`);
    writeFileSync(file, imageOf(30).pore);
    const bare = solveFile(file, Array(dimension).fill(30)).megabytes;
    for (const side of sides) {
      const shape = Array(dimension).fill(side);
      if (!fits(shape, porosity)) continue;
      writeFileSync(file, imageOf(side).pore);
      const repeats = side ** dimension < 1e7 ? 3 : 1;
      const [one, two] = ['1', '2'].map((threads) =>
        median(repeats, () => solveFile(file, shape, ['--threads', threads])),
      );
      if (one.K !== two.K) throw new Error(`One thread gives K = ${one.K}, and two give ${two.K}.`);
      const [microseconds, gain] = [(1e6 * two.seconds) / two.pores, one.seconds / two.seconds];
      const [bytes, own] = [two.megabytes, two.megabytes - bare].map((megabytes) => (megabytes * 2 ** 20) / two.pores);
      // What the machine allows: two cores share the memory's bandwidth, and may share more.
      const ceiling =
        2 * two.megabytes * 2 ** 20 < 0.8 * usableMemory()
          ? (2 * one.seconds) / secondsSideBySide(commandFor(file, shape, '--threads', '1'))
          : NaN;
      const times = [one.seconds, two.seconds, gain, ceiling, microseconds].map((value) =>
        value.toFixed(2).replace('NaN', ''),
      );
      // Under a limit that the full solver would fill, the command takes the lean one.
      const lean = solveFile(file, shape, ['--threads', '2'], forecast(shape, two.pores).bytes);
      if (!(Math.abs(lean.K - two.K) <= two.error))
        throw new Error(`The lean solver gives K = ${lean.K}, not ${two.K}.`);
      const leanColumns = [lean.seconds.toFixed(2), Math.round((lean.megabytes * 2 ** 20) / lean.pores)];
      console.log(
        `| ${[side, two.steps, ...times, ...[two.megabytes, bytes, own].map(Math.round), ...leanColumns].join(' | ')} |`,
      );
      rows.push({ side, microseconds, gain, bytes });
    }
  });
  return rows;
}

export function rockScaling(): void {
  console.log('Rocks of porosity 0.2, along x.');
  const rows = scaling(ROCK_SIDES, 3, 0.2, (side) => syntheticRock(side, 0.2)).filter(({ side }) => side >= 200);
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const slowing = last.microseconds / first.microseconds;
  const gain = Math.min(...rows.map((row) => row.gain));
  console.log(
    `At ${last.side}³, ${last.bytes.toFixed(0)} bytes a pore voxel; at most ${MOST_BYTES}: ${verdict(last.bytes <= MOST_BYTES)}.`,
  );
  console.log(
    `A pore voxel there takes ${slowing.toFixed(2)} times as long as at 200³; at most 1.5: ${verdict(slowing <= 1.5)}.`,
  );
  console.log(`From 200³ up, two threads gain at least ${gain.toFixed(2)}; 1.7 is wanted: ${verdict(gain >= 1.7)}.`);
}

export function pictureScaling(): void {
  console.log('Pictures of overlapping discs at porosity 0.5, along x.');
  scaling(PICTURE_SIDES, 2, 0.5, (side) => randomDiscs(side, 0.5));
}

/** A periodic tile, repeated until the solver takes more than the 4 GiB of one memory. */
export function repeatedTile(): void {
  const [half, copies] = [40, 7];
  const side = 2 * half;
  const shape = Array(3).fill(side * copies);
  if (!fits(shape, 0.2)) return;
  // A rock and its reflections make a periodic tile.
  const { pore } = syntheticRock(half, 0.2);
  const folded = (place: number): number => Math.min(place % side, side - 1 - (place % side));
  inFolder((folder) => {
    const [one, many] = [1, copies].map((count) => {
      const size = side * count;
      const file = join(folder, 'tiles.raw');
      const descriptor = openSync(file, 'w');
      for (let z = 0; z < size; z++) {
        const valueAt = (_: number, at: number): number =>
          pore[folded(at % size) + half * (folded(Math.floor(at / size)) + half * folded(z))];
        writeSync(descriptor, new Uint8Array(size * size).map(valueAt));
      }
      closeSync(descriptor);
      return solveFile(file, [size, size, size], ['--boundary', 'periodic', '--tol', '1e-5']);
    });
    console.log(`One tile of ${side}³: K = ${one.K} ± ${one.error.toExponential(1)}, in ${one.steps} steps.`);
    console.log(
      `${copies}³ of them: K = ${many.K} ± ${many.error.toExponential(1)}, in ${many.steps} steps and ${many.megabytes.toFixed(0)} MB.`,
    );
    const isSame = one.K > 0 && Math.abs(many.K - one.K) <= one.error + many.error;
    console.log(`The same K past 4 GiB: ${verdict(isSame && many.megabytes > 4096)}.`);
  });
}

/** Builds the last release from its commit, with this checkout's packages. */
function buildRelease(folder: string): string {
  const [archive, release] = [join(folder, 'release.tar'), join(folder, 'release')];
  timed('git', ['archive', '--output', archive, RELEASE_COMMIT]);
  mkdirSync(release);
  timed('tar', ['-xf', archive, '-C', release]);
  symlinkSync(resolve('node_modules'), join(release, 'node_modules'));
  timed(process.execPath, ['scripts/build.js'], { cwd: release });
  return release;
}

/**
 * The whole command on one thread. The two programs take turns, so that a drift in the machine's speed touches both.
 */
export function bereaAgainstRelease({ samples, release }: ScanOptions): void {
  if (samples === undefined) return console.log('This needs the Berea sample: give --samples.');
  inFolder((folder) => {
    const programs = [join(release ?? buildRelease(folder), 'dist/cli.js'), 'dist/cli.js'];
    if (!existsSync(programs[0])) throw new Error(`${programs[0]} does not exist. Build that release first.`);
    console.log(
      "| Side | The release's seconds | Ours | Ratio | Its CPU seconds | Ours | Ratio |\n|---|---|---|---|---|---|---|",
    );
    for (const side of [100, 200]) {
      const sample = [join(samples, BEREA_FILE), '--pore', '1', '--crop', Array(3).fill(`0:${side}`).join()];
      const solve = (program: string) =>
        timed(process.execPath, [program, 'cell', ...sample, '--axis', 'x', '--threads', '1']);
      const rounds = Array.from({ length: 5 }, () => programs.map(solve));
      const columns = (['seconds', 'cpuSeconds'] as const).flatMap((measure) => {
        const [theirs, ours] = [0, 1].map(
          (program) => rounds.map((round) => round[program][measure]).sort((a, b) => a - b)[2],
        );
        return [theirs, ours, theirs / ours];
      });
      console.log(`| ${[side, ...columns.map((value) => value.toFixed(2))].join(' | ')} |`);
      if (side === 200) console.log(`At least 1.5 times as fast at 200³: ${verdict(columns[2] >= 1.5)}.`);
    }
  });
}
