import { InputError } from '../../base/errors.js';
import { shown } from '../schema.js';
import { parseDecimal } from './characters.js';

/** A spreadsheet's errors, such as #DIV/0! and #N/A, are no comments. */
const NO_DATA = /^\s*(#(?![\w/]+[!?]|N\/A)|"?sep=)/i;

/** Beside semicolons or tabs, a comma is a decimal one. */
function separatorOf(text: string): string | RegExp {
  if (text.includes(';')) return ';';
  if (text.includes('\t') && !/,[ \t]/.test(text)) return '\t';
  return text.includes(',') ? ',' : /\s+/;
}

/** Rows of numbers and nothing else, as a spreadsheet or NumPy saves them. A line that starts with `#` is a comment. */
export function parseNumberTable(text: string): number[][] {
  const lines = text.split('\n').map((line) => (NO_DATA.test(line) ? '' : line.replace(/^ +|[\s,;]+$/g, '')));
  const data = lines.join('\n');
  const separator = separatorOf(data);
  if (separator !== ',' && data.includes(',') && data.includes('.'))
    throw new InputError('its numbers hold both points and commas. Write them with no separator of thousands.');
  const rows: number[][] = [];
  lines.forEach((line, index) => {
    if (line === '') return;
    const row = line.split(separator).map((entry) => {
      const value = parseDecimal(entry.replace(',', '.').replace(/^\s*"(.*)"\s*$/, '$1'));
      if (Number.isFinite(value)) return value;
      throw new InputError(`line ${index + 1}: ${shown(entry)} is no number. Give rows of numbers, with no heading.`);
    });
    if (rows.length > 0 && row.length !== rows[0].length)
      throw new InputError(`line ${index + 1}: it has ${row.length} numbers, and the first row has ${rows[0].length}.`);
    rows.push(row);
  });
  if (rows.length === 0) throw new InputError('it holds no numbers.');
  return rows;
}
