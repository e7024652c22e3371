import { triple } from '../../geometry/solids/grain.js';
import { poreVoxels } from '../../geometry/solids/voxels.js';
import { naming } from '../../io/disk/bytes.js';
import type { CellDescription } from '../../io/cell/file.js';
import { cellResult } from '../../io/cell/result.js';
import { checkSettings } from '../../io/cell/settings.js';
import { parseSolidCell } from '../../io/cell/solids.js';
import { prepareFolder } from '../../io/disk/files.js';
import { solveSolidCell } from '../../offline/voxel/solid/solve.js';
import { gridArrays, gridOptions } from './grid.js';
import type { CellJob, SolvedCell } from './job.js';

/** Voxels along each axis that show a cell through which nothing flows. */
const DRAWN_VOXELS = 48;

export async function solveSolidShapes(document: unknown, job: CellJob): Promise<SolvedCell> {
  const { file, settings, out } = job;
  const name = file ?? 'cell';
  const { cell, length } = await parseSolidCell(document, file);
  checkSettings(settings, '3D shapes', name);
  if (out !== undefined) prepareFolder(out);

  const found = await naming(name, () => solveSolidCell(cell, gridOptions(job)));
  const input = { file, cell: structuredClone(document as CellDescription), options: settings };
  return {
    result: await cellResult(found, { length, method: 'staggered', boundary: 'periodic', image: null, input }),
    fields() {
      const shape = found.fields.at(0)?.shape ?? triple(() => DRAWN_VOXELS);
      const spacing = triple((axis) => cell.size[axis] / shape[axis]);
      return { shape, spacing, origin: [0, 0, 0], data: gridArrays(poreVoxels(cell, shape), found.fields) };
    },
  };
}
