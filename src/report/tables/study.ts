// A study's result as tables for a person.
import { errorCell, errorText, roundedText, supportedDigits } from '../../io/text/digits.js';
import { screenText, type Table } from './layout.js';
import type { SobolIndices, Statistic, StudyGroup, StudyResult, StudyRow } from '../../study/results/result.js';
import { oneLine } from '../../io/text/characters.js';
import { csvText, type CsvCell } from '../../io/text/csv.js';

const MOST_ROWS = 40;
/** No Sobol index is shown more finely. */
const LEAST_INDEX_ERROR = 1e-3;

export function valueText(value: unknown): string {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : roundedText(value);
  const text =
    typeof value === 'string'
      ? value
      : value === null
        ? '–'
        : JSON.stringify(value, (_, part: unknown) => (typeof part === 'number' ? Number(valueText(part)) : part));
  return oneLine(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A value that is smaller than its error still shows its size. */
const digitsWithin = (value: number, error: number): string =>
  supportedDigits(value, Math.min(error, Math.abs(value)) || error);

function withError(value: unknown, error: unknown): string {
  if (typeof value !== 'number' || typeof error !== 'number' || error === 0) return valueText(value);
  return `${digitsWithin(value, error)} ${errorCell(error)}`;
}

export const groupsOf = ({ statistics, groups = [] }: StudyResult): StudyGroup[] =>
  statistics ? [{ inputs: {}, statistics }] : groups;

/** The Sobol indices of a scalar output, or their means over a list or a field. */
export function wholeIndices({ sobol = {}, averaged }: Statistic): [string, SobolIndices<number>][] {
  return Object.entries(averaged ?? sobol).filter(
    (entry): entry is [string, SobolIndices<number>] => typeof entry[1].total === 'number',
  );
}

export function runTable({ rows }: StudyResult, most = MOST_ROWS): Table {
  const header = [...Object.keys(rows[0].inputs), ...Object.keys(rows[0].outputs)].map(oneLine);
  const line = ({ inputs, outputs, errors, status }: StudyRow): string[] => [
    ...Object.values(inputs).map(valueText),
    ...Object.entries(outputs).map(([path, value]) => withError(value, errors[path])),
    status === 'converged' ? '' : status.toUpperCase(),
  ];
  const rest = rows.length > most ? [[`… and ${rows.length - most} more: --out writes them all to table.csv`]] : [];
  return { header: [...header, ''], rows: [...rows.slice(0, most).map(line), ...rest] };
}

/** The standard deviation, and how far it moves if the variance is off by its error. */
function deviationText({ variance, error }: Statistic): string {
  if (typeof variance !== 'number') return '–';
  const least = Math.sqrt(Math.max(0, variance - Number(error.variance)));
  const most = Math.sqrt(variance + Number(error.variance));
  return withError(Math.sqrt(variance), Math.max(Math.sqrt(variance) - least, most - Math.sqrt(variance)));
}

/** The mean of one run has no known error. It still shows no more digits than that run does. */
function meanText({ mean, error }: Statistic): string {
  if (typeof error.mean === 'number') return withError(mean, error.mean + (error.runs ?? 0));
  return typeof mean === 'number' && error.runs ? digitsWithin(mean, error.runs) : valueText(mean);
}

function statisticCells(statistic: Statistic): string[] {
  const { mean, runs, leftOut } = statistic;
  const count = leftOut > 0 ? `${runs} of ${runs + leftOut}` : String(runs);
  if (Array.isArray(mean)) return ['(at each point, in result.json)', '', count];
  return [meanText(statistic), deviationText(statistic), count];
}

/** The statistics, the Sobol indices and the representative sizes, as far as the study has them. */
export function summaryTables(result: StudyResult): Table[] {
  const groups = groupsOf(result);
  const tableOf = (header: string[], linesOf: (statistic: Statistic) => string[][]): Table => ({
    header: [...Object.keys(groups.at(0)?.inputs ?? {}).map(oneLine), 'output', ...header],
    rows: groups.flatMap(({ inputs, statistics }) =>
      Object.entries(statistics).flatMap(([output, statistic]) =>
        linesOf(statistic).map((line) => [...Object.values(inputs).map(valueText), oneLine(output), ...line]),
      ),
    ),
  });
  const indexLines = (statistic: Statistic): string[][] =>
    wholeIndices(statistic)
      .sort(([, a], [, b]) => b.total - a.total)
      .map(([input, { first, total, error }]) => {
        const shown = Math.max(error, LEAST_INDEX_ERROR);
        return [oneLine(input), supportedDigits(first, shown), supportedDigits(total, shown), errorText(shown)];
      });
  const sizeLines = (result.representative ?? []).flatMap(({ inputs, within, sizes }) =>
    Object.entries(sizes).map(([output, size]) => [
      [...Object.values(inputs).map(valueText), oneLine(output)].join(', '),
      `${size === null ? 'not reached' : `${size} voxels`}, to within ${valueText(100 * within)}%`,
    ]),
  );
  return [
    tableOf(['mean', 'standard deviation', 'runs'], (statistic) => [statisticCells(statistic)]),
    tableOf(['input', 'Sobol index', 'total index', 'error'], indexLines),
    { header: ['output', 'representative size'], rows: sizeLines },
  ].filter(({ rows }) => rows.length > 0);
}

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

/** A list has a column for each entry. */
function cellsOf(name: string, value: unknown): [string, CsvCell][] {
  if (Array.isArray(value)) return value.flatMap((entry, k) => cellsOf(`${name}.${k}`, entry));
  if (value === null) return [];
  return [[name, typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value)]];
}

/** One line a run. */
export function studyCsv({ rows }: StudyResult): string {
  const parts = [
    (row: StudyRow) => Object.entries(row.inputs),
    (row: StudyRow) => Object.entries(row.outputs),
    (row: StudyRow) => Object.entries(row.errors).map(([path, error]) => [`error of ${path}`, error] as const),
    ({ status, cause = '', key }: StudyRow) => Object.entries({ status, cause, key }),
  ].map((entriesOf) => {
    const cells = rows.map((row) => new Map(entriesOf(row).flatMap(([name, value]) => cellsOf(name, value))));
    return { cells, names: [...new Set(cells.flatMap((line) => [...line.keys()]))] };
  });
  const lines = rows.map((_, row) =>
    parts.flatMap(({ cells, names }) => names.map((name) => cells[row].get(name) ?? null)),
  );
  return csvText([parts.flatMap(({ names }) => names), ...lines]);
}
