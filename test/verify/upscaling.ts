// The effective K of grids, and of scans that are solved in blocks.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ndarray from 'ndarray';
import { computeCell, runStudy, upscaleGrid } from '../../dist/index.js';
import { lognormalField } from '../upscaling/fields.js';
import { BEREA_FILE } from '../voxel/berea.js';
import { checksOf, SAMPLES_FOLDER, skipped, type Row, type VerifyOptions } from './check.js';
import { hasPython, python, scratchFolder } from './programs.js';

const MILLIDARCY = 9.86923266716013e-16;
const closedForm = checksOf('closed form', 'Keller (1964)');
const twoPoint = checksOf('independent', 'A two-point scheme on refined grids');
const opm = checksOf('independent', 'OPM');
const consistency = checksOf('consistency', 'Our own solution on finer cells');
const wholeScan = checksOf('consistency', 'Our own solution of the whole scan');

/** How far an entry of the diagonal is from K, in its own stated errors. */
const distance = ({ permeability }, axis: number, K: number): number =>
  Math.abs(permeability.value[axis][axis] - K) / permeability.error[axis][axis];

async function* spe10(samples?: string): AsyncIterable<Row> {
  if (samples === undefined) return yield skipped('The effective K of SPE10', SAMPLES_FOLDER);
  for (const deck of ['SPE10_MODEL1.DATA', 'SPE10_MODEL1_CP.DATA']) {
    const result = await upscaleGrid(join(samples, 'opm-spe10', deck));
    for (const [axis, K] of [
      [0, 129.4],
      [2, 3.01],
    ]) {
      const [value, error] = [result.permeability.value, result.permeability.error].map(
        (own) => own[axis][axis] / MILLIDARCY,
      );
      yield twoPoint.within(`${deck}: K along ${'xyz'[axis]} in mD, within its stated error`, value, K, error);
    }
  }
}

async function* chequerboards(): AsyncIterable<Row> {
  for (const contrast of [100, 1e4]) {
    const result = await upscaleGrid(ndarray(Float64Array.of(1, contrast, contrast, 1), [2, 2]), { axis: 'x' });
    const [value, error] = [result.permeability.value[0][0], result.permeability.error[0][0]];
    yield closedForm.within(
      `A chequerboard of 1 and ${contrast}, within its stated error`,
      value,
      Math.sqrt(contrast),
      error,
    );
  }
}

/**
 * The errors that windows give. A tile and its mirror images have the sealed K of the tile, and the tile alone is small
 * enough for close bounds.
 */
async function* sampledErrors(): AsyncIterable<Row> {
  const [tile, copies] = [12, 4];
  const field = (contrast: number, correlation: number[], seed: number) =>
    lognormalField([tile, tile, tile], contrast, correlation, seed);
  const kinds = {
    'uncorrelated, flat cells': [field(1e5, [0, 0, 0], 2), '20,10,2', 'z'],
    'correlated, flat cells': [field(1e6, [3, 3, 0.5], 3), '20,10,2', 'x'],
    'sand and shale, cubes': [field(10, [1, 1, 1], 4).map((K) => (K > 1 ? 1000 : 1)), '1', 'y'],
    'a quarter inactive, flat cells': [
      field(100, [1, 1, 0], 5).map((K, cell) => (Math.sin(cell * cell) > 0.7 ? 0 : K)),
      '5,5,1',
      'z',
    ],
  } as const;
  const side = tile * copies;
  const inTile = (index: number): number => (Math.floor(index / tile) % 2 ? tile - 1 - (index % tile) : index % tile);
  for (const [name, [values, spacing, axis]] of Object.entries(kinds)) {
    const mirrored = new Float64Array(side ** 3).map((_, cell) => {
      const [i, j, k] = [1, side, side * side].map((stride) => inTile(Math.floor(cell / stride) % side));
      return values[i + tile * (j + tile * k)];
    });
    const along = 'xyz'.indexOf(axis);
    const large = await upscaleGrid(ndarray(mirrored, [side, side, side]), { spacing, axis });
    const close = await upscaleGrid(ndarray(values, [tile, tile, tile]), { spacing, axis });
    const farthest = Math.max(...close.upscaling.bounds[along].solved.map((bound) => distance(large, along, bound)));
    const kind = large.upscaling.bounds[along].isErrorSampled ? 'sampled' : 'proven';
    const stated = ((100 * large.permeability.error[along][along]) / large.permeability.value[along][along]).toFixed(0);
    yield consistency.atMost(
      `${name}: distance of the farther close bound, in ${kind} errors of ${stated}%`,
      farthest,
      1,
    );
  }
}

async function* coarseDeck(): AsyncIterable<Row> {
  if (!hasPython('opm.io')) return yield skipped('A coarse grid as OPM reads it', 'Python with opm.io');
  using scratch = scratchFolder();
  // Layers of 5 × 3 cells, the first two inactive. Its 5 × 3 × 5 cells make 2 × 2 × 3 blocks, which do not divide them.
  const deck = join(scratch.path, 'fine.grdecl');
  const arrays = 'ACTNUM\n30*0 45*1 /\nPORO\n45*0.1 15*0.2 15*0.3 /\nPERMX\n45*7 15*10 15*40 /\n';
  writeFileSync(deck, `FIELD\nDIMENS\n5 3 5 /\nDX\n75*10 /\nDY\n75*20 /\nDZV\n1 1 2 1 3 /\n${arrays}`);
  await upscaleGrid(deck, { blocks: [2, 2, 3], out: scratch.path });
  const read = JSON.parse(python('read-grid.py', join(scratch.path, 'upscaled.grdecl'), '2', '2', '3'));
  const volume = read.volumes.reduce((sum, own) => sum + own);
  yield opm.near('A coarse grid: active blocks', read.active, 8);
  yield opm.near('Its volume in m³', volume, 50 * 60 * 8 * 0.3048 ** 3, 1e-9);
  yield opm.near('PERMX of its lowest blocks in mD', read.PERMX.at(-1) / MILLIDARCY, (10 + 3 * 40) / 4, 1e-6);
  yield opm.near('Their PERMZ', read.PERMZ.at(-1) / MILLIDARCY, 4 / (1 / 10 + 3 / 40), 1e-6);
  yield opm.near('Their PORO', read.PORO.at(-1), (0.2 + 3 * 0.3) / 4, 1e-9);
}

export async function* upscaledGrids({ samples }: VerifyOptions): AsyncIterable<Row> {
  for (const rows of [spe10(samples), coarseDeck(), chequerboards(), sampledErrors()]) yield* rows;
}

/** A voxel is 1 m long, so that m² are voxel². */
async function joinedBlocks(input: string, options: object, size: number) {
  using scratch = scratchFolder();
  const study = { input, options: { ...options, voxel: '1 m' }, subvolumes: { sizes: [size], cover: true } };
  await runStudy({ run: 'cell', ...study, outputs: ['porosity'] }, { out: scratch.path });
  return await upscaleGrid(join(scratch.path, 'blocks.grdecl'));
}

async function* bereaInBlocks(samples?: string): AsyncIterable<Row> {
  if (samples === undefined) return yield skipped('Berea in eight blocks', SAMPLES_FOLDER);
  const whole = 0.060545;
  for (const [boundary, shortfall] of Object.entries({ mirror: 3, sealed: 10 })) {
    const joined = await joinedBlocks(join(samples, BEREA_FILE), { pore: 1, boundary }, 100);
    const K = joined.permeability.value[0][0];
    const name = `Berea in eight ${boundary} blocks`;
    yield wholeScan.within(
      `${name}: per cent below the whole Kx, as the warning says`,
      100 * (1 - K / whole),
      shortfall,
      0.75,
    );
    yield wholeScan.atMost(
      `${name}: that, over the error of the cuts`,
      (whole / K - 1) / joined.upscaling.scan.cutError,
      1,
    );
  }
}

/** Level sets of random fields, on which the error of the cuts was not fitted. */
async function* randomMediaInBlocks(): AsyncIterable<Row> {
  using scratch = scratchFolder();
  const [file, shape] = [join(scratch.path, 'medium.raw'), [72, 66, 60]];
  const media = { 'a tight medium': [0.25, [4, 4, 4]], 'a bedded medium': [0.5, [12, 8, 2]] } as const;
  for (const [name, [porosity, correlation]] of Object.entries(media)) {
    const field = lognormalField(shape, 10, [...correlation], 7);
    const level = field.toSorted()[Math.round(porosity * field.length)];
    writeFileSync(
      file,
      Uint8Array.from(field, (value) => Number(value < level)),
    );
    const whole = (await computeCell(file, { pore: 1, shape, boundary: 'mirror' })).permeability.value;
    for (const [boundary, size] of Object.entries({ mirror: 24, sealed: 36 })) {
      const { permeability, upscaling } = await joinedBlocks(file, { pore: 1, shape, boundary }, size);
      const worst = Math.max(...whole.map((row, axis) => Math.abs(row[axis] / permeability.value[axis][axis] - 1)));
      const quantity = `${name} in ${boundary} blocks of ${size}: the worst axis is ${(100 * worst).toFixed(0)}% off; over the error of the cuts`;
      yield wholeScan.atMost(quantity, worst / upscaling.scan.cutError, 1);
    }
  }
}

export async function* scanBlocks({ samples }: VerifyOptions): AsyncIterable<Row> {
  for (const rows of [bereaInBlocks(samples), randomMediaInBlocks()]) yield* rows;
}
