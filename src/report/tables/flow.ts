// What a macroscale and a resolved flow show alike.
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { pointText } from '../../model/case.js';
import type { PoreResult } from '../../results/pore.js';
import type { BedFluxes, Flux } from '../../results/solve.js';
import { errorCell, roundedText, signed, valueCell } from '../../io/text/digits.js';
import type { Table } from './layout.js';
import { isInSI } from './units.js';

type FlowResult = Pick<PoreResult, 'probes' | 'fluxes' | 'massDefect'> & {
  input: Pick<PoreResult['input'], 'case'>;
  dimension?: number;
};
type Probe = FlowResult['probes'][number];

/** With no error estimate, a flow against the net flux is shown from this fraction of it. */
const NOTABLE_COUNTERFLOW = 1e-3;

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

const headCells = ({ head, error }: Probe): string[] =>
  head === undefined ? [] : [valueCell(head, error?.head), errorCell(error?.head)];

function placeOf({ bed, region, matrix }: Probe): string {
  if (bed === undefined) return matrix ? 'fractures' : region;
  return labelCell(matrix ? `${bed}, fractures` : bed).trim();
}

function probeTable({ probes, input }: FlowResult): Table {
  const [length, velocity, pressure] = isInSI(input.case) ? [' (m)', ' (m/s)', ' (Pa)'] : ['', '', ''];
  const parts = [...'uvw'].slice(0, probes[0].at.length);
  return {
    header: [
      `Probe${length}`,
      '',
      ...parts.map((part) => signed(part + velocity)),
      '',
      signed(`p${pressure}`),
      '',
      ...(probes[0].head === undefined ? [] : [signed(`head${length}`), '']),
    ],
    rows: probes.flatMap((probe) => [
      [labelCell(pointText(probe.at)), placeOf(probe), ...valueCells(probe, probe.error), ...headCells(probe)],
      ...(probe.matrix ? [['', 'matrix', ...valueCells(probe.matrix, probe.error?.matrix)]] : []),
    ]),
  };
}

const row = (label: string, flux?: Flux | null): string[][] =>
  flux ? [[labelCell(label), valueCell(flux.value, flux.error), errorCell(flux.error)]] : [];

const sourceRow = (sources: number): string[][] =>
  row('sources', sources === 0 ? null : { value: sources, error: null });

/** The inflow has a row only where the net flux does not tell it. */
function contactRows(contact: BedFluxes['contacts'][number]): string[][] {
  const { name, value, inflow } = contact;
  const counterflow = inflow.value - Math.max(0, -value);
  const isTold = counterflow > (inflow.error ?? NOTABLE_COUNTERFLOW * Math.abs(value));
  return [...row(`out into ${name}, net`, contact), ...row(`in from ${name}`, isTold ? inflow : null)];
}

function bedRows(bed: BedFluxes): string[][] {
  return [
    [`Through ${labelCell(bed.name).trim()}`],
    ...row('out into the fluid, net', bed.interface),
    ...row('infiltration', bed.infiltration),
    ...bed.contacts.flatMap(contactRows),
    ...row('out of the domain', bed.boundary.value === 0 ? null : bed.boundary),
    ...sourceRow(bed.sources),
    ...row('stored', bed.stored?.value ? bed.stored : null),
    defectRow('mass defect', bed.massDefect),
  ];
}

function fluxTable({ fluxes, massDefect, input, dimension }: FlowResult): Table {
  const [title, unit] = hasWholeFluxes(input.case.domain, dimension)
    ? ['Flux', 'm³/s']
    : ['Flux per unit depth', 'm²/s'];
  const beds = fluxes.beds ? 'the beds' : 'the bed';
  const rows = [
    [isInSI(input.case) ? `${title} (${unit})` : title],
    ...fluxes.boundary.flatMap((flux) => row(`out through ${flux.name}`, flux)),
    ...row(`out of ${beds}, net`, fluxes.interface),
    ...row('infiltration', fluxes.infiltration),
    ...sourceRow(fluxes.sources),
    ...row(`stored in ${beds}`, fluxes.stored?.value ? fluxes.stored : null),
    ...row('matrix to fractures', fluxes.exchange),
    defectRow('mass defect', massDefect),
    ...(fluxes.beds ?? []).flatMap(bedRows),
  ];
  return { rows };
}

export function flowTables(result: FlowResult): Table[] {
  return [...(result.probes.length > 0 ? [probeTable(result)] : []), fluxTable(result)];
}
