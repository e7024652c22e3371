// The look at a scan: clean samples draw no finding, and faults that are put into them draw the right one.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from 'ndarray';
import { computeCell } from '../../src/index.js';
import type { CellSettings } from '../../src/input/cell/settings.js';
import { findingsOf } from '../../src/scan/findings.js';
import { readScan } from '../../src/scan/scan.js';
import { randomStream } from '../random.js';
import { drawn, greyPack, packPores, type Field, type Pack } from '../scans/samples.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Row } from './check.js';

const PACKS = 100;
const { atLeast, atMost, withinFactor } = checksOf('consistency', 'Synthetic scans');

async function kindsIn(image: string | NdArray, settings: CellSettings = { pore: 1 }): Promise<string[]> {
  return findingsOf(await readScan(image, settings)).map(({ kind }) => kind);
}

/** Discs and spheres in turn, periodic or cut from a larger pack, five to fifteen grains across. */
function randomPack(seed: number): Pack {
  const random = randomStream(1000 + seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const isFlat = seed % 2 === 0;
  const side = isFlat ? between(80, 300) : between(40, 72);
  const size = Array.from({ length: isFlat ? 2 : 3 }, () => Math.round(side * between(0.9, 1.1)));
  const radius = Math.max(3, side / 2 / between(5, 15));
  return { size, radius, porosity: isFlat ? between(0.5, 0.85) : between(0.15, 0.7), seed, isPeriodic: seed % 4 < 2 };
}

/** Each fault, and the finding that it must draw. */
function faultsIn({ size, seed }: Pack, pores: Field): [string, string, Field][] {
  const random = randomStream(seed);
  const [nx, ny] = size;
  const isOutside = (x: number, y: number) => Math.hypot(x - nx / 2, y - ny / 2) > 0.45 * Math.min(nx, ny);
  return [
    ['an open border of one voxel', 'border', (x, y, z) => (x === 0 || x === nx - 1 ? 1 : pores(x, y, z))],
    ['solid padding', 'border', (x, y, z) => (y < 5 ? 0 : pores(x, y, z))],
    ['one voxel in a hundred flipped', 'speckle', (x, y, z) => pores(x, y, z) ^ Number(random() < 0.01)],
    ...(size.length === 3
      ? [
          ['air around a core', 'surroundings', (x, y, z) => (isOutside(x, y) ? 1 : pores(x, y, z))] as [
            string,
            string,
            Field,
          ],
        ]
      : []),
  ];
}

/** The fraction of K that the side walls take from a pack, if they draw a warning. */
async function lossToSideWalls(image: NdArray): Promise<number | undefined> {
  const options = { pore: 1, axis: 'x', tol: 0.03 } as const;
  const { warnings, permeability } = await computeCell(image, options);
  if (!warnings.some((warning) => warning.includes('--boundary mirror'))) return undefined;
  const mirrored = await computeCell(image, { ...options, boundary: 'mirror' });
  return 1 - permeability.value[0][0] / mirrored.permeability.value[0][0];
}

async function* randomPacks(): AsyncIterable<Row> {
  let falseAlarms = 0;
  const losses: number[] = [];
  const tallies = new Map<string, boolean[]>();
  for (let seed = 1; seed <= PACKS; seed++) {
    const pack = randomPack(seed);
    const pores = packPores(pack);
    falseAlarms += (await kindsIn(drawn(pack.size, pores))).length;
    const loss = pack.isPeriodic ? undefined : await lossToSideWalls(drawn(pack.size, pores));
    if (loss !== undefined) losses.push(loss);
    for (const [fault, kind, valueAt] of faultsIn(pack, pores)) {
      const isFound = (await kindsIn(drawn(pack.size, valueAt))).includes(kind);
      tallies.set(fault, [...(tallies.get(fault) ?? []), isFound]);
    }
  }
  yield atMost(`findings in ${PACKS} clean packs`, falseAlarms, 0);
  yield atLeast(
    `least loss of K in the ${losses.length} packs whose side walls draw a warning`,
    Math.min(1, ...losses),
    0.15,
  );
  for (const [fault, found] of tallies) {
    yield atLeast(
      `fraction of ${found.length} packs in which ${fault} is found`,
      found.filter(Boolean).length / found.length,
      0.9,
    );
  }
}

/** Against two more solutions, with the threshold moved each way. */
async function* thresholds(): AsyncIterable<Row> {
  const packs: [Pack, number, number][] = [
    [{ size: [44, 40, 48], radius: 6, porosity: 0.45, seed: 11 }, 1.2, 3],
    [{ size: [40, 48, 44], radius: 8, porosity: 0.3, seed: 12 }, 2, 9],
    [{ size: [240, 200], radius: 8, porosity: 0.75, seed: 13 }, 2, 5],
  ];
  for (const [pack, blur, noise] of packs) {
    const image = drawn(pack.size, greyPack(pack, blur, noise));
    const at = (threshold: number) => computeCell(image, { pore: `0..${threshold}`, axis: 'x', boundary: 'mirror' });
    const { step, change } = (await at(130)).image.threshold;
    const [lower, higher] = [await at(130 - step), await at(130 + step)].map(
      ({ permeability }) => permeability.value[0][0],
    );
    const subject = `${pack.size.join('×')}, noise ${noise}% of the contrast`;
    yield withinFactor(
      `${subject}: change of ln K with the threshold`,
      Math.log1p(change[0]),
      Math.log(higher / lower) / 2,
      1.5,
    );
  }
}

async function* publicSamples(samples: string): AsyncIterable<Row> {
  const berea = join(samples, BEREA_FILE);
  for (const crop of [undefined, '0:100,0:100,0:100', '100:200,50:150,100:200']) {
    yield atMost(`findings in Berea ${crop ?? 'whole'}`, (await kindsIn(berea, { pore: 1, crop })).length, 0);
  }
  const { image } = await computeCell(berea, { pore: 1, crop: '0:100,0:100,0:100', axis: 'x', tol: 0.03 });
  yield atMost('drag on the side walls of Berea 100³, against that which draws a warning', image.sideWallDrag[0], 0.12);
  const folder = join(samples, 'poremaps');
  for (const name of existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.raw')) : []) {
    yield atMost(`findings in ${name}`, (await kindsIn(join(folder, name), { pore: 0 })).length, 0);
  }
  const ball = join(samples, 'pynrrd', 'BallBinary30x30x30.nrrd');
  if (existsSync(ball))
    yield atMost('findings in BallBinary30x30x30.nrrd', (await kindsIn(ball, { pore: 0 })).length, 0);
}

export async function* scanFindings({ samples }: { samples?: string }): AsyncIterable<Row> {
  yield* randomPacks();
  yield* thresholds();
  if (samples === undefined) return yield skipped('findings in the public samples', SAMPLES_FOLDER);
  yield* publicSamples(samples);
}
