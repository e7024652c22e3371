import * as z from 'zod/mini';
import { subvolumes, tileCount } from '../sampling/subvolumes.js';
import { naming } from '../../io/disk/bytes.js';
import { CELL_SETTINGS, type CellSettings } from '../../input/cell/settings.js';
import { parseCrop } from '../../io/images/crop.js';
import type { Range } from '../../geometry/pore-image.js';
import { openScan } from '../../scan/open.js';
import { cropWithinMask, surveyScan } from '../../scan/survey.js';
import { faultAt, validate } from '../../io/schema.js';
import { tooManyRuns } from './method.js';
import type { Study } from './read.js';
import { MAX_RUNS } from './schema.js';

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
    throw faultAt(name, ['subvolumes'], 'only an image has them. Give one as "input"');
  const settings = validate(z.object(CELL_SETTINGS), base.options, `${name}: options`);
  const region = await naming(inputName, () => regionOf(inputName, settings));
  const entries = sizes
    .toSorted((a, b) => a - b)
    .map((size): [number, string[]] => {
      const tiles = tileCount(region, size);
      const extent = region.map(([start, end]) => end - start).join('×');
      if (tiles === 0)
        throw faultAt(name, ['subvolumes', 'sizes'], `${size} does not fit in ${extent} voxels. Lower it`);
      if (Math.min(tiles, count) > MAX_RUNS) throw tooManyRuns(study);
      const boxes = subvolumes(region, size, count, description.seed ?? 1);
      return [size, boxes.map((box) => box.map((range) => range.join(':')).join())];
    });
  return new Map(entries);
}
