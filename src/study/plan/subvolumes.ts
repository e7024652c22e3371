import * as z from 'zod/mini';
import { naming } from '../../io/disk/bytes.js';
import { CELL_SETTINGS, type CellSettings } from '../../input/cell/settings.js';
import { parseCrop } from '../../io/images/crop.js';
import type { Range } from '../../geometry/pore-image.js';
import { openScan } from '../../scan/open.js';
import { cropWithinMask, surveyScan } from '../../scan/survey.js';
import { errorAt, validate } from '../../io/schema.js';
import { tooManyRuns } from './method.js';
import type { Study } from './read.js';
import { MAX_RUNS } from './schema.js';
import { upTo } from '../sampling/combinations.js';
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

/** The crops of each size, smallest first. */
export async function cropsBySize(study: Study, sizes: number[], count = Infinity): Promise<Map<number, string[]>> {
  const { name, base, inputName, description } = study;
  if (typeof base.input !== 'string')
    throw errorAt(name, ['subvolumes'], 'only an image has them. Give one as "input"');
  const settings = validate(z.object(CELL_SETTINGS), base.options, `${name}: options`);
  const region = await naming(inputName, () => regionOf(inputName, settings));
  const entries = sizes
    .toSorted((a, b) => a - b)
    .map((size): [number, string[]] => {
      const tiles = tileCount(region, size);
      const extent = region.map(([start, end]) => end - start).join('×');
      if (tiles === 0)
        throw errorAt(name, ['subvolumes', 'sizes'], `${size} does not fit in ${extent} voxels. Lower it`);
      if (Math.min(tiles, count) > MAX_RUNS) throw tooManyRuns(study);
      const boxes = subvolumes(region, size, count, description.seed ?? 1);
      return [size, boxes.map((box) => box.map((range) => range.join(':')).join())];
    });
  return new Map(entries);
}
