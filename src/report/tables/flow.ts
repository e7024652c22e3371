// What a macroscale and a resolved flow show alike.
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { pointText } from '../../model/case.js';
import { dimensionOf } from '../../input/case/domain.js';
import type { PoreResult } from '../../results/pore.js';
import type { Flux } from '../../results/solve.js';
import { errorCell, roundedText, signed, valueCell } from '../../io/text/digits.js';
import type { Table } from './layout.js';
import { isInSI } from './units.js';

type FlowResult = Pick<PoreResult, 'probes' | 'fluxes' | 'massDefect'> & { input: Pick<PoreResult['input'], 'case'> };
type Probe = FlowResult['probes'][number];

/** A user's name, on one line. */
export const labelCell = (label: string): string => `  ${label.replaceAll('\n', ' ')}`;

export const defectRow = (label: string, defect: number): string[] => [
  labelCell(label),
  signed(roundedText(defect, 1)),
  '',
];

function valueCells({ velocity, pressure }: Pick<Probe, 'velocity' | 'pressure'>, error?: Probe['error']): string[] {
  return [
    ...velocity.map((part) => valueCell(part, error?.velocity)),
    errorCell(error?.velocity),
    pressure === null ? '' : valueCell(pressure, error?.pressure),
    errorCell(error?.pressure),
  ];
}

function probeTable({ probes, input }: FlowResult): Table {
  const [length, velocity, pressure] = isInSI(input.case) ? [' (m)', ' (m/s)', ' (Pa)'] : ['', '', ''];
  const parts = [...'uvw'].slice(0, dimensionOf(input.case.domain));
  return {
    header: [`Probe${length}`, '', ...parts.map((part) => signed(part + velocity)), '', signed(`p${pressure}`), ''],
    rows: probes.flatMap((probe) => [
      [labelCell(pointText(probe.at)), probe.matrix ? 'fractures' : probe.region, ...valueCells(probe, probe.error)],
      ...(probe.matrix ? [['', 'matrix', ...valueCells(probe.matrix, probe.error?.matrix)]] : []),
    ]),
  };
}

function fluxTable({ fluxes, massDefect, input }: FlowResult): Table {
  const [title, unit] = hasWholeFluxes(input.case.domain) ? ['Flux', 'm³/s'] : ['Flux per unit depth', 'm²/s'];
  const row = (label: string, flux?: Flux | null): string[][] =>
    flux ? [[labelCell(label), valueCell(flux.value, flux.error), errorCell(flux.error)]] : [];
  const rows = [
    [isInSI(input.case) ? `${title} (${unit})` : title],
    ...fluxes.boundary.flatMap((flux) => row(`out through ${flux.name}`, flux)),
    ...row('out of the bed, net', fluxes.interface),
    ...row('infiltration', fluxes.infiltration),
    ...row('sources', fluxes.sources === 0 ? null : { value: fluxes.sources, error: null }),
    ...row('stored in the bed', fluxes.stored?.value ? fluxes.stored : null),
    ...row('matrix to fractures', fluxes.exchange),
    defectRow('mass defect', massDefect),
  ];
  return { rows };
}

export function flowTables(result: FlowResult): Table[] {
  return [...(result.probes.length > 0 ? [probeTable(result)] : []), fluxTable(result)];
}
