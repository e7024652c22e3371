import { join } from 'node:path';
import type { Progress } from '../../base/progress.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { cellReport, writeReport } from '../../report/html/index.js';
import { writeVti } from '../../io/vtk/vti.js';
import { writeVtu } from '../../io/vtk/vtu.js';
import type { SolvedCell } from './job.js';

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
    await writeReport(draft, cellReport(result, fields, history));
  });
}
