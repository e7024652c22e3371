import { MILLIDARCY } from '../base/units.js';
import {
  entryName,
  interfaceEntries,
  permeabilityEntries,
  principalEntries,
  scaledEntry,
  type Entry,
} from '../results/cell-entries.js';
import { cellName, porosityText, unitName } from '../results/cell-facts.js';
import type { CellResult } from '../results/cell.js';
import { csvText } from '../io/text/csv.js';
import { errorText, supportedDigits } from '../io/text/digits.js';
import { oneLine } from '../io/text/characters.js';
import type { Sheet } from './sheet.js';

/** The power of length in each constant that has one. */
const POWERS: Record<string, number | undefined> = { K: 2, k: 2, N: 1, M: 2, W: 2, A: 1, C: 1 };

function rowsOf(result: CellResult): { entry: Entry; unit: string }[] {
  const { length } = result;
  const K = [...permeabilityEntries(result), ...principalEntries(result)];
  const inCellUnits = [...K, ...interfaceEntries(result)].map((entry) => ({
    entry,
    unit: ['', unitName(result), `${unitName(result)}^2`][POWERS[entry.symbol] ?? 0],
  }));
  if (length === null) return inCellUnits;
  return [
    ...inCellUnits,
    ...K.map((entry) => ({ entry: scaledEntry(entry, length ** 2), unit: 'm^2' })),
    ...K.map((entry) => ({ entry: scaledEntry(entry, length ** 2 / MILLIDARCY), unit: 'mD' })),
  ];
}

/** CSV has no comments, so the provenance stands in rows of its own, at the end. */
export function csv(sheet: Sheet): string {
  const { result } = sheet;
  return csvText([
    ['quantity', 'value', 'error', 'unit', 'note'],
    ['porosity', result.porosity, null, '', ''],
    ['connectedPorosity', result.connectedPorosity, null, '', ''],
    ...rowsOf(result).map(({ entry, unit }) => [entryName(entry), entry.value, entry.error, unit, '']),
    ...sheet.provenance().map((line) => ['note', null, null, '', line]),
  ]);
}

const SPELT_OUT: Record<string, string | undefined> = {
  '\\': 'backslash',
  '^': 'asciicircum',
  '~': 'asciitilde',
  '<': 'less',
  '>': 'greater',
  '|': 'bar',
};

function latexText(text: string): string {
  return oneLine(text).replace(/[\\^~<>|#$%&_{}]/g, (sign) =>
    SPELT_OUT[sign] ? `\\text${SPELT_OUT[sign]}{}` : `\\${sign}`,
  );
}

const latexNumber = (text: string): string => `$${text.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}')}$`;

function latexSymbol({ symbol, indices }: Entry): string {
  const [letter, label] = symbol === 'alphaBJ' ? ['\\alpha', '\\mathrm{BJ}'] : [symbol[0], symbol.slice(1)];
  const subscript = [label, indices.map((index) => index + 1).join('')].filter(Boolean).join(',');
  return `$${letter}${subscript && `_{${subscript}}`}$`;
}

export function latex(sheet: Sheet): string {
  const { result } = sheet;
  const rows = rowsOf(result).map(({ entry, unit }) => {
    const { value, error } = entry;
    const numbers =
      value === null || error === null
        ? ['undefined', '']
        : [supportedDigits(value, error), errorText(error)].map(latexNumber);
    return [latexSymbol(entry), ...numbers, unit.replace('^2', '$^2$')];
  });
  const line = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  return sheet.file('%', [
    '\\begin{table}',
    '  \\centering',
    `  \\caption{Coefficients of ${latexText(cellName(result))}${result.converged ? '' : ' (not converged)'}.}`,
    '  \\begin{tabular}{llll}',
    '    \\hline',
    line(['Quantity', 'Value', 'Error', 'Unit']),
    '    \\hline',
    line(['Porosity', latexNumber(porosityText(result, result.porosity)), '', '']),
    ...rows.map(line),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
  ]);
}
