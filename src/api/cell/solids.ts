import { triple } from '../../geometry/solids/grain.js';
import { poreVoxels } from '../../geometry/solids/voxels.js';
import { naming } from '../../io/disk/bytes.js';
import { cellResult } from '../../results/cell.js';
import { asksForMore } from '../../input/cell/settings.js';
import { parseSolidCell } from '../../input/cell/solids.js';
import { solveSolidCell } from '../../offline/voxel/solid/solve.js';
import { gridArrays, gridOptions } from './grid.js';
import { acceptShapes, nameOf, type CellJob, type SolvedCell } from './job.js';

/** Voxels along each axis that show a cell through which nothing flows. */
const DRAWN_VOXELS = 48;

export async function solveSolidShapes(document: unknown, job: CellJob): Promise<SolvedCell> {
  const input = await parseSolidCell(document, job.file, job.turn);
  const { cell, length, warnings } = input;
  const record = acceptShapes(document, '3D shapes', job);
  const solveMore = asksForMore(job.settings, '3D shapes')
    ? (await import('./grid-more.js')).readSolidRequests(input, job)
    : undefined;

  const found = await naming(nameOf(job), () => solveSolidCell(cell, gridOptions(job)));
  found.warnings.unshift(...warnings);
  const result = cellResult(found, { ...record, length, method: 'staggered' });
  return {
    result: (await solveMore?.(found))?.(result) ?? result,
    fields() {
      const shape = found.fields.at(0)?.shape ?? triple(() => DRAWN_VOXELS);
      const spacing = triple((axis) => cell.size[axis] / shape[axis]);
      return { shape, spacing, origin: [0, 0, 0], data: gridArrays(poreVoxels(cell, shape), found.fields) };
    },
  };
}
