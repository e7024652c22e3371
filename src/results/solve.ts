import { unreachable } from '../base/errors.js';
import type { IterationRecord } from '../fem/inertial-iteration.js';
import type { NewtonRecord } from '../fem/nonlinear/newton.js';
import { infiltrationOf } from '../macro/schemes/parts/outflows.js';
import { isBrinkman, listsBeds, type Region } from '../model/case.js';
import { total } from '../linalg/vector.js';
import type { Adaptation } from '../macro/adapt.js';
import type { MacroBed } from '../macro/bed.js';
import type { ErrorEstimate, PointErrors } from '../macro/accuracy/estimate.js';
import type { MacroSolution } from '../macro/solve.js';
import { headOf } from '../model/head.js';
import type { BasisFacts } from './basis.js';
import type { CaseDescription } from '../input/case/schema.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';
import { csvText } from '../io/text/csv.js';
import { flowErrorWarnings } from './large-errors.js';
import type { TransportResult } from './transport.js';
import { scaled, squareMatrix, type Matrix } from '../linalg/small-matrix.js';
import { forchheimerByAxis, type CellSide } from '../macro/bed-cell.js';
import { bedNumber } from '../macro/meshes/coupled-mesh.js';
import type { Problem } from '../macro/problem.js';
import { excessOf } from '../macro/schemes/continuous/balance.js';
import type { Balance, BedBalance } from '../macro/schemes/scheme.js';

export interface PointValues {
  at: number[];
  region: Region;
  /** In one of a list of beds, its name. */
  bed?: string;
  velocity: number[];
  pressure: number;
  /** In a case that gives a head or a conductivity. */
  head?: number;
  /** In a dual-porosity bed, whose own values are those of the fractures. */
  matrix?: { velocity: number[]; pressure: number };
}

/** Values at a point, not averages. In a grain or a closed pore the region is "solid", and there is no pressure. */
export interface PorePointValues extends Omit<PointValues, 'region' | 'pressure'> {
  region: PointValues['region'] | 'solid';
  pressure: number | null;
}

/** The interface coefficients of a 2D cell. */
interface Constants2D {
  N: number;
  Ns: number;
  M: readonly number[];
  higher?: { W: number; A: readonly number[]; C: number };
}

/** The same of a 3D cell. */
interface Constants3D {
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

/** What leaves one of a list of beds, and what it gains. */
export interface BedFluxes {
  name: string;
  /** Out into the fluid, on balance; and in from it, where it enters. Null if the two do not meet. */
  interface: Flux | null;
  infiltration: Flux | null;
  /** Out of the domain. */
  boundary: Flux;
  /** Into each bed that it touches, on balance; and the `inflow` from that bed, where it enters. */
  contacts: ({ name: string; inflow: Flux } & Flux)[];
  sources: number;
  stored?: Flux;
  /** |what leaves + what is stored − the sources| */
  massDefect: number;
}

/** What was used for one of a list of beds. */
export interface BedUsed {
  name: string;
  model: string;
  /** Kρg/μ, if the case gives a head or a conductivity and K is uniform. */
  conductivity?: number[][];
  /** If β comes from the cell: its value along each axis of the domain. */
  forchheimer?: number[];
  /** Null where it meets no fluid. */
  interface: LawUsed | null;
  /** K in the case's units. Each side has its outward normal in the domain, and its constants in cell units at `offset`. */
  cell: {
    origin: string;
    K: number[][];
    scale: number;
    sides: ({ normal: number[]; offset: number } & (Constants2D | Constants3D))[];
  } | null;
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
  probes: (PointValues & { error: (PointErrors & { head?: number }) | null })[];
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
    /** For a list of beds. The other entries are then sums over them. */
    beds?: BedFluxes[];
  };
  /** |the boundary's fluxes + what is stored − the sources| */
  massDefect: number;
  /** Of a solver other than the direct one: their number, and the relative residual after each. */
  iterations?: number;
  history?: number[];
  /** On a mesh that was refined: whether its tolerance was reached, and the relative error or estimator on each mesh. */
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
  /** With several beds it is null, as `cell` is: see `beds`. */
  interface: LawUsed | null;
  /** For a bed of cells, what was used: K in the case's units, and the constants in cell units at `offset`. */
  cell: ({ origin: string; K: number[][]; offset: number; scale: number } & (Constants2D | Constants3D)) | null;
  beds?: BedUsed[];
  method: {
    scheme: string;
    solver: string;
    stress: string;
    degree: number | null;
    /** On a mesh that was refined, that of the first. */
    resolution: number | null;
    /** The relative error that the refinement aimed at. */
    tol?: number;
    unknowns: number;
  };
  warnings: string[];
  input: { file: string | null; case: CaseDescription };
  program: Program;
}

function valuesAt(solution: Pick<MacroSolution, 'at' | 'problem'>, at: number[]): PointValues {
  const { region, bed, ...values } = solution.at(at) ?? unreachable('a checked point lies outside the domain');
  const { hydraulics } = solution.problem.flowCase;
  const head = hydraulics && { head: headOf(hydraulics, values.pressure, at) };
  return { at, region, ...(bed !== undefined && { bed: solution.problem.beds[bed].name }), ...values, ...head };
}

type FluxOf = (measure: Parameters<ErrorEstimate['of']>[0]) => Flux;

/** `partOf` picks the interface of all beds, or of one. */
function interfaceFluxes(
  own: Balance,
  flux: FluxOf,
  partOf: (balance: Balance) => Balance | BedBalance,
): Pick<BedFluxes, 'interface' | 'infiltration'> {
  if (partOf(own).interface.length === 0) return { interface: null, infiltration: null };
  return {
    interface: flux((balance) => total(partOf(balance).interface)),
    infiltration: flux((balance) => infiltrationOf(partOf(balance))),
  };
}

function inflowFrom({ contacts, contactCounterflows }: BedBalance, other: number): number {
  return Math.max(0, -(contacts.get(other) ?? 0)) + (contactCounterflows.get(other) ?? 0);
}

const massDefectOf = ({ pieces, stored = 0, sources }: Balance): number => Math.abs(total(pieces) + stored - sources);

function bedFluxes({ problem, balance }: Pick<MacroSolution, 'problem' | 'balance'>, flux: FluxOf): BedFluxes[] {
  return problem.beds.map(({ name, number }) => {
    const partOf = ({ beds }: Balance): BedBalance => beds?.[number] ?? unreachable('a balance lacks its beds');
    const own = partOf(balance);
    const touched = [...own.contacts.keys()].sort((a, b) => a - b);
    return {
      name,
      ...interfaceFluxes(balance, flux, partOf),
      boundary: flux((one) => partOf(one).boundary),
      contacts: touched.map((other) => ({
        name: problem.beds[other].name,
        ...flux((one) => partOf(one).contacts.get(other) ?? 0),
        inflow: flux((one) => inflowFrom(partOf(one), other)),
      })),
      sources: own.sources,
      ...(own.stored !== undefined && { stored: flux((one) => partOf(one).stored ?? 0) }),
      massDefect: Math.abs(excessOf(own)),
    };
  });
}

function fluxesOf(
  solution: Pick<MacroSolution, 'problem' | 'balance'>,
  estimate?: ErrorEstimate,
): SolveResult['fluxes'] {
  // Between beds of very different K, rounding may be the larger error. The mass defect shows it.
  const rounding = solution.balance.beds ? massDefectOf(solution.balance) : 0;
  const flux: FluxOf = (measure) => ({
    value: measure(solution.balance),
    error: estimate ? estimate.of(measure) + rounding : null,
  });
  return {
    boundary: solution.problem.flowCase.boundary.map(({ name }, k) => ({ name, ...flux(({ pieces }) => pieces[k]) })),
    ...interfaceFluxes(solution.balance, flux, (balance) => balance),
    sources: solution.balance.sources,
    ...(solution.balance.exchange !== undefined && { exchange: flux(({ exchange = 0 }) => exchange) }),
    ...(solution.balance.stored !== undefined && { stored: flux(({ stored = 0 }) => stored) }),
    ...(solution.balance.beds && { beds: bedFluxes(solution, flux) }),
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

const copied = (rows: Matrix): number[][] => rows.map((row) => [...row]);

function constantsOf({ offset, N, Ns, M, higher }: CellSide): { offset: number } & (Constants2D | Constants3D) {
  if (N.length === 1) return { offset, N: N[0][0], Ns: Ns[0], M: [...M[0]], higher };
  return { offset, N: copied(N), Ns: [...Ns], M: copied(M) };
}

/** The constants are those of the cell's first side, which is its top if that meets the fluid. */
function cellUsed({ cell }: MacroBed, origin = ''): SolveResult['cell'] {
  if (!cell?.sides.length) return null;
  return { origin, K: copied(cell.K), ...constantsOf(cell.sides[0]), scale: cell.scale };
}

function lawUsed(bed: MacroBed, hasInertia: boolean): LawUsed {
  const { lawName, parameters } = isBrinkman(bed) ? { lawName: 'continuity', parameters: {} } : bed;
  const settings = Object.entries({ ...parameters, balance: hasInertia ? bed.balance : undefined });
  const given = Object.fromEntries(settings.filter(([, value]) => value !== undefined));
  return { law: lawName, height: Number.isFinite(bed.height) ? bed.height : null, ...given };
}

function bedUsed(problem: Problem, bed: MacroBed, origin = ''): BedUsed {
  const { name, number, cell, matrix } = bed;
  const { mesh, interface: pairs } = problem.coarseMesh;
  const meets = problem.facetsUnderLaw(bed).length > 0 || pairs.some(([facet]) => bedNumber(mesh, facet) === number);
  const { hydraulics, fluid } = problem.flowCase;
  const K = bed.permeability.constant;
  const sides = cell?.sides.map((side) => ({ normal: [...side.normal], ...constantsOf(side) })) ?? [];
  return {
    name,
    model: isBrinkman(bed) ? 'brinkman' : matrix ? 'dual-porosity' : 'darcy',
    ...(hydraulics && K && { conductivity: scaled(squareMatrix(K), hydraulics.specificWeight / fluid.viscosity) }),
    ...(cell?.inertia && { forchheimer: forchheimerByAxis(cell.inertia) }),
    interface: meets ? lawUsed(bed, problem.flowCase.fluid.inertia) : null,
    cell: cell ? { origin, K: copied(cell.K), scale: cell.scale, sides } : null,
  };
}

function modelOf(
  { problem, method, unknowns }: MacroSolution,
  origins: (string | undefined)[] = [],
): Pick<SolveResult, 'interface' | 'cell' | 'beds' | 'method'> {
  const { stress } = problem;
  const beds = problem.beds.map((bed) => bedUsed(problem, bed, origins[bed.number]));
  const cell = beds.length === 1 ? cellUsed(problem.bed, origins[0]) : null;
  // One bed is listed too if `cell` cannot hold what was used of its cell.
  const isListed =
    listsBeds(problem) ||
    beds.some((bed) => bed.cell && (bed.cell.sides.length !== 1 || bed.conductivity || bed.forchheimer));
  return {
    interface: beds.length === 1 ? beds[0].interface : null,
    cell,
    ...(isListed && { beds }),
    method: {
      scheme: method.scheme,
      solver: method.solver,
      stress,
      degree: method.degree || null,
      resolution: method.resolution || null,
      ...(method.tol && { tol: method.tol }),
      unknowns,
    },
  };
}

export function solveResult(
  solution: MacroSolution,
  estimate: ErrorEstimate | undefined,
  context: Pick<SolveResult, 'converged' | 'warnings' | 'input' | 'rheology' | 'basis'> & {
    cellOrigins?: (string | undefined)[];
    series?: Snapshot[];
  },
): SolveResult {
  const { flowCase } = solution.problem;
  const { converged, warnings, input, cellOrigins, series, rheology, basis } = context;
  const probes = flowCase.probes.map((point) => {
    const values = valuesAt(solution, point);
    const error = estimate?.at(point, values.region) ?? null;
    const { hydraulics } = flowCase;
    return {
      ...values,
      error: error && hydraulics ? { ...error, head: error.pressure / hydraulics.specificWeight } : error,
    };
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
    massDefect: massDefectOf(solution.balance),
    ...(solution.history && { iterations: solution.history.length, history: solution.history }),
    ...(solution.adaptation && { adaptation: solution.adaptation }),
    ...physicsOf(solution, series),
    ...(rheology && { rheology }),
    ...(basis && { basis }),
    ...modelOf(solution, cellOrigins),
    warnings: [
      ...warnings,
      ...flowErrorWarnings({ probes, fluxes }, flowCase, (point) => solution.at(point)?.pressure),
    ],
    input,
    program: thisProgram(),
  };
}

export function profileText(points: readonly PorePointValues[]): string {
  const rows = points.map(({ at, region, velocity, pressure, head }) => {
    const distance = Math.hypot(...at.map((coordinate, axis) => coordinate - points[0].at[axis]));
    return [distance, ...at, ...velocity, pressure, region, ...(head === undefined ? [] : [head])];
  });
  const [axes, parts] = ['xyz', 'uvw'].map((names) => [...names].slice(0, points[0].at.length));
  return csvText([
    ['distance', ...axes, ...parts, 'p', 'region', ...(points[0].head === undefined ? [] : ['head'])],
    ...rows,
  ]);
}

/** A row for each saved time: the fluxes, then the flow at each probe. */
export function seriesText(series: readonly Snapshot[]): string {
  const rows = series.map(({ time, probes, fluxes }): [string, number][] => [
    ['t', time],
    ...fluxes.boundary.map(({ name, value }): [string, number] => [`out through ${name}`, value]),
    ['out of the bed', fluxes.interface?.value ?? 0],
    ['stored', fluxes.stored?.value ?? 0],
    ...(fluxes.beds ?? []).map(({ name, stored }): [string, number] => [`stored in ${name}`, stored?.value ?? 0]),
    ...probes.flatMap(({ velocity, pressure, head, matrix }, k): [string, number][] => [
      ...velocity.map((part, axis): [string, number] => [`${'uvw'[axis]}${k + 1}`, part]),
      [`p${k + 1}`, pressure],
      ...(head === undefined ? [] : [[`head${k + 1}`, head] as [string, number]]),
      ...(matrix ? [[`matrix p${k + 1}`, matrix.pressure] as [string, number]] : []),
    ]),
  ]);
  return csvText([(rows.at(0) ?? []).map(([name]) => name), ...rows.map((row) => row.map(([, value]) => value))]);
}
