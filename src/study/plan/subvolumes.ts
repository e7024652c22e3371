import * as z from 'zod/mini';
import { naming } from '../../io/disk/bytes.js';
import { pathFrom } from '../../io/disk/files.js';
import { CELL_SETTINGS, type CellSettings } from '../../input/cell/settings.js';
import { parseCrop } from '../../io/images/crop.js';
import type { Range } from '../../geometry/pore-image.js';
import { boxesOf, evenParts } from '../../offline/upscaling/grid.js';
import { bandsText } from '../../scan/bands.js';
import { workersFor } from '../../scan/passes.js';
import { isShade, lossyChoice } from '../../scan/pore-values.js';
import { choosePores, decisiveTally } from '../../scan/scan.js';
import { voxelSize } from '../../scan/voxel-size.js';
import { withOptionsAt } from '../../base/option-names.js';
import { openScan } from '../../scan/open.js';
import { cropWithinMask, surveyScan } from '../../scan/survey.js';
import { errorAt, validate } from '../../io/schema.js';
import { tooManyRuns } from './method.js';
import type { Setup, Study } from './read.js';
import { MAX_RUNS } from './schema.js';
import { upTo } from '../../base/combinations.js';
import { drawDistinct, seededUniforms } from '../sampling/random.js';

const tilesAlong = ([start, end]: Range, size: number): number => Math.floor((end - start) / size);

function tileCount(region: readonly Range[], size: number): number {
  return region.reduce((count, range) => count * tilesAlong(range, size), 1);
}

/**
 * Cubes (or squares) from a tiling of the region's middle: all of them, or `count` drawn at random. They do not
 * overlap, as shared voxels would make their spread look smaller than it is.
 */
export function subvolumes(region: readonly Range[], size: number, count: number, seed: number): Range[][] {
  const tiles = tileCount(region, size);
  const chosen = count < tiles ? drawDistinct(count, tiles, seededUniforms('subvolumes', seed, size)) : upTo(tiles);
  return chosen.map((tile) =>
    region.map((range, axis) => {
      const index = Math.floor(tile / tileCount(region.slice(0, axis), size)) % tilesAlong(range, size);
      const start = range[0] + (((range[1] - range[0]) % size) >> 1) + index * size;
      return [start, start + size];
    }),
  );
}

/** The part of the image that subvolumes tile. Only its header is read, unless a mask hides some of it. */
async function regionOf(path: string, settings: CellSettings): Promise<Range[]> {
  const scan = await openScan(path, settings);
  let region = parseCrop(settings.crop, scan.shape);
  if (settings.mask !== undefined) {
    const survey = await surveyScan(scan, region, settings);
    region = cropWithinMask(survey, survey.mask);
  }
  return region.slice(0, scan.shape[2] > 1 ? 3 : 2);
}

const settingsOf = ({ name }: Study, options: Setup['options']): CellSettings =>
  validate(z.object(CELL_SETTINGS), options, `${name}: options`);

/**
 * The pore values of the whole scan, if the options leave them to a threshold, which would differ from one subvolume to
 * the next. The scan is read once, slice by slice. `warnings` says what was chosen.
 */
export function sharedPores(study: Study, { input, options }: Setup, warnings: string[]): Promise<string | undefined> {
  const [path, settings] = [pathFrom(study.inputFolder, String(input)), settingsOf(study, options)];
  async function find(): Promise<string | undefined> {
    const scan = await openScan(path, settings);
    const pore = scan.isLossy ? lossyChoice(settings.pore, []) : settings.pore;
    if (!isShade(pore)) return undefined;
    const survey = await surveyScan(scan, parseCrop(settings.crop, scan.shape), { ...settings, pore });
    const tally = await decisiveTally(survey, pore, workersFor(survey.volume, 1));
    return bandsText(choosePores(pore, tally, warnings));
  }
  return withOptionsAt({ path: 'options', keys: Object.keys(CELL_SETTINGS) }, () => naming(path, find));
}

/** Refuses, before any is solved, blocks that could not be joined. */
async function checkCover(study: Study, settings: CellSettings, region: Range[]): Promise<void> {
  const { name, inputName, description } = study;
  const refusal = (path: string, cause: string): Error => errorAt(name, path.split('.'), cause);
  if (description.subvolumes?.count !== undefined)
    throw refusal('subvolumes.count', '"cover" takes every block. Leave out one of them');
  if (settings.axis) throw refusal('options.axis', 'blocks are joined by their K along every axis. Leave it out');
  if (settings.boundary === 'periodic')
    throw refusal('options.boundary', 'the blocks of a scan are not periodic. Give mirror or sealed');
  if (region.some(([start, end]) => end - start < 2))
    throw refusal('options.crop', 'it is one voxel thick. Widen it, or save that slice as an image');
  const { length } = await naming(inputName, async () =>
    voxelSize(settings.voxel, (await openScan(inputName, settings)).spacing, region.length),
  );
  if (length === null && !description.vary?.voxel)
    throw refusal('options.voxel', 'is missing, and a grid of blocks holds K in mD. Give it, as in "voxel: 5.3um"');
}

/** The crops of each size, smallest first. */
export async function cropsBySize(study: Study, sizes: number[], count = Infinity): Promise<Map<number, string[]>> {
  const { name, base, inputName, description } = study;
  if (typeof base.input !== 'string')
    throw errorAt(name, ['subvolumes'], 'only an image has them. Give one as "input"');
  const settings = settingsOf(study, base.options);
  const region = await naming(inputName, () => regionOf(inputName, settings));
  const covers = description.subvolumes?.cover;
  if (covers) await checkCover(study, settings, region);
  const entries = sizes
    .toSorted((a, b) => a - b)
    .map((size): [number, string[]] => {
      const parts = region.map(([start, end]) => Math.ceil((end - start) / size));
      const tiles = covers ? parts.reduce((product, along) => product * along) : tileCount(region, size);
      const extent = region.map(([start, end]) => end - start).join('×');
      if (tiles === 0)
        throw errorAt(name, ['subvolumes', 'sizes'], `${size} does not fit in ${extent} voxels. Lower it`);
      if (Math.min(tiles, count) > MAX_RUNS) throw tooManyRuns(study);
      const boxes = covers
        ? boxesOf(region.map((range, axis) => evenParts(range, parts[axis])))
        : subvolumes(region, size, count, description.seed ?? 1);
      return [size, boxes.map((box) => box.map((range) => range.join(':')).join())];
    });
  return new Map(entries);
}
