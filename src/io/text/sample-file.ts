// The rows of a CSV file, as spreadsheets save it.
import { parse } from 'csv-parse/sync';
import { InputError } from '../../base/errors.js';
import { readBytes } from '../disk/files.js';
import { checkLimit, MAX_SAMPLE_BYTES } from '../limits.js';
import { decodeText, lineAt } from './characters.js';
import { delimiterOf } from './csv.js';

export interface SampleRow {
  line: number;
  cells: string[];
  /** Whether the row above is empty. */
  followsEmptyRow: boolean;
}

export interface SampleFile {
  path: string;
  delimiter: string;
  /** The names of the columns; empty if there are none. Title lines above them are dropped. */
  header: string[];
  /** Whether no line of text stands between the header and the rows. */
  isHeaderNext: boolean;
  rows: SampleRow[];
}

/** A number, or what programs write in place of one. */
const isValue = (cell: string): boolean =>
  /^[-+−]?[.,]?\d[\d.,\s']*([ed][-+−]?\d+)?$|^(nan|n\/?a|null|-?inf|#\w.*[!?]|#N\/A)$/i.test(cell);

/** The delimiter is read from the last line, as a title may hold any sign. A spreadsheet may also name it in a first line, "sep=;". */
function delimiterIn(text: string): string {
  const named = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const lines = text.replace(/"[^"]*"/g, '""').split('\n');
  const last = lines.findLast((line) => /\d|""/.test(line) && !line.startsWith('#')) ?? '';
  return named ?? delimiterOf(last) ?? ',';
}

function rowsOf(text: string, delimiter: string, path: string): SampleRow[] {
  const rows: SampleRow[] = [];
  let followsEmptyRow = false;
  try {
    parse(text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.trim());
        const count = cells.findLastIndex(Boolean) + 1;
        if (count > 0) rows.push({ line: lines, cells: cells.slice(0, count), followsEmptyRow });
        followsEmptyRow = count === 0;
        return null;
      },
    });
  } catch (error) {
    throw new InputError(`${path}: not valid CSV: ${(error as Error).message}. Check its quotes.`);
  }
  return rows.filter(({ cells }) => !/^sep=/i.test(cells[0]));
}

/** A name as it is compared. NumPy puts a # before its header. */
export const plainName = (name: string): string => name.normalize('NFKC').replace(/^#\s*/, '').toLowerCase();

/** A column's name and what its brackets hold, as in "permeability (mD)", "K [m2]" or "K, mD". */
export function splitColumnName(name: string): { title: string; unit?: string } {
  const [, title = name, bracketed, afterComma] = /^(.[^([（,]*?)\s*(?:[([（](.*)[)\]）]|,\s*(.+))$/.exec(name) ?? [];
  return { title, unit: bracketed ?? afterComma };
}

/**
 * The data start at the first row that has as many numbers as a late row, or has a number below a line of text, or
 * starts with a number.
 */
function firstOfData(rows: SampleRow[]): number {
  const counts = rows.map(({ cells }) => cells.filter(isValue).length);
  const typical = Math.max(1, counts[Math.max(rows.length >> 1, rows.length - 2)]);
  const first = counts.findIndex(
    (count, k) =>
      count >= typical ||
      (count > 0 && counts[k - 1] === 0) ||
      /^[-+]?[.,]?\d+([.,]\d+)?\s*\S{0,5}$/.test(rows[k].cells[0]),
  );
  return first < 0 ? rows.length : first;
}

/** The header is the row with one of the `names`. Failing that it is the last of the widest, as titles come first. */
function splitHeader(rows: SampleRow[], names: string[]): Pick<SampleFile, 'header' | 'isHeaderNext' | 'rows'> {
  const above = rows.slice(0, firstOfData(rows)).map(({ cells }) => cells);
  const named = above.findLastIndex((cells) =>
    cells.some((cell) => [cell, splitColumnName(cell).title].some((name) => names.includes(plainName(name)))),
  );
  const widest = above.reduce((most, cells) => Math.max(most, cells.length), 0);
  const header = above[named] ?? above.findLast((cells) => cells.length === widest) ?? [];
  return {
    header,
    isHeaderNext: named >= 0 || header === above.at(-1),
    rows: rows.slice(named + 1 || above.length).filter(({ cells }) => !/^#(\s|$)/.test(cells[0])),
  };
}

/** Reads a CSV file. `names` are the expected names of a column, as `plainName` gives them. */
export function readSampleFile(path: string, names: string[]): SampleFile {
  const text = decodeText(readBytes(path, MAX_SAMPLE_BYTES));
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text file. Save the sheet as CSV.`);
  checkLimit('sampleLines', lineAt(text, text.length - 1), path);
  const fileWith = (delimiter: string): SampleFile => ({
    path,
    delimiter,
    ...splitHeader(rowsOf(text, delimiter, path), names),
  });
  const file = fileWith(delimiterIn(text));
  if (file.rows.length === 0)
    throw new InputError(
      `${path}: it has no row of numbers. Give one sample a row, with commas, semicolons or tabs between the columns.`,
    );

  // A single column with decimal commas has no delimiter to give it away, but its header has only one name.
  const isOneColumn = file.rows.every(({ cells }) => /^[-+−]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join()));
  if (file.delimiter !== ',' || !isOneColumn || file.rows.every(({ cells }) => cells.length === 1)) return file;
  if (!file.isHeaderNext)
    throw new InputError(
      `${path}: its commas may be decimal commas or may part two columns. Name each column in the first row, with no title.`,
    );
  return file.header.length === 1 ? fileWith(';') : file;
}
