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
  scaledEntry,
  tensorEntries,
  type Entry,
} from '../../results/cell-entries.js';
import { cellFacts, directionText, interfacePlace, meanFlowText, unitName } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { screenText, type Table } from './layout.js';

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
    ...axialEntries(result).map((entry) => row(entry, 'along the axis of the grains')),
    ...(principal.length > 0 ? [['Principal values'], ...principal] : []),
  ];
}

function interfaceRows(result: CellResult): string[][] {
  if (!result.interface) return [];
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

function inertiaRows(result: CellResult): string[][] {
  const { inertia, length } = result;
  if (!inertia) return [];
  const { darcy, points, forchheimer: fit } = inertia;
  const fromRest = [{ reynolds: 0, permeability: darcy }, ...points.filter(({ reynolds }) => reynolds > 0)];
  const rows = fromRest.map(({ reynolds, permeability }) => {
    const entry = { symbol: `Re ${roundedText(reynolds)}`, indices: [], ...permeability };
    if (entry.value === null) return [`  ${entry.symbol}`, ' not steady', ''];
    return [...estimateRow(entry), ...physicalCells(entry, length)];
  });
  const heading = `Apparent permeability, in ${unitName(result)}², with ${meanFlowText(result)}`;
  if (!fit) return [[heading], ...rows];
  const range = [...new Set(fit.range)].map((reynolds) => roundedText(reynolds)).join(' to ');
  const perMetre = length
    ? [`${valueCell(fit.value / length, fit.error / length)} ${errorCell(fit.error / length)} 1/m`]
    : [];
  return [
    [heading],
    ...rows,
    [
      `Forchheimer's law, within ${errorText(100 * fit.misfit)}% at Re ${range}; β per ${result.image ? 'voxel' : 'cell unit'}`,
    ],
    [...estimateRow({ symbol: 'beta', indices: [], ...fit }), ...perMetre],
  ];
}

function morphologyRows(result: CellResult): string[][] {
  const { morphology, length, image } = result;
  if (!morphology) return [];
  const rows = morphologyEntries(result).map((entry) => {
    const [factor, unit] = entry.symbol === 'S' ? [length && 1 / length, '1/m'] : [length, 'm'];
    const { value, error } = scaledEntry(entry, factor ?? 0);
    const physical = factor ? [`${valueCell(value ?? 0, error)} ${errorCell(error)} ${unit}`] : [];
    return [...estimateRow(entry), ...physical, meaning(entry)];
  });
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

export function cellTables(result: CellResult): Table[] {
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
  ].map((rowsOf) => rowsOf(result));
  return parts.filter((rows) => rows.length > 0).map((rows) => ({ rows }));
}

export function cellTable(result: CellResult): string {
  return screenText(cellFailure(result), cellTables(result));
}
