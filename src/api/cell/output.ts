import { join } from 'node:path';
import type { Progress } from '../../base/progress.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { cellReport, writeReport } from '../../report/html/index.js';
import { writeVti } from '../../io/vtk/vti.js';
import { writeVtu } from '../../io/vtk/vtu.js';
import type { SolvedCell } from './job.js';

/** The result, the fields as VTK, and the report. */
export function saveCell(folder: string, solved: SolvedCell, history: Progress[]): Promise<void> {
  return new OutputFolder(folder, 'cell').save(solved.result, async (draft) => {
    const fields = solved.fields();
    if ('stripe' in fields) {
      writeVtu(join(draft, 'cell.vtu'), fields.cell);
      writeVtu(join(draft, 'boundary-layer.vtu'), fields.stripe);
    } else {
      writeVti(join(draft, 'cell.vti'), fields);
    }
    await writeReport(draft, cellReport(solved.result, fields, history));
  });
}
