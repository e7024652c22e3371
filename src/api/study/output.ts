import { join } from 'node:path';
import { scanDeck } from '../../export/upscaled-deck.js';
import type { BlockGrid } from '../../study/results/block-grid.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import type { Study } from '../../study/plan/read.js';
import type { StudyResult } from '../../study/results/result.js';
import { fieldStatistics } from '../../study/results/field-statistics.js';
import { studyCsv, groupsOf } from '../../report/tables/study.js';
import { writeVti } from '../../io/vtk/vti.js';

export function saveStudy(folder: string, result: StudyResult, study: Study, grids: BlockGrid[]): Promise<void> {
  return new OutputFolder(folder, 'study').save(result, async (draft) => {
    writeWhole(join(draft, 'table.csv'), [studyCsv(result)]);
    for (const blocks of grids) writeWhole(join(draft, blocks.file), [scanDeck(blocks, result)]);
    groupsOf(result).forEach((group, k) => {
      const name = result.groups ? `statistics-${k + 1}.vti` : 'statistics.vti';
      if (result.fields) writeVti(join(draft, name), fieldStatistics(result.fields, group));
    });
    const { studyReport, writeReport } = await import('../../report/html/index.js');
    await writeReport(draft, studyReport(result, study));
  });
}
