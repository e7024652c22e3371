// The numbers of a cell result, as rows of text for the terminal and the report.
import { MILLIDARCY } from '../../base/units.js';
import { entryName, interfaceEntries, permeabilityEntries, principalEntries, type Entry } from './entries.js';
import { directionText, unitName } from './facts.js';
import type { CellResult } from './result.js';
import { errorText, supportedDigits } from '../text/digits.js';

const signed = (text: string): string => (text.startsWith('-') ? text : ` ${text}`);

function estimateRow(entry: Entry): string[] {
  const { value, error } = entry;
  const name = `  ${entryName(entry)}`;
  if (value === null || error === null) return [name, ' undefined', ''];
  return [name, signed(supportedDigits(value, error)), error === 0 ? 'exact' : `± ${errorText(error)}`];
}

function physicalCells({ value, error }: Entry, length: number | null): string[] {
  if (length === null || value === null || error === null) return [];
  const scaled = (factor: number): string => supportedDigits(value * factor, error * factor);
  // People write 800 mD, not 8e+2 mD.
  const millidarcies = scaled(length ** 2 / MILLIDARCY).replace(/^.*e\+[0-5]$/, (text) => String(Number(text)));
  return [`${signed(scaled(length ** 2))} m²`, `${signed(millidarcies)} mD`];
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
  const { offset } = result.interface;
  return [
    [`Interface, ${offset === 0 ? 'on' : `${offset} above`} the highest solid point`],
    ...interfaceEntries(result).map(estimateRow),
  ];
}

function flowRows({ flowCurve = [], length }: CellResult): string[][] {
  const rows = flowCurve.map(({ gradient, flux: { value, error }, converged }) => [
    `  (${gradient.map((part) => Number(part.toPrecision(6))).join(', ')})`,
    ` (${value.map((part, axis) => supportedDigits(part, error[axis])).join(', ')})`,
    `± ${errorText(Math.max(...error))}`,
    converged ? '' : 'NOT CONVERGED',
  ]);
  return rows.length > 0
    ? [[`Flux at each pressure gradient${length === null ? '' : ', in m/s and Pa/m'}`], ...rows]
    : [];
}

/** A row with one entry is a heading. */
export function cellRows(result: CellResult): string[][] {
  return [...permeabilityRows(result), ...interfaceRows(result), ...flowRows(result)];
}
