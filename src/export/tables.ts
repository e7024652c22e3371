import { MILLIDARCY } from '../base/units.js';
import {
  axialEntries,
  curveEntries,
  entryName,
  forchheimerEntries,
  furtherEntries,
  interfaceEntries,
  permeabilityEntries,
  principalEntries,
  scaledEntry,
  type Entry,
} from '../results/cell-entries.js';
import { cellName, porosityText, unitName } from '../results/cell-facts.js';
import { csvText } from '../io/text/csv.js';
import { errorText, supportedDigits } from '../io/text/digits.js';
import { oneLine } from '../io/text/characters.js';
import type { Sheet } from './sheet.js';

/** The power of length in each constant that has one. */
const POWERS: Record<string, number | undefined> = {
  K: 2,
  k: 2,
  N: 1,
  M: 2,
  W: 2,
  A: 1,
  C: 1,
  Kapp: 2,
  beta: -1,
  S: -1,
  dMean: 1,
  d10: 1,
  d50: 1,
  d90: 1,
};

interface Row {
  entry: Entry;
  unit: string;
  /** The place on a curve. */
  at?: string;
}

function rowsOf(sheet: Sheet): Row[] {
  const { result } = sheet;
  const { length } = result;
  sheet.explainFurther();
  const K = [...permeabilityEntries(result), ...axialEntries(result), ...principalEntries(result)];
  const entries = [...K, ...interfaceEntries(result), ...furtherEntries(result)].map((entry) => ({ entry }));
  const units = [`1/${unitName(result)}`, '', unitName(result), `${unitName(result)}^2`];
  const inCellUnits = [...entries, ...curveEntries(result)].map((row) => ({
    ...row,
    unit: units[1 + (POWERS[row.entry.symbol] ?? 0)],
  }));
  if (length === null) return inCellUnits;
  return [
    ...inCellUnits,
    ...K.map((entry) => ({ entry: scaledEntry(entry, length ** 2), unit: 'm^2' })),
    ...K.map((entry) => ({ entry: scaledEntry(entry, length ** 2 / MILLIDARCY), unit: 'mD' })),
    ...forchheimerEntries(result).map((entry) => ({ entry: scaledEntry(entry, 1 / length), unit: '1/m' })),
  ];
}

/** CSV has no comments, so the provenance stands in rows of its own, at the end. */
export function csv(sheet: Sheet): string {
  const { result } = sheet;
  return csvText([
    ['quantity', 'value', 'error', 'unit', 'note'],
    ['porosity', result.porosity, null, '', ''],
    ['connectedPorosity', result.connectedPorosity, null, '', ''],
    ...rowsOf(sheet).map(({ entry, unit, at = '' }) => [entryName(entry), entry.value, entry.error, unit, at]),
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

/** The letter and the subscript of each symbol that is not simply its first letter and the rest. */
const LATEX_SYMBOLS: Record<string, string[] | undefined> = {
  alphaBJ: ['\\alpha', '\\mathrm{BJ}'],
  beta: ['\\beta'],
  sigma: ['\\sigma'],
  tau: ['\\tau'],
  Dstar: ['D^*'],
  dMean: ['\\bar d'],
  Kapp: ['K', '\\mathrm{app}'],
};

function latexSymbol({ symbol, indices }: Entry): string {
  const [letter, label] = LATEX_SYMBOLS[symbol] ?? [symbol[0], symbol.slice(1)];
  const subscript = [label, indices.map((index) => index + 1).join('')].filter(Boolean).join(',');
  return `$${letter}${subscript && `_{${subscript}}`}$`;
}

export function latex(sheet: Sheet): string {
  const { result } = sheet;
  const rows = rowsOf(sheet).map(({ entry, unit, at }) => {
    const { value, error } = entry;
    const numbers =
      value === null || error === null
        ? ['undefined', '']
        : [supportedDigits(value, error), errorText(error)].map(latexNumber);
    return [latexSymbol(entry) + (at ? ` at ${at}` : ''), ...numbers, unit.replace('^2', '$^2$')];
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
