import { join } from 'node:path';
import type { Progress } from '../../base/progress.js';
import { cellReport, writeReport } from '../../io/report/index.js';
import { writeVti } from '../../io/vtk/vti.js';
import { writeVtu } from '../../io/vtk/vtu.js';
import type { SolvedCell } from './job.js';

/** The fields as VTK, and the report. */
export async function writeCellOutput(folder: string, solved: SolvedCell, history: Progress[]): Promise<void> {
  const fields = solved.fields();
  if ('stripe' in fields) {
    writeVtu(join(folder, 'cell.vtu'), fields.cell);
    writeVtu(join(folder, 'boundary-layer.vtu'), fields.stripe);
  } else {
    writeVti(join(folder, 'cell.vti'), fields);
  }
  await writeReport(folder, cellReport(solved.result, fields, history));
}
