import { csvText, type CsvCell } from '../../io/text/csv.js';
import type { StudyResult, StudyRow } from '../../study/results/result.js';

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
