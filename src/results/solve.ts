import { unreachable } from '../base/errors.js';
import type { IterationRecord } from '../fem/inertial-iteration.js';
import type { NewtonRecord } from '../fem/nonlinear/newton.js';
import { infiltrationOf } from '../macro/schemes/parts/outflows.js';
import { isBrinkman, type Region } from '../model/case.js';
import { total } from '../linalg/vector.js';
import type { Adaptation } from '../macro/adapt.js';
import type { MacroBed } from '../macro/bed.js';
import type { ErrorEstimate, PointErrors } from '../macro/estimate.js';
import type { MacroSolution } from '../macro/solve.js';
import type { BasisFacts } from './basis.js';
import type { CaseDescription } from '../input/case/schema.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';
import { csvText } from '../io/text/csv.js';
import { flowErrorWarnings } from './large-errors.js';
import type { TransportResult } from './transport.js';

export interface PointValues {
  at: number[];
  region: Region;
  velocity: number[];
  pressure: number;
  /** In a dual-porosity bed, whose own values are those of the fractures. */
  matrix?: { velocity: number[]; pressure: number };
}

/** Values at a point, not averages. In a grain or a closed pore the region is "solid", and there is no pressure. */
export interface PorePointValues extends Omit<PointValues, 'region' | 'pressure'> {
  region: PointValues['region'] | 'solid';
  pressure: number | null;
}

/** The interface coefficients of a 2D cell, and the length ℓ of their unit. */
interface Constants2D {
  scale: number;
  N: number;
  Ns: number;
  M: readonly number[];
  higher?: { W: number; A: readonly number[]; C: number };
}

/** The same of a 3D cell. */
interface Constants3D {
  scale: number;
  N: number[][];
  Ns: number[];
  M: number[][];
}

/** The law on an interface, with its parameters in SI units. */
interface LawUsed {
  law: string;
  /** Null on a mesh. */
  height: number | null;
  balance?: string;
  alpha?: number;
  beta?: readonly (readonly number[])[];
  sqrtK?: 'tangential' | 'trace' | 'isotropic';
  [parameter: string]: unknown;
}

/** A volume per time; in plain 2D, per unit depth. */
export interface Flux {
  value: number;
  error: number | null;
}

/** The flow at one time. It has no error estimates. */
export interface Snapshot {
  time: number;
  probes: PointValues[];
  fluxes: SolveResult['fluxes'];
}

/**
 * The result of `interstice solve`, as `result.json` stores it. Each `error` estimates the absolute error of the
 * discretisation, and is null if that was not estimated.
 */
export interface SolveResult {
  format: 'interstice/solve-result';
  version: 1;
  /** False if the cell's coefficients, an iteration or the adapted mesh did not reach their tolerance. */
  converged: boolean;
  /** Why an iteration gave no solution, if it gave none. */
  failure?: string;
  probes: (PointValues & { error: PointErrors | null })[];
  profiles: { name: string; points: PointValues[] }[];
  fluxes: {
    /** Out of the domain, through each listed piece. */
    boundary: ({ name: string } & Flux)[];
    /** Out of the bed into the fluid, on balance. Null where the two do not meet. */
    interface: Flux | null;
    /** Into the bed, through those parts of the interface where the flow enters it. */
    infiltration: Flux | null;
    /** What the sources put in. */
    sources: number;
    /** In time, the rate at which the bed stores fluid. */
    stored?: Flux;
    /** In a dual-porosity bed, from the matrix to the fractures. */
    exchange?: Flux;
  };
  /** |the boundary's fluxes + what is stored − the sources| */
  massDefect: number;
  /** Of a solver other than the direct one: their number, and the relative residual after each. */
  iterations?: number;
  history?: number[];
  /** With `method.adapt`: whether its tolerance was reached, and the relative estimator on each mesh. */
  adaptation?: Adaptation;
  /** With inertia. In time, the iteration of the last step. */
  nonlinear?: IterationRecord;
  /** With a non-Newtonian fluid. `cells` are the bed's cell problems, with the relative error of their flux. */
  rheology?: NewtonRecord & { model: string; cells: { degree: number; solves: number; error: number | null } | null };
  /** With the scheme `msfem`. */
  basis?: BasisFacts & { origin: 'computed' | 'cache' | 'stored' };
  /** In time: the other entries hold at `reached`, which is `end` unless an iteration failed. */
  time?: { end: number; reached: number; steps: number; scheme: string; series: Snapshot[] };
  /** The solute, if the case has one and the flow was solved. */
  transport?: TransportResult;
  interface: LawUsed | null;
  /** For a bed of cells, what was used: K in the case's units, and the constants in cell units at `offset`. */
  cell: ({ origin: string; K: number[][]; offset: number } & (Constants2D | Constants3D)) | null;
  method: {
    scheme: string;
    solver: string;
    stress: string;
    degree: number | null;
    resolution: number | null;
    unknowns: number;
  };
  warnings: string[];
  input: { file: string | null; case: CaseDescription };
  program: Program;
}

function valuesAt(solution: Pick<MacroSolution, 'at'>, at: number[]): PointValues {
  const { region, ...values } = solution.at(at) ?? unreachable('a checked point lies outside the domain');
  return { at, region, ...values };
}

function fluxesOf(
  solution: Pick<MacroSolution, 'problem' | 'balance'>,
  estimate?: ErrorEstimate,
): SolveResult['fluxes'] {
  const flux = (measure: Parameters<ErrorEstimate['of']>[0]): Flux => ({
    value: measure(solution.balance),
    error: estimate?.of(measure) ?? null,
  });
  const meet = solution.balance.interface.length > 0;
  return {
    boundary: solution.problem.flowCase.boundary.map(({ name }, k) => ({ name, ...flux(({ pieces }) => pieces[k]) })),
    interface: meet ? flux((balance) => total(balance.interface)) : null,
    infiltration: meet ? flux(infiltrationOf) : null,
    sources: solution.balance.sources,
    ...(solution.balance.exchange !== undefined && { exchange: flux(({ exchange = 0 }) => exchange) }),
    ...(solution.balance.stored !== undefined && { stored: flux(({ stored = 0 }) => stored) }),
  };
}

export function snapshotOf(solution: Pick<MacroSolution, 'problem' | 'balance' | 'at' | 'time'>): Snapshot {
  const probes = solution.problem.flowCase.probes.map((point) => valuesAt(solution, point));
  return { time: solution.time ?? 0, probes, fluxes: fluxesOf(solution) };
}

function physicsOf(
  { problem, nonlinear, time: reached = 0 }: MacroSolution,
  series: Snapshot[] = [],
): Pick<SolveResult, 'nonlinear' | 'time'> {
  const { time } = problem.flowCase;
  return {
    ...(nonlinear && { nonlinear }),
    ...(time && { time: { end: time.end, reached, steps: time.steps, scheme: time.scheme, series } }),
  };
}

function cellUsed({ cell }: MacroBed, origin: string): SolveResult['cell'] {
  if (!cell) return null;
  const { offset, higher, ...side } = cell.sides[0];
  const [K, N, M] = [cell.K, side.N, side.M].map((rows) => rows.map((row) => [...row]));
  const constants = N.length === 1 ? { N: N[0][0], Ns: side.Ns[0], M: M[0], higher } : { N, Ns: [...side.Ns], M };
  return { origin, K, offset, ...constants, scale: cell.scale };
}

function lawUsed(bed: MacroBed, hasInertia: boolean): LawUsed {
  const { lawName, parameters } = isBrinkman(bed) ? { lawName: 'continuity', parameters: {} } : bed;
  const settings = Object.entries({ ...parameters, balance: hasInertia ? bed.balance : undefined });
  const given = Object.fromEntries(settings.filter(([, value]) => value !== undefined));
  return { law: lawName, height: Number.isFinite(bed.height) ? bed.height : null, ...given };
}

function modelOf(
  { problem, method, unknowns }: MacroSolution,
  origin = '',
): Pick<SolveResult, 'interface' | 'cell' | 'method'> {
  const { bed, coarseMesh, stress, flowCase } = problem;
  return {
    interface: coarseMesh.interface.length > 0 ? lawUsed(bed, flowCase.fluid.inertia) : null,
    cell: cellUsed(bed, origin),
    method: {
      scheme: method.scheme,
      solver: method.solver,
      stress,
      degree: method.degree || null,
      resolution: method.resolution || null,
      unknowns,
    },
  };
}

export function solveResult(
  solution: MacroSolution,
  estimate: ErrorEstimate | undefined,
  context: Pick<SolveResult, 'converged' | 'warnings' | 'input' | 'rheology' | 'basis'> & {
    cellOrigin?: string;
    series?: Snapshot[];
  },
): SolveResult {
  const { flowCase } = solution.problem;
  const { converged, warnings, input, cellOrigin, series, rheology, basis } = context;
  const probes = flowCase.probes.map((point) => {
    const values = valuesAt(solution, point);
    return { ...values, error: estimate?.at(point, values.region) ?? null };
  });
  const fluxes = fluxesOf(solution, estimate);
  return {
    format: 'interstice/solve-result',
    version: 1,
    converged,
    ...(solution.failure && { failure: solution.failure }),
    probes,
    profiles: flowCase.profiles.map(({ name, points }) => ({
      name,
      points: points.map((point) => valuesAt(solution, point)),
    })),
    fluxes,
    massDefect: Math.abs(total(solution.balance.pieces) + (solution.balance.stored ?? 0) - solution.balance.sources),
    ...(solution.history && { iterations: solution.history.length, history: solution.history }),
    ...(solution.adaptation && { adaptation: solution.adaptation }),
    ...physicsOf(solution, series),
    ...(rheology && { rheology }),
    ...(basis && { basis }),
    ...modelOf(solution, cellOrigin),
    warnings: [
      ...warnings,
      ...flowErrorWarnings({ probes, fluxes }, flowCase, (point) => solution.at(point)?.pressure),
    ],
    input,
    program: thisProgram(),
  };
}

export function profileText(points: readonly PorePointValues[]): string {
  const rows = points.map(({ at, region, velocity, pressure }) => {
    const distance = Math.hypot(...at.map((coordinate, axis) => coordinate - points[0].at[axis]));
    return [distance, ...at, ...velocity, pressure, region];
  });
  const [axes, parts] = ['xyz', 'uvw'].map((names) => [...names].slice(0, points[0].at.length));
  return csvText([['distance', ...axes, ...parts, 'p', 'region'], ...rows]);
}

/** A row for each saved time: the fluxes, then the flow at each probe. */
export function seriesText(series: readonly Snapshot[]): string {
  const rows = series.map(({ time, probes, fluxes }): [string, number][] => [
    ['t', time],
    ...fluxes.boundary.map(({ name, value }): [string, number] => [`out through ${name}`, value]),
    ['out of the bed', fluxes.interface?.value ?? 0],
    ['stored', fluxes.stored?.value ?? 0],
    ...probes.flatMap(({ velocity, pressure, matrix }, k): [string, number][] => [
      ...velocity.map((part, axis): [string, number] => [`${'uvw'[axis]}${k + 1}`, part]),
      [`p${k + 1}`, pressure],
      ...(matrix ? [[`matrix p${k + 1}`, matrix.pressure] as [string, number]] : []),
    ]),
  ]);
  return csvText([(rows.at(0) ?? []).map(([name]) => name), ...rows.map((row) => row.map(([, value]) => value))]);
}
