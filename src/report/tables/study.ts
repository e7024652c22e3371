import { screenText } from './layout.js';
import type { StudyResult } from '../../study/results/result.js';
import { runTable, summaryTables } from './study-rows.js';

export function studyFailure({ converged, runs }: StudyResult): string | null {
  const retry = runs.failed > 0 ? `, and ${runs.failed} failed (--retry runs those again)` : '';
  return converged ? null : `${runs.converged} of ${runs.total} runs converged${retry}`;
}

export function studyTable(result: StudyResult): string {
  const { total, pending } = result.runs;
  if (pending > 0) return `${pending} of ${total} runs are still to come.\n`;
  const summaries = summaryTables(result);
  const showsRuns = summaries.length === 0 || (result.method === 'grid' && !result.representative);
  return screenText(studyFailure(result), [...(showsRuns ? [runTable(result)] : []), ...summaries]);
}
