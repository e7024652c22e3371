import { pointText } from '../../geometry/case/case.js';
import { dimensionOf } from '../case/domain.js';
import { basisText } from '../basis/table.js';
import { columns, errorText, supportedDigits } from '../text/digits.js';
import type { PoreResult } from '../pore/result.js';
import type { Flux, SolveResult } from './result.js';
import { amountCurves, concentrationCurves, type TransportResult } from '../transport/result.js';

/** What a macroscale and a resolved flow report alike. */
type FlowResult = Pick<PoreResult, 'probes' | 'fluxes' | 'massDefect'> & Pick<SolveResult, 'input'>;

type Probe = FlowResult['probes'][number];

const isInSpace = (input: SolveResult['input']): boolean => dimensionOf(input.case.domain) === 3;

const short = (value: number): string => String(Number(value.toPrecision(6)));

function digits(value: number, error: number | null | undefined): string {
  const text = typeof error === 'number' ? supportedDigits(value, error) : short(value);
  return text.startsWith('-') ? text : ` ${text}`;
}

const margin = (error: number | null | undefined): string => (error ? `± ${errorText(error)}` : '');

function modelRows({
  interface: coupling,
  cell,
  method,
  converged,
  nonlinear,
  time,
  iterations,
  failure,
  input,
  rheology,
  basis,
  adaptation,
}: SolveResult): string[][] {
  const { scheme, stress, degree, resolution, unknowns } = method;
  const phrase = (...parts: (string | number | null | undefined)[]): string => parts.filter(Boolean).join(', ');
  const missed = adaptation?.converged === false ? 'the mesh misses its' : "the cell's coefficients miss their";
  const cause = failure ? 'these values are no solution' : `${missed} tolerance`;
  const rows = converged ? [] : [[`NOT CONVERGED: ${cause}`]];
  if (coupling) {
    const { law, alpha, beta, height } = coupling;
    const place = height === null ? '' : `at ${isInSpace(input) ? 'z' : 'y'} = ${short(height)}`;
    rows.push(['Interface', phrase(law, alpha && `α = ${alpha}`, beta && `β = ${JSON.stringify(beta)}`, place)]);
  }
  const origins: Record<string, string> = {
    computed: 'computed',
    cache: 'from the cache',
    stored: 'from its stored result',
  };
  if (cell) rows.push(['Cell', phrase(origins[cell.origin], `ℓ = ${short(cell.scale)}`)]);
  if (nonlinear) {
    const forces = coupling?.balance && `${coupling.balance} balance of forces`;
    rows.push(['Inertia', phrase(`${nonlinear.history.length} steps of ${nonlinear.iteration}`, forces)]);
  }
  if (rheology) {
    const { model, history, cells } = rheology;
    rows.push(['Fluid', phrase(model, `${history.length} steps of newton`, cells && `${cells.solves} cell problems`)]);
  }
  if (basis) rows.push(['Basis', phrase(basis.origin === 'cache' ? origins.cache : basis.origin, basisText(basis))]);
  if (time)
    rows.push([
      'Time',
      phrase(`t = ${short(time.reached)}`, `${time.scheme} in steps of ${short(time.end / time.steps)}`),
    ]);
  if (iterations !== undefined)
    rows.push(['Solver', phrase(method.solver, `${iterations} iteration${iterations === 1 ? '' : 's'}`)]);
  const last = adaptation?.history.at(-1);
  if (last)
    rows.push([
      'Adapted',
      phrase(`mesh ${adaptation?.history.length}`, `relative estimator ${last.estimate.toPrecision(2)}`),
    ]);
  const fineness = [degree && `degree ${degree}`, resolution && `resolution ${resolution}`, `${unknowns} unknowns`];
  return [...rows, ['Scheme', phrase(scheme, `${stress} stress`, ...fineness)]];
}

function probeRows({ probes }: FlowResult): string[][] {
  const row = (
    place: string,
    region: string,
    { velocity, pressure }: Pick<Probe, 'velocity' | 'pressure'>,
    error?: Probe['error'],
  ): string[] => [
    place,
    region,
    ...velocity.map((part) => digits(part, error?.velocity)),
    margin(error?.velocity),
    pressure === null ? '' : digits(pressure, error?.pressure),
    margin(error?.pressure),
  ];
  const rows = probes.flatMap((probe) => [
    row(`  ${pointText(probe.at)}`, probe.matrix ? 'fractures' : probe.region, probe, probe.error),
    ...(probe.matrix ? [row('', 'matrix', probe.matrix, probe.error?.matrix)] : []),
  ]);
  return rows.length > 0
    ? [['Probe', '', ...[' u', ' v', ' w'].slice(0, probes[0].at.length), '', ' p', ''], ...rows]
    : [];
}

function fluxRows({ fluxes, massDefect, input }: FlowResult): string[][] {
  const row = (label: string, flux: Flux | null): string[][] =>
    flux ? [[`  ${label}`, digits(flux.value, flux.error), margin(flux.error)]] : [];
  return [
    [isInSpace(input) ? 'Flux' : 'Flux per unit depth'],
    ...fluxes.boundary.flatMap((flux) => row(`out through ${flux.name.replaceAll('\n', ' ')}`, flux)),
    ...row('out of the bed, net', fluxes.interface),
    ...row('infiltration', fluxes.infiltration),
    ...row('sources', fluxes.sources === 0 ? null : { value: fluxes.sources, error: null }),
    ...row('stored in the bed', fluxes.stored?.value ? fluxes.stored : null),
    ...row('matrix to fractures', fluxes.exchange ?? null),
    ['  mass defect', ` ${massDefect.toExponential(0)}`, ''],
  ];
}

function soluteRows(solute: TransportResult): string[][] {
  const { times, massDefect, method } = solute;
  const last = times.length - 1;
  const rows = [...concentrationCurves(solute), ...amountCurves(solute)].map(([label, { value, error }]) => [
    `  ${label.replaceAll('\n', ' ')}`,
    digits(value[last], error?.[last]),
    margin(error?.[last]),
  ]);
  return [
    [`Solute at t = ${short(times[last])}: ${method.coupling}, ${method.steps} steps of ${method.scheme}`],
    ...rows,
    ['  relative mass defect', ` ${massDefect.toExponential(0)}`, ''],
  ];
}

export function flowRows(result: FlowResult): string[][][] {
  return [probeRows(result), fluxRows(result)].filter((rows) => rows.length > 0);
}

/** The tables of a result, for the terminal and the report. */
export function solveRows(result: SolveResult): string[][][] {
  return [modelRows(result), ...flowRows(result), ...(result.transport ? [soluteRows(result.transport)] : [])];
}

export function solveTable(result: SolveResult): string {
  return solveRows(result).map(columns).join('\n');
}
