import { InputError } from '../../base/errors.js';
import { shown } from '../schema.js';
import { parseDecimal, partsOf, wordsOf } from './characters.js';
import { delimiterOf } from './csv.js';
import { NumberList } from './number-list.js';
import { spellingHint } from './hints.js';

/** Rows count from the top. */
export interface NumberTable {
  rows: number;
  columns: number;
  at(row: number, column: number): number;
}

/** A spreadsheet's errors, such as #DIV/0! and #N/A, are no comments. */
const NO_DATA = /^\s*(#(?![\w/]+[!?]|N\/A)|"?sep=)/i;

/** The lines that hold data, without the empty cells at their ends. */
function* dataLines(text: string): Generator<{ line: number; data: string }> {
  let line = 0;
  for (const whole of partsOf(text, '\n')) {
    line++;
    let end = NO_DATA.test(whole) ? 0 : whole.length;
    while (end > 0 && /[\s,;]/.test(whole[end - 1])) end--;
    if (end > 0) yield { line, data: whole.slice(0, end) };
  }
}

function delimiterIn(text: string): string | undefined {
  let [last, hasCommas, hasPoints] = ['', false, false];
  for (const { data } of dataLines(text)) {
    last = data;
    hasCommas ||= data.includes(',');
    hasPoints ||= data.includes('.');
  }
  const delimiter = delimiterOf(last);
  if (delimiter && delimiter !== ',' && hasCommas && hasPoints)
    throw new InputError('its numbers hold both points and commas. Write them with no separator of thousands.');
  return delimiter;
}

function numberIn(cell: string, line: number, delimiter: string | undefined): number {
  const bare = cell.trim().replace(/^"(.*)"$/, '$1');
  const value = parseDecimal(delimiter ? bare.replace(',', '.') : bare);
  if (Number.isFinite(value)) return value;
  const isCutAtComma = delimiter === ',' && /^\s*("-?\d+$|\d+\s+-?\d)/.test(cell);
  const hint = isCutAtComma ? '. Write the numbers with decimal points, and no commas' : spellingHint(bare);
  throw new InputError(
    `line ${line}: ${shown(cell)} is no number${hint || '. Give rows of numbers, with no heading'}.`,
  );
}

/** Rows of numbers and nothing else, as a spreadsheet or NumPy saves them. A line that starts with `#` is a comment. */
export function parseNumberTable(text: string): NumberTable {
  const delimiter = delimiterIn(text);
  const numbers = new NumberList();
  let columns = 0;
  for (const { line, data } of dataLines(text)) {
    const start = numbers.length;
    for (const cell of delimiter ? partsOf(data, delimiter) : wordsOf(data))
      numbers.push(numberIn(cell, line, delimiter));
    const count = numbers.length - start;
    columns ||= count;
    if (count !== columns)
      throw new InputError(`line ${line}: it has ${count} numbers, and the first row has ${columns}.`);
  }
  if (columns === 0) throw new InputError('it holds no numbers.');
  return { rows: numbers.length / columns, columns, at: (row, column) => numbers.at(column + columns * row) };
}
