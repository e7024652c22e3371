import { memo } from '../../base/memo.js';
import type { Statistic, StudyGroup, StudyRow } from './result.js';
import { flattened } from './outputs.js';
import type { Method } from '../plan/schema.js';

const MOST_KINDS = 5;
/** A variance whose relative error is above this draws a warning. */
const NOTABLE_ERROR = 0.25;

/** Messages that differ only in their numbers are told once, with the first row that gave one. */
function tally(byRow: string[][], verb: string): string[] {
  const kinds = new Map<string, { first: string; rows: Set<number> }>();
  byRow.forEach((messages, row) => {
    for (const message of messages) {
      const kind = message.replace(/-?\d[\d.e+-]*/g, '#');
      memo(kinds, kind, () => ({ first: `row ${row + 1}: ${message}`, rows: new Set<number>() })).rows.add(row);
    }
  });
  const told = [...kinds.values()].map(
    ({ first, rows }) => `${rows.size} of ${byRow.length} runs ${verb}, as in ${first}`,
  );
  return told.length > MOST_KINDS ? [...told.slice(0, MOST_KINDS), `More runs ${verb} for other causes.`] : told;
}

/** `told` holds the warnings of each row's own result. */
export function runWarnings(rows: StudyRow[], told: string[][]): string[] {
  const failures = tally(
    rows.map(({ cause }) => (cause === undefined ? [] : [cause])),
    'failed',
  );
  const unconverged = rows.filter(({ status }) => status === 'unconverged').length;
  const missed = `${unconverged} of ${rows.length} runs did not reach their tolerance. Their values are used all the same.`;
  return [...failures, ...(unconverged > 0 ? [missed] : []), ...tally(told, 'gave a warning')];
}

function warningAbout(method: Method, { runs, leftOut, mean, variance, error }: Statistic): string | undefined {
  if (runs === 0) return 'has no statistics, as some runs lack it or give lists of different lengths.';
  if (leftOut > 0)
    return 'has statistics without the runs that lack it. Such runs are seldom typical, so expect a bias.';
  if (method === 'grid' || method === 'monte-carlo') return undefined;
  const sum = (value: unknown): number => flattened(value).reduce<number>((all, entry) => all + Number(entry), 0);
  const hint = method === 'chaos' ? 'Raise "degree" or "refinements"' : 'Raise "level"';
  if (mean !== null && variance === null) return `has no variance, as the grid is too coarse to give one. ${hint}.`;
  if (error.runs && Math.sqrt(sum(variance)) < error.runs) return "varies less than the runs' own error.";
  const isRounding = sum(variance) <= 1e-20 * sum(mean) ** 2;
  if (isRounding || sum(error.variance) <= NOTABLE_ERROR * sum(variance)) return undefined;
  return `may have its variance off by more than ${100 * NOTABLE_ERROR}%. ${hint}.`;
}

export function statisticWarnings(method: Method, groups: StudyGroup[]): string[] {
  const warnings = groups.flatMap(({ statistics }) =>
    Object.entries(statistics).flatMap(([output, statistic]) => {
      const warning = warningAbout(method, statistic);
      return warning ? [`${output} ${warning}`] : [];
    }),
  );
  return [...new Set(warnings)];
}
