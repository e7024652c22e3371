import { pointText } from '../model/case.js';
import type { Measure } from '../macro/transport/estimate.js';
import { soluteDefectOf, type History } from '../macro/transport/history.js';
import type { Flow, SoluteCase } from '../macro/transport/on-flow.js';
import { csvText } from '../io/text/csv.js';

/** A quantity at each of the `times`, with the estimates of its absolute error. */
export interface Curve {
  value: number[];
  error: number[] | null;
}

/** The solute of a case. Amounts are per unit depth, and those that move are totals since t = 0. */
export interface TransportResult {
  /** Each curve below has a value and an error for each of these times. */
  times: number[];
  /** The solute that each region holds, ∫φc. */
  mass: {
    /** That in the free fluid. */
    fluid: Curve;
    /** That in the pores of the bed. */
    bed: Curve;
  };
  /** What the sources have put in. */
  supplied: Curve;
  /** What has decayed, or left with fluid that is drawn off. */
  removed: Curve;
  /**
   * `out` is the net amount that has left. `concentration` is the breakthrough curve: the flow-weighted mean in what
   * leaves, or the plain mean while nothing does. It is null if no fluid ever leaves.
   */
  boundary: {
    name: string;
    /** The net amount that has left through this piece. */
    out: Curve;
    /** Its breakthrough curve. */
    concentration: Curve | null;
  }[];
  /** The concentration at each of the case's probes. */
  probes: {
    at: number[];
    /** Its value at each time. */
    concentration: Curve;
  }[];
  /**
   * The largest imbalance over the run, relative to the largest amount in the balance. Above 0.1% it draws a warning.
   */
  massDefect: number;
  /** The lowest and the highest concentration at a vertex, at the saved times. */
  range: number[];
  /** Of the bed; null without one. */
  porosity: number | null;
  /** The settings that were used, defaults included. */
  method: {
    coupling: string;
    degree: number;
    unknowns: number;
    steps: number;
    scheme: string;
    penalty?: number;
    exponent?: number;
    robin?: number;
  };
}

export function transportResult(
  { problem: { flowCase } }: Flow,
  { schedule, method, media }: SoluteCase,
  history: History,
  errorsOf?: (measure: Measure) => number[],
): TransportResult {
  const { readings, isOutlet, range, unknowns } = history;
  const { name: coupling, penalty, exponent, weight } = history.coupling;
  const curve = (measure: Measure): Curve => ({ value: readings.map(measure), error: errorsOf?.(measure) ?? null });
  const parameters = penalty === undefined ? { robin: weight } : { penalty, exponent };
  return {
    times: readings.map(({ time }) => time),
    mass: { fluid: curve(({ mass }) => mass.fluid), bed: curve(({ mass }) => mass.bed) },
    supplied: curve(({ supplied }) => supplied),
    removed: curve(({ removed }) => removed),
    boundary: flowCase.boundary.map(({ name }, k) => ({
      name,
      out: curve(({ out }) => out[k]),
      concentration: isOutlet[k] ? curve(({ effluents }) => effluents[k]) : null,
    })),
    probes: flowCase.probes.map((at, k) => ({ at, concentration: curve(({ probes }) => probes[k]) })),
    massDefect: soluteDefectOf(history),
    range,
    porosity: flowCase.beds.length > 0 ? media.bed.porosity : null,
    method: {
      coupling,
      degree: method.degree,
      unknowns,
      steps: schedule.steps,
      scheme: schedule.scheme,
      ...parameters,
    },
  };
}

export type NamedCurve = [label: string, curve: Curve];

export function concentrationCurves(
  { boundary, probes }: TransportResult,
  placeText: (at: number[]) => string = pointText,
): NamedCurve[] {
  return [
    ...boundary.flatMap(({ name, concentration }): NamedCurve[] =>
      concentration ? [[`c leaving through ${name}`, concentration]] : [],
    ),
    ...probes.map(({ at, concentration }): NamedCurve => [`c at ${placeText(at)}`, concentration]),
  ];
}

/** Without those that stay zero. */
export function amountCurves({ mass, boundary, supplied, removed }: TransportResult): NamedCurve[] {
  const curves: NamedCurve[] = [
    ['in the fluid', mass.fluid],
    ['in the bed', mass.bed],
    ...boundary.map(({ name, out }): NamedCurve => [`out through ${name}`, out]),
    ['supplied', supplied],
    ['removed', removed],
  ];
  return curves.filter(([, { value }]) => value.some((entry) => entry !== 0));
}

/** A row for each time. Each curve is followed by its error. */
export function breakthroughText(result: TransportResult): string {
  const columns = [...concentrationCurves(result), ...amountCurves(result)].flatMap(([label, { value, error }]) => [
    [label, ...value],
    ...(error ? [[`error of ${label}`, ...error]] : []),
  ]);
  return csvText(['t', ...result.times].map((time, row) => [time, ...columns.map((column) => column[row])]));
}
