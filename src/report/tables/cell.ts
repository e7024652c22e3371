// A cell result as tables, for the terminal and the report.
import { MILLIDARCY } from '../../base/units.js';
import { errorCell, errorText, roundedText, supportedDigits, valueCell } from '../../io/text/digits.js';
import {
  axialEntries,
  conductivityEntries,
  diffusionEntries,
  entryName,
  interfaceEntries,
  morphologyEntries,
  permeabilityEntries,
  principalEntries,
  tensorEntries,
  type Entry,
} from '../../results/cell-entries.js';
import { cellFacts, directionText, interfacePlace, meanFlowText, unitName } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { screenText, type Table } from './layout.js';
import type { ShownUnit } from './units.js';

/** What a coefficient is, beside its first component. */
const MEANINGS: Record<string, string | undefined> = {
  N: 'minus the slip length',
  Ns: 'the jump in pressure for a unit shear',
  M: 'the slip for a pressure gradient',
  alphaBJ: "Beavers and Joseph's α, with the same slip length",
  W: 'W, A and C serve the higher-order law',
  F: 'the formation factor, D₀/D',
  S: 'the wall area over the total volume',
  dMean: 'the pore size, as the largest ball that fits',
  d10: 'a tenth of the pore volume is finer',
  tau: 'the tortuosity, porosity × D₀/D',
};

const meaning = ({ symbol, indices }: Entry): string => (indices.some(Boolean) ? '' : (MEANINGS[symbol] ?? ''));

function estimateRow(entry: Entry): string[] {
  const { value, error } = entry;
  const name = `  ${entryName(entry)}`;
  if (value === null || error === null) return [name, ' undefined', ''];
  return [name, valueCell(value, error), errorCell(error) || 'exact'];
}

const POWERS: Record<number, string> = { 1: '', 2: '²', 3: '³' };

/** An entry that is a length to some power, as one cell with its unit. It is left out if no unit is known. */
function measuredCell({ value, error }: Entry, unit: ShownUnit | undefined, power = 1): string[] {
  if (!unit || value === null || error === null) return [];
  const factor = unit.size ** -power;
  const symbol = power < 0 ? `1/${unit.symbol}` : unit.symbol + POWERS[power];
  return [[valueCell(value * factor, error * factor), errorCell(error * factor), symbol].filter(Boolean).join(' ')];
}

/** The size of a metre in cell units, if that is known. */
const metreOf = ({ length }: CellResult): ShownUnit | undefined =>
  length === null ? undefined : { symbol: 'm', size: 1 / length };

/** A permeability in the square of a unit of length, which is the metre by default, and in millidarcy. */
function physicalCells(entry: Entry, result: CellResult, unit = metreOf(result)): string[] {
  if (result.length === null) return [];
  const millidarcy = { symbol: 'mD', size: MILLIDARCY / result.length ** 2 };
  return [...measuredCell(entry, unit, 2), ...measuredCell(entry, millidarcy)];
}

function errorParts({ permeability }: CellResult, { indices: [i, j], error }: Entry): string {
  const [solver, grid] = [permeability.solverError?.[i][j], permeability.discretisationError?.[i][j]];
  if (!error || typeof solver !== 'number' || typeof grid !== 'number') return '';
  return `(solver ${errorText(solver)}, discretisation ${errorText(grid)})`;
}

function permeabilityRows(result: CellResult, unit?: ShownUnit): string[][] {
  const row = (entry: Entry, note: string): string[] => [
    ...estimateRow(entry),
    ...physicalCells(entry, result, unit),
    note,
  ];
  const principal = principalEntries(result).map((entry, index) => row(entry, directionText(result, index)));
  return [
    [`Permeability, in ${unitName(result)}²`],
    ...permeabilityEntries(result).map((entry) => row(entry, errorParts(result, entry))),
    ...axialEntries(result).map((entry) => row(entry, 'along the axis of the grains')),
    ...(principal.length > 0 ? [['Principal values'], ...principal] : []),
  ];
}

/** The interface coefficients that are a power of a length. */
const LENGTH_POWERS: Record<string, number | undefined> = { N: 1, M: 2 };

function interfaceRows(result: CellResult, unit?: ShownUnit): string[][] {
  if (!result.interface) return [];
  const physical = (entry: Entry): string[] => {
    const power = LENGTH_POWERS[entry.symbol];
    return unit ? [(power && measuredCell(entry, unit, power).at(0)) || ''] : [];
  };
  return [
    [`Interface, ${interfacePlace(result.interface.offset)}, in ${result.image ? 'voxels' : 'cell units'}`],
    ...interfaceEntries(result).map((entry) => [...estimateRow(entry), ...physical(entry), meaning(entry)]),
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

function headed(heading: string, entries: Entry[]): string[][] {
  return entries.length > 0 ? [[heading], ...entries.map((entry) => [...estimateRow(entry), meaning(entry)])] : [];
}

const diffusionRows = (result: CellResult): string[][] => headed('Diffusivity, over D₀', diffusionEntries(result));

const conductionRows = (result: CellResult): string[][] =>
  headed('Conductivity, in the unit of the phases', conductivityEntries(result));

function dispersionRows(result: CellResult): string[][] {
  const rows = (result.dispersion ?? []).flatMap((point) =>
    tensorEntries('D', point).map((entry, k) => [
      k === 0 ? `  Pe ${roundedText(point.peclet)}` : '',
      ...estimateRow(entry),
    ]),
  );
  return rows.length > 0 ? [[`Dispersion, over D₀, with ${meanFlowText(result)}`], ...rows] : [];
}

function inertiaRows(result: CellResult, unit = metreOf(result)): string[][] {
  const { inertia } = result;
  if (!inertia) return [];
  const { darcy, points, forchheimer: fit } = inertia;
  const fromRest = [{ reynolds: 0, permeability: darcy }, ...points.filter(({ reynolds }) => reynolds > 0)];
  const rows = fromRest.map(({ reynolds, permeability }) => {
    const entry = { symbol: `Re ${roundedText(reynolds)}`, indices: [], ...permeability };
    if (entry.value === null) return [`  ${entry.symbol}`, ' not steady', ''];
    return [...estimateRow(entry), ...physicalCells(entry, result, unit)];
  });
  const heading = `Apparent permeability, in ${unitName(result)}², with ${meanFlowText(result)}`;
  if (!fit) return [[heading], ...rows];
  const range = [...new Set(fit.range)].map((reynolds) => roundedText(reynolds)).join(' to ');
  const beta = { symbol: 'beta', indices: [], ...fit };
  return [
    [heading],
    ...rows,
    [
      `Forchheimer's law, within ${errorText(100 * fit.misfit)}% at Re ${range}; β per ${result.image ? 'voxel' : 'cell unit'}`,
    ],
    [...estimateRow(beta), ...measuredCell(beta, unit, -1)],
  ];
}

function morphologyRows(result: CellResult, unit = metreOf(result)): string[][] {
  const { morphology, image } = result;
  if (!morphology) return [];
  const rows = morphologyEntries(result).map((entry) => [
    ...estimateRow(entry),
    ...measuredCell(entry, unit, entry.symbol === 'S' ? -1 : 1),
    meaning(entry),
  ]);
  const ranges = morphology.porosityProfiles.map((profile, axis) => {
    const sorted = profile.toSorted((a, b) => a - b);
    return `${roundedText(sorted[0], 3)} to ${roundedText(sorted[sorted.length - 1], 3)} along ${'xyz'[axis]}`;
  });
  return [
    [`Morphology, in ${image ? 'voxels' : 'cell units'}`],
    ...rows,
    [`  The porosity of slices runs from ${ranges.join(', ')}`],
  ];
}

export function cellFailure({ converged, inertia }: CellResult): string | null {
  if (converged) return null;
  const isUnsteady = inertia?.points.some(({ permeability }) => permeability.value === null);
  return isUnsteady ? 'a flow does not become steady' : 'the errors below exceed the tolerance';
}

/** `unit` is the length in which physical values are given, in place of the metre. */
export function cellTables(result: CellResult, unit?: ShownUnit): Table[] {
  const parts = [
    cellFacts,
    permeabilityRows,
    interfaceRows,
    flowCurveRows,
    diffusionRows,
    conductionRows,
    dispersionRows,
    inertiaRows,
    morphologyRows,
  ].map((rowsOf) => rowsOf(result, unit));
  return parts.filter((rows) => rows.length > 0).map((rows) => ({ rows }));
}

export function cellTable(result: CellResult): string {
  return screenText(cellFailure(result), cellTables(result));
}
