import { join } from 'node:path';
import { writeWhole } from '../../io/disk/files.js';
import { writeResult } from '../../io/disk/result-file.js';
import type { StudyResult } from '../../io/study/result.js';
import { fieldStatistics } from '../../io/study/field-statistics.js';
import { studyCsv } from '../../io/study/csv.js';
import { groupsOf } from '../../io/study/rows.js';
import { writeVti } from '../../io/vtk/vti.js';

export async function writeStudyOutput(folder: string, result: StudyResult): Promise<void> {
  writeResult(folder, result);
  writeWhole(join(folder, 'table.csv'), [studyCsv(result)]);
  groupsOf(result).forEach((group, k) => {
    const name = result.groups ? `statistics-${k + 1}.vti` : 'statistics.vti';
    if (result.fields) writeVti(join(folder, name), fieldStatistics(result.fields, group));
  });
  const { studyReport, writeReport } = await import('../../io/report/index.js');
  await writeReport(folder, studyReport(result));
}
