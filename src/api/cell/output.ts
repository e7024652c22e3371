import { join } from 'node:path';
import type { Progress } from '../../base/progress.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { cellReport, writeReport } from '../../report/html/index.js';
import { writeVti } from '../../io/vtk/vti.js';
import { writeVtu } from '../../io/vtk/vtu.js';
import { cellName } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import type { SolvedCell } from './job.js';

/** Exports to 3D solvers need a length, and take the axial permeability of 2D shapes. */
async function forExports(result: CellResult): Promise<CellResult> {
  if (result.length === null || result.dimension === 3 || !result.input.cell) return result;
  return (await import('./plane-more.js')).withAxialPermeability(result, cellName(result));
}

/** Writes the result, the fields as VTK, and the report. */
export function saveCell(folder: string, solved: SolvedCell, history: Progress[]): Promise<void> {
  const { result, pieces } = solved;
  return (pieces ?? new OutputFolder(folder, 'cell')).save(result, async (draft) => {
    const fields = solved.fields();
    if ('cell' in fields) {
      writeVtu(join(draft, 'cell.vtu'), fields.cell);
      if (fields.bed) writeVtu(join(draft, 'boundary-layer.vtu'), fields.bed.stripe);
    } else {
      writeVti(join(draft, pieces ? 'cell-reduced.vti' : 'cell.vti'), fields);
    }
    await writeReport(draft, cellReport(result, fields, history, await forExports(result), solved.scan));
  });
}
