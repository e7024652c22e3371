// What a tolerance applies to: each flux, and the velocity and the pressure at each probe.
import { sweptLength } from '../../geometry/sweep.js';
import { total } from '../../linalg/vector.js';
import { pointText, type FlowCase, type Region } from '../../model/case.js';
import { infiltrationOf } from '../schemes/parts/outflows.js';
import type { Balance, BedBalance } from '../schemes/scheme.js';
import type { Solution } from '../solve.js';
import type { ErrorEstimate, FluxMeasure } from './estimate.js';
import type { Indicators } from './indicators.js';
import type { Leak } from './rounding.js';

export interface Goal {
  /** What messages call it. */
  label: string;
  error: number;
  /** The error, less what rounding may leave, over the value. */
  relativeError: number;
  probe?: { at: number[]; region: Region };
}

/** A value that is smaller than this fraction of others of its kind is judged against that, since it may well be zero. */
const LEAST_SCALE = 0.01;
/** The errors of a value and of its kind's largest that count as rounding. */
const ROUNDING = { ofValue: 2e-9, ofKind: 1e-12 };

/**
 * Along a bed that nothing enters, a flow that is no polynomial leaves a trace in it which is all error. So a value in a
 * bed that cannot be told from zero is judged against this fraction of the fluid's own.
 */
const TRACE_OF_FLUID = 1e-3;
/** The curved faces of tetrahedra ripple about their surface, and leave a larger trace that no degree removes. */
const TRACE_ON_TETRAHEDRA = 0.25;

function withTrace({ domain }: FlowCase, scale: number, value: number, error: number, ofFluid: number): number {
  const trace = domain.kind === 'mesh' && domain.tetrahedra ? TRACE_ON_TETRAHEDRA : TRACE_OF_FLUID;
  return error > Math.abs(value) / 2 ? Math.max(scale, trace * ofFluid) : scale;
}

function relativeError(error: number, scale: number, rounding: number): number {
  return error > rounding ? (error - rounding) / scale : 0;
}

/** The fluxes that a result reports. `piece` is the number of a boundary piece. */
function fluxMeasures(
  { boundary, beds }: FlowCase,
  balance: Balance,
): { label: string; of: FluxMeasure; piece?: number }[] {
  return [
    ...boundary.map(({ name }, piece) => {
      const of: FluxMeasure = ({ pieces }) => pieces[piece];
      return { label: `the flux through ${name}`, of, piece };
    }),
    { label: 'the flux through the interface', of: (one) => total(one.interface) },
    { label: 'the infiltration', of: infiltrationOf },
    { label: 'the exchange with the matrix', of: ({ exchange = 0 }) => exchange },
    ...(beds.length > 1 ? (balance.beds ?? []) : []).flatMap((own, k) => {
      const ofBed = (label: string, of: (bed: BedBalance) => number): { label: string; of: FluxMeasure } => ({
        label: `the flux from the bed ${beds[k].name} ${label}`,
        of: (one) => (one.beds ? of(one.beds[k]) : 0),
      });
      return [
        ofBed('into the fluid', (bed) => total(bed.interface)),
        ofBed('out of the domain', (bed) => bed.boundary),
        ...[...own.contacts.keys()].map((other) =>
          ofBed(`into ${beds[other].name}`, (bed) => bed.contacts.get(other) ?? 0),
        ),
      ];
    }),
  ];
}

function fluxGoals(solution: Solution, estimate: ErrorEstimate, { scales }: Indicators, excused: Leak): Goal[] {
  const { problem, balance } = solution;
  const touchesFluid = problem.coarseMesh.pieces.map(({ fluid }) => fluid.length > 0);
  const crossing = total(Array.from(balance.interface, Math.abs)) + 2 * total(balance.counterflow ?? []);
  const throughPieces = (isWanted: (piece: number) => boolean): number =>
    total(balance.pieces.filter((_, piece) => isWanted(piece)).map(Math.abs));
  const throughput = {
    fluid: crossing + throughPieces(() => true),
    bed: crossing + throughPieces((piece) => !touchesFluid[piece]),
  };
  const { dimension, sweep, domain } = problem.flowCase;
  const area = problem.size ** (dimension - 1) * sweptLength(sweep, domain.bounds.high);
  const { fluid, bed } = scales;
  return fluxMeasures(problem.flowCase, balance).map(({ label, of, piece }) => {
    const region = piece !== undefined && touchesFluid[piece] ? 'fluid' : 'bed';
    const speeds =
      bed.roundingSpeed + ROUNDING.ofKind * (fluid.speed + bed.speed) + (region === 'fluid' ? fluid.roundingSpeed : 0);
    const [value, error] = [of(balance), estimate.of(of)];
    const ofFluid = estimate.cornerSteps.some(({ flux }) => Math.abs(flux) > LEAST_SCALE * error)
      ? 0
      : area * fluid.speed;
    const scale = withTrace(
      problem.flowCase,
      Math.max(Math.abs(value), LEAST_SCALE * throughput[region]),
      value,
      error,
      ofFluid,
    );
    return {
      label,
      error,
      relativeError: relativeError(
        error,
        scale,
        area * speeds + ROUNDING.ofValue * scale + estimate.of(() => 0) - estimate.leak.flux + excused.flux,
      ),
    };
  });
}

function probeGoals(
  solution: Solution,
  estimate: ErrorEstimate,
  { scales, largestPressure }: Indicators,
  excused: Leak,
): Goal[] {
  return solution.problem.flowCase.probes.flatMap((at) => {
    const values = solution.at(at);
    if (!values) return [];
    const { region, velocity, pressure } = values;
    const { speed, roundingSpeed, pressureRange } = scales[region];
    const errors = estimate.at(at, region);
    const size = Math.hypot(...velocity);
    const ownSpeed = withTrace(
      solution.problem.flowCase,
      Math.max(size, LEAST_SCALE * speed),
      size,
      errors.velocity,
      scales.fluid.speed,
    );
    // The level of a pressure is arbitrary, so it is judged against no more than its range.
    const ownPressure = Math.min(Math.max(Math.abs(pressure), 10 * LEAST_SCALE * pressureRange), pressureRange);
    const viscousStress =
      (solution.problem.flowCase.fluid.viscosity * Math.max(speed, scales.fluid.speed)) / solution.problem.size;
    const relativeErrors = {
      velocity: relativeError(
        errors.velocity,
        ownSpeed,
        roundingSpeed + (ROUNDING.ofValue + excused.relative) * ownSpeed,
      ),
      pressure: relativeError(
        errors.pressure,
        Math.max(ownPressure, viscousStress),
        (ROUNDING.ofValue + excused.relative) * largestPressure,
      ),
    };
    return (['velocity', 'pressure'] as const).map((name) => ({
      label: `the ${name} at ${pointText(at)}`,
      error: errors[name],
      relativeError: relativeErrors[name],
      probe: { at, region },
    }));
  });
}

/** The worst first. With `excusesLeak`, errors of the size that rounding in thin cells leaves do not count. */
export function goalsOf(
  solution: Solution,
  estimate: ErrorEstimate,
  indicators: Indicators,
  excusesLeak = false,
): Goal[] {
  // An estimate holds the leak itself, and the difference of the leaks of two solves.
  const times = excusesLeak ? 4 : 0;
  const excused = { flux: times * estimate.leak.flux, relative: times * estimate.leak.relative };
  const goals = [
    ...fluxGoals(solution, estimate, indicators, excused),
    ...probeGoals(solution, estimate, indicators, excused),
  ];
  return goals.sort((a, b) => b.relativeError - a.relativeError);
}
