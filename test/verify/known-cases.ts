// How often the stated error of a case with no `method` covers the true one, and SPE10's first model.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solveCase } from '../../src/index.js';
import { FAMILIES, knownCase, outcomesOf } from '../macro/known-cases.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Row, type VerifyOptions } from './check.js';

const CASES = 200;

async function* seededCases(folder: string): AsyncIterable<Row> {
  const { atLeast, atMost } = checksOf(
    'closed form',
    'Layers, plugs, lined channels and pipes, wells, cosine series, and Keller (1964)',
  );
  const families = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[];
  const worst: { family: string; relative: number; overStated: number }[] = [];
  for (let seed = 0; seed < CASES; seed++) {
    const family = families[seed % families.length];
    const known = knownCase(family, seed, folder);
    const outcomes = outcomesOf(known, await solveCase(known.description as never, { threads: 1 }));
    const largest = (key: 'relative' | 'overStated') => Math.max(...outcomes.map((outcome) => outcome[key]));
    worst.push({ family, relative: largest('relative'), overStated: largest('overStated') });
  }
  const covered = worst.filter(({ overStated }) => overStated <= 1).length;
  yield atLeast(
    `of ${CASES} cases, the fraction in which every stated error covers the true one`,
    covered / CASES,
    0.98,
  );
  yield atMost('the largest true error over the stated one', Math.max(...worst.map(({ overStated }) => overStated)), 2);
  for (const family of families) {
    const errors = worst.filter((one) => one.family === family).map(({ relative }) => relative);
    yield atMost(`${family}: the largest relative error`, Math.max(...errors), 0.01);
  }
}

async function* spe10(samples?: string): AsyncIterable<Row> {
  const file = join(samples ?? '', 'opm-spe10', 'PERM_SPE10MODEL1.INC');
  if (!samples || !existsSync(file)) return yield skipped('SPE10', SAMPLES_FOLDER);
  const { near, atMost } = checksOf('independent', 'Two-point fluxes on refined grids, extrapolated');
  const [width, height, millidarcy] = [762, 15.24, 9.869233e-16];
  const directions = [
    ['along', 'left', 'right', width / height, 129.4, 0.01],
    ['across', 'top', 'bottom', height / width, 3.01, 0.02],
  ] as const;
  for (const [name, inlet, outlet, shape, expected, tol] of directions) {
    const { fluxes } = await solveCase({
      domain: { x: [0, width], y: [-height, 0] },
      fluid: { viscosity: 1 },
      bed: { permeability: { file, shape: [100, 1, 20] }, top: 0 },
      boundary: [
        { side: inlet, pressure: 1 },
        { side: outlet, pressure: 0 },
      ],
      method: { tol },
    });
    const { value, error } = fluxes.boundary[1];
    yield near(
      `SPE10, model 1, at tol ${tol}: K ${name} the layers, in mD`,
      (value * shape) / millidarcy,
      expected,
      tol,
    );
    yield atMost(`SPE10, model 1, at tol ${tol}: its stated relative error`, error / value, tol);
  }
}

export async function* knownCases({ samples }: VerifyOptions): AsyncIterable<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
  try {
    yield* seededCases(folder);
    yield* spe10(samples);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
