// The rows of a CSV file, as spreadsheets save it.
import { parse } from 'csv-parse/sync';
import { InputError } from '../../base/errors.js';
import { readBytes } from '../files.js';
import { decodeText } from '../text.js';

const MAX_BYTES = 256 * 2 ** 20;

export interface Row {
  line: number;
  cells: string[];
}

export interface Sheet {
  path: string;
  delimiter: string;
  /** The names of the columns; empty if there are none. Title lines above them are dropped. */
  header: string[];
  /** Whether no line of text stands between the header and the rows. */
  isHeaderNext?: boolean;
  rows: Row[];
}

/** A number, or what programs write in place of one. */
const isValue = (cell: string): boolean =>
  /^[-+−]?[.,]?\d[\d.,\s']*(e[-+]?\d+)?$|^(nan|n\/?a|null|-?inf|#\w+.*[!?]|#N\/A)$/i.test(cell);

/** From the last line, as a title may hold any sign. A spreadsheet may also name it in a first line, "sep=;". */
function delimiterOf(text: string): string {
  const named = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const lines = text.replace(/"[^"]*"/g, '""').split('\n');
  const last = lines.findLast((line) => /\d|""/.test(line) && !line.startsWith('#')) ?? '';
  return named ?? [';', '\t', '|'].find((sign) => last.trim().includes(sign)) ?? ',';
}

function rowsOf(text: string, delimiter: string, path: string): Row[] {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.trim());
        rows.push({ line: lines, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) });
        return null;
      },
    });
  } catch (error) {
    throw new InputError(`${path}: not valid CSV: ${(error as Error).message}. Check its quotes.`);
  }
  return rows.filter(({ cells }) => cells.length > 0 && !/^sep=/i.test(cells[0]));
}

/** The data start with the first row that has as many numbers as a late one, or any below a line of text. */
function splitHeader(rows: Row[]): Pick<Sheet, 'header' | 'isHeaderNext' | 'rows'> {
  const numbersIn = ({ cells }: Row): number => cells.filter(isValue).length;
  const usual = numbersIn(rows[Math.max(rows.length >> 1, rows.length - 2)]);
  const isData = (row: Row, k: number): boolean =>
    numbersIn(row) >= Math.max(1, usual) ||
    (numbersIn(row) > 0 && k > 0 && numbersIn(rows[k - 1]) === 0) ||
    /^[-+]?[.,]?\d+([.,]\d+)?\s*\S{0,5}$/.test(row.cells[0]);
  const first = rows.findIndex(isData);
  if (first < 0) return { header: [], rows: [] };
  const above = rows.slice(0, first).map(({ cells }) => cells);
  const widest = Math.max(...above.map((cells) => cells.length));
  // Titles come before the header, and are seldom wider.
  const header = above.findLast((cells) => cells.length === widest) ?? [];
  return {
    header: header.map((name) => name.replace(/^#\s*/, '')),
    isHeaderNext: header === above.at(-1),
    rows: rows.slice(first).filter(({ cells }) => !/^#(\s|$)/.test(cells[0])),
  };
}

export function readSheet(path: string): Sheet {
  const text = decodeText(readBytes(path, MAX_BYTES));
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text file. Save the sheet as CSV.`);
  const sheetWith = (delimiter: string): Sheet => {
    const rows = rowsOf(text, delimiter, path);
    return { path, delimiter, ...(rows.length > 0 ? splitHeader(rows) : { header: [], rows }) };
  };
  const sheet = sheetWith(delimiterOf(text));
  if (sheet.rows.length === 0)
    throw new InputError(
      `${path}: it has no row of numbers. Give one sample a row, with commas, semicolons or tabs between the columns.`,
    );

  // A single column with decimal commas has no delimiter to give it away, but its header has only one name.
  const isOneColumn = sheet.rows.every(({ cells }) => /^[-+−]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join()));
  if (sheet.delimiter !== ',' || !isOneColumn || sheet.rows.every(({ cells }) => cells.length === 1)) return sheet;
  if (!sheet.isHeaderNext)
    throw new InputError(
      `${path}: its commas may be decimal commas or may part two columns. Name each column in the first row, with no title.`,
    );
  return sheet.header.length === 1 ? sheetWith(';') : sheet;
}
