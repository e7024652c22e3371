// What a macroscale and a resolved flow show alike.
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { pointText } from '../../model/case.js';
import type { PoreResult } from '../../results/pore.js';
import type { BedFluxes, Flux } from '../../results/solve.js';
import { errorCell, roundedText, signed, valueCell } from '../../io/text/digits.js';
import type { Table } from './layout.js';
import type { CaseUnits } from './case-units.js';
import { NO_UNIT, titleText, type ShownUnit } from './units.js';
import type { CaseDescription } from '../../input/case/schema.js';

type FlowResult = Pick<PoreResult, 'probes' | 'fluxes' | 'massDefect'> & {
  input: Pick<PoreResult['input'], 'case'>;
  dimension?: number;
};
type Probe = FlowResult['probes'][number];

/** With no error estimate, a flow against the net flux is shown from this fraction of it. */
const NOTABLE_COUNTERFLOW = 1e-3;

/** A user's name, on one line. */
export const labelCell = (label: string): string => `  ${label.replaceAll('\n', ' ')}`;

export const defectRow = (label: string, defect: number, unit = NO_UNIT): string[] => [
  labelCell(label),
  signed(roundedText(defect / unit.size, 1)),
  '',
];

/** A value and its error, as two cells in a unit. */
export function measuredCells(value: number, error: number | null | undefined, { size }: ShownUnit): string[] {
  return [valueCell(value / size, error && error / size), errorCell(error && error / size)];
}

function valueCells(
  { velocity, pressure }: Pick<Probe, 'velocity' | 'pressure'>,
  error: Probe['error'] | undefined,
  units: CaseUnits,
): string[] {
  const parts = velocity.map((part) => measuredCells(part, error?.velocity, units.velocity));
  return [
    ...parts.map(([value]) => value),
    parts[0][1],
    ...(pressure === null ? ['', ''] : measuredCells(pressure, error?.pressure, units.pressure)),
  ];
}

const headCells = ({ head, error }: Probe, units: CaseUnits): string[] =>
  head === undefined ? [] : measuredCells(head, error?.head, units.length);

function placeOf({ bed, region, matrix }: Probe): string {
  if (bed === undefined) return matrix ? 'fractures' : region;
  return labelCell(matrix ? `${bed}, fractures` : bed).trim();
}

function probeTable({ probes }: FlowResult, units: CaseUnits): Table {
  const [length, velocity, pressure] = [units.length, units.velocity, units.pressure].map((unit) =>
    titleText({ name: '', unit }),
  );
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
      [
        labelCell(pointText(probe.at.map((coordinate) => coordinate / units.length.size))),
        placeOf(probe),
        ...valueCells(probe, probe.error, units),
        ...headCells(probe, units),
      ],
      ...(probe.matrix ? [['', 'matrix', ...valueCells(probe.matrix, probe.error?.matrix, units)]] : []),
    ]),
  };
}

const row = (label: string, flux: Flux | null | undefined, unit: ShownUnit): string[][] =>
  flux ? [[labelCell(label), ...measuredCells(flux.value, flux.error, unit)]] : [];

const sourceRow = (sources: number, unit: ShownUnit): string[][] =>
  row('sources', sources === 0 ? null : { value: sources, error: null }, unit);

/** The inflow has a row only where the net flux does not tell it. */
function contactRows(contact: BedFluxes['contacts'][number], unit: ShownUnit): string[][] {
  const { name, value, inflow } = contact;
  const counterflow = inflow.value - Math.max(0, -value);
  const isTold = counterflow > (inflow.error ?? NOTABLE_COUNTERFLOW * Math.abs(value));
  return [...row(`out into ${name}, net`, contact, unit), ...row(`in from ${name}`, isTold ? inflow : null, unit)];
}

function bedRows(bed: BedFluxes, unit: ShownUnit): string[][] {
  return [
    [`Through ${labelCell(bed.name).trim()}`],
    ...row('out into the fluid, net', bed.interface, unit),
    ...row('infiltration', bed.infiltration, unit),
    ...bed.contacts.flatMap((contact) => contactRows(contact, unit)),
    ...row('out of the domain', bed.boundary.value === 0 ? null : bed.boundary, unit),
    ...sourceRow(bed.sources, unit),
    ...row('stored', bed.stored?.value ? bed.stored : null, unit),
    defectRow('mass defect', bed.massDefect, unit),
  ];
}

function fluxTable({ fluxes, massDefect, input, dimension }: FlowResult, units: CaseUnits): Table {
  const [title, unit] = hasWholeFluxes(input.case.domain, dimension)
    ? (['Flux', units['volume rate']] as const)
    : (['Flux per unit depth', units['volume rate per depth']] as const);
  const beds = fluxes.beds ? 'the beds' : 'the bed';
  const rows = [
    [titleText({ name: title, unit })],
    ...fluxes.boundary.flatMap((flux) => row(`out through ${flux.name}`, flux, unit)),
    ...row(`out of ${beds}, net`, fluxes.interface, unit),
    ...row('infiltration', fluxes.infiltration, unit),
    ...sourceRow(fluxes.sources, unit),
    ...row(`stored in ${beds}`, fluxes.stored?.value ? fluxes.stored : null, unit),
    ...row('matrix to fractures', fluxes.exchange, unit),
    defectRow('mass defect', massDefect, unit),
    ...(fluxes.beds ?? []).flatMap((bed) => bedRows(bed, unit)),
  ];
  return { rows };
}

export function flowTables(result: FlowResult, units: CaseUnits): Table[] {
  return [...(result.probes.length > 0 ? [probeTable(result, units)] : []), fluxTable(result, units)];
}

/** What a plane domain stands for, if not a plane flow. No picture of it shows that. */
export function sweepFacts({ axisymmetric, depth }: CaseDescription['domain']): string[][] {
  if (axisymmetric)
    return [['Domain', `axisymmetric about ${axisymmetric}, with ${axisymmetric === 'x' ? 'y' : 'x'} as the radius`]];
  return depth === undefined ? [] : [['Domain', 'a layer between two walls; velocities are means over its depth']];
}
