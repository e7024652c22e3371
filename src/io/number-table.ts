import { InputError } from '../base/errors.js';
import { shown } from './schema.js';
import { parseDecimal } from './text.js';

/** Beside semicolons or tabs, a comma is a decimal one. */
function entriesOf(line: string, text: { hasSemicolons: boolean; hasTabs: boolean }): string[] {
  if (text.hasSemicolons) return line.replaceAll(',', '.').split(';');
  if (text.hasTabs && !/,\s/.test(line)) return line.replaceAll(',', '.').split('\t');
  return line.split(line.includes(',') ? ',' : /\s+/);
}

/** Rows of numbers and nothing else, as a spreadsheet or NumPy saves them. `#` starts a comment. */
export function parseNumberTable(text: string): number[][] {
  const lines = text.split('\n').map((line) => line.replace(/#.*|^"?sep=.*/i, '').replace(/^\s+|[\s,;]+$/g, ''));
  const signs = {
    hasSemicolons: lines.some((line) => line.includes(';')),
    hasTabs: lines.some((line) => line.includes('\t')),
  };
  const rows: number[][] = [];
  lines.forEach((line, index) => {
    if (line === '') return;
    const row = entriesOf(line, signs).map((entry) => {
      const value = parseDecimal(entry.trim().replace(/^"(.*)"$/, '$1'));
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
