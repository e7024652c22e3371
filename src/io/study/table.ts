import { columns } from '../text/digits.js';
import type { StudyResult } from './result.js';
import { runTable, summaryTables } from './rows.js';

export function studyTable(result: StudyResult): string {
  const { total, converged, failed, pending } = result.runs;
  if (pending > 0) return `${pending} of ${total} runs are still to come.\n`;
  const retry = failed > 0 ? `, and ${failed} failed (--retry runs those again)` : '';
  const banner = result.converged ? '' : `NOT CONVERGED: ${converged} of ${total} runs converged${retry}\n`;
  const summaries = summaryTables(result);
  const showsRuns = summaries.length === 0 || (result.method === 'grid' && !result.representative);
  return banner + [...(showsRuns ? [runTable(result)] : []), ...summaries].map(columns).join('\n');
}
