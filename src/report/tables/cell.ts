// A cell result as tables, for the terminal and the report.
import { MILLIDARCY } from '../../base/units.js';
import { errorCell, errorText, roundedText, supportedDigits, valueCell } from '../../io/text/digits.js';
import {
  entryName,
  interfaceEntries,
  permeabilityEntries,
  principalEntries,
  type Entry,
} from '../../results/cell-entries.js';
import { cellFacts, directionText, interfacePlace, unitName } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { screenText, type Table } from './layout.js';

/** What an interface coefficient is, beside its first component. */
const MEANINGS: Record<string, string | undefined> = {
  N: 'minus the slip length',
  Ns: 'the jump in pressure for a unit shear',
  M: 'the slip for a pressure gradient',
  alphaBJ: "Beavers and Joseph's α, with the same slip length",
  W: 'W, A and C serve the higher-order law',
};

function estimateRow(entry: Entry): string[] {
  const { value, error } = entry;
  const name = `  ${entryName(entry)}`;
  if (value === null || error === null) return [name, ' undefined', ''];
  return [name, valueCell(value, error), errorCell(error) || 'exact'];
}

function physicalCells({ value, error }: Entry, length: number | null): string[] {
  if (length === null || value === null || error === null) return [];
  const inUnit = (factor: number, unit: string): string =>
    [valueCell(value * factor, error * factor), errorCell(error * factor), unit].filter(Boolean).join(' ');
  return [inUnit(length ** 2, 'm²'), inUnit(length ** 2 / MILLIDARCY, 'mD')];
}

function errorParts({ permeability }: CellResult, { indices: [i, j], error }: Entry): string {
  const [solver, grid] = [permeability.solverError?.[i][j], permeability.discretisationError?.[i][j]];
  if (!error || typeof solver !== 'number' || typeof grid !== 'number') return '';
  return `(solver ${errorText(solver)}, discretisation ${errorText(grid)})`;
}

function permeabilityRows(result: CellResult): string[][] {
  const row = (entry: Entry, note: string): string[] => [
    ...estimateRow(entry),
    ...physicalCells(entry, result.length),
    note,
  ];
  const principal = principalEntries(result).map((entry, index) => row(entry, directionText(result, index)));
  return [
    [`Permeability, in ${unitName(result)}²`],
    ...permeabilityEntries(result).map((entry) => row(entry, errorParts(result, entry))),
    ...(principal.length > 0 ? [['Principal values'], ...principal] : []),
  ];
}

function interfaceRows(result: CellResult): string[][] {
  if (!result.interface) return [];
  const meaning = ({ symbol, indices }: Entry): string => (indices.some(Boolean) ? '' : (MEANINGS[symbol] ?? ''));
  return [
    [`Interface, ${interfacePlace(result.interface.offset)}, in ${result.image ? 'voxels' : 'cell units'}`],
    ...interfaceEntries(result).map((entry) => [...estimateRow(entry), meaning(entry)]),
  ];
}

function flowCurveRows({ flowCurve = [], length }: CellResult): string[][] {
  const rows = flowCurve.map(({ gradient, flux: { value, error }, converged }) => [
    `  (${gradient.map((part) => roundedText(part)).join(', ')})`,
    ` (${value.map((part, axis) => supportedDigits(part, error[axis])).join(', ')})`,
    errorCell(Math.max(...error)),
    converged ? '' : 'NOT CONVERGED',
  ]);
  return rows.length > 0
    ? [[`Flux at each pressure gradient${length === null ? '' : ', in m/s and Pa/m'}`], ...rows]
    : [];
}

export function cellFailure({ converged }: CellResult): string | null {
  return converged ? null : 'the errors below exceed the tolerance';
}

export function cellTables(result: CellResult): Table[] {
  const parts = [cellFacts, permeabilityRows, interfaceRows, flowCurveRows].map((rowsOf) => rowsOf(result));
  return parts.filter((rows) => rows.length > 0).map((rows) => ({ rows }));
}

export function cellTable(result: CellResult): string {
  return screenText(cellFailure(result), cellTables(result));
}
