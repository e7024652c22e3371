import { naming } from '../../io/disk/bytes.js';
import { cellResult } from '../../results/cell.js';
import { checkSettings } from '../../input/cell/settings.js';
import { prepareFolder } from '../../io/disk/files.js';
import type { Image } from '../../io/images/read.js';
import { arrayScan, readScan } from '../../scan/scan.js';
import { solveImage } from '../../offline/voxel/image/solve.js';
import { gridArrays, gridOptions } from './grid.js';
import type { CellJob, SolvedCell } from './job.js';

export async function solveScan(source: string | Image, job: CellJob): Promise<SolvedCell> {
  const { file, settings, out, onProgress } = job;
  const name = file ?? 'image';
  checkSettings(settings, 'images', name);
  onProgress?.({ stage: 'reading the image' });
  const { image, values, shade, length, origin, warnings } = await naming(name, () =>
    typeof source === 'string' ? readScan(source, settings, job.isSubvolume) : arrayScan(source, settings),
  );
  if (out !== undefined) prepareFolder(out);

  const options = { ...gridOptions(job), boundary: settings.boundary, refine: settings.refine };
  const solve = settings.method ? (await import('../../pore/lattice/cell/image.js')).imagePermeability : solveImage;
  const found = await naming(name, () => solve(image, options));
  const { boundary, throatWidth, fields } = found;
  const facts = { shape: image.shape.slice(0, image.dimension), pore: values, shade: shade ?? null, throatWidth };
  const result = cellResult(
    { ...found, warnings: [...warnings, ...found.warnings] },
    {
      length,
      method: settings.method ?? 'staggered',
      boundary,
      image: facts,
      input: { file, cell: null, options: settings },
    },
  );
  return {
    result,
    fields: () => ({ shape: image.shape, spacing: [1, 1, 1], origin, data: gridArrays(image.pore, fields) }),
  };
}
