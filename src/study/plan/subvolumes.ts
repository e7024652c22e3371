import * as z from 'zod/mini';
import { subvolumes, tileCount } from '../sampling/subvolumes.js';
import { naming } from '../../io/disk/bytes.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { parseCrop } from '../../io/images/crop.js';
import { openImage } from '../../io/images/read.js';
import { faultAt, validate } from '../../io/schema.js';
import { tooManyRuns } from './method.js';
import type { Study } from './read.js';
import { MAX_RUNS } from './schema.js';

/** The crops of each size, smallest first. Only the image's header is read. */
export async function cropsBySize(study: Study, sizes: number[], count = Infinity): Promise<Map<number, string[]>> {
  const { name, base, inputName, description } = study;
  if (typeof base.input !== 'string')
    throw faultAt(name, ['subvolumes'], 'only an image has them. Give one as "input"');
  const settings = validate(z.object(CELL_SETTINGS), base.options, `${name}: options`);
  const region = await naming(inputName, async () => {
    const { shape } = await openImage(inputName, settings);
    return parseCrop(settings.crop, shape).slice(0, shape[2] > 1 ? 3 : 2);
  });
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
