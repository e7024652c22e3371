// The discretisation error, from further solves. The factors hold down to first order, which is what remains where a
// wall meets an open boundary; on smooth flows the estimate is several times too large.
import { memo } from '../../base/memo.js';
import { locator } from '../../fem/evaluate.js';
import type { Workspace } from '../../kernels/dense.js';
import { total } from '../../linalg/vector.js';
import { centroid, isCurved } from '../../mesh/mesh.js';
import { pointText, type Region } from '../../model/case.js';
import { isNonMatching } from '../meshes/non-matching.js';
import { rounded } from '../meshes/rounded.js';
import { withDefaultSolver, type Method } from '../method.js';
import type { Problem } from '../problem.js';
import { cellSetupOf, sharedError } from '../rheology/method.js';
import type { Balance, BedBalance, FlowValues, Scheme } from '../schemes/scheme.js';
import { SCHEMES } from '../schemes/schemes.js';
import { solveWith, type MacroSolution, type Solution } from '../solve.js';
import { stopsShort } from '../solvers/solver.js';
import { singularWidening } from './corners.js';
import { fitToData } from './fit.js';
import { roundingBetweenBeds, roundingLeak, type Leak } from './rounding.js';
import { withCornerFluxes, type CornerStep } from './pressure-steps.js';

interface Errors {
  /** The error of the velocity. */
  velocity: number;
  /** The error of the pressure. */
  pressure: number;
}

export interface PointErrors extends Errors {
  /** In a dual-porosity bed. */
  matrix?: Errors;
}

/** Two solves that differ in one way, and the factor that turns their difference into an error. */
export interface Comparison {
  from: Solution;
  to: Solution;
  factor: number;
  /** Another that gives the least that this error can be. */
  atLeast?: Comparison;
  /** Set if they differ in the shape of their curved faces alone. */
  isOfFaces?: boolean;
}

export type FluxMeasure = (balance: Balance) => number;

export interface ErrorEstimate {
  at(point: readonly number[], region: Region): PointErrors;
  of(flux: FluxMeasure): number;
  /** A chain of further solves, in which each differs from the one before in its mesh, its degree or its time step. */
  comparisons: Comparison[];
  /** The part of the errors that comes of rounding, and that refinement only makes worse. */
  leak: Leak;
  /** The ends of the interface at which the mesh misses a flux, the worst first. */
  cornerSteps: CornerStep[];
  warnings: string[];
}

export const SAFETY = 1.5;
/** One grid is finer than another if it has this many times the steps, across each layer of the domain. */
const FINER = 1.75;
const FINER_IN_SPACE = 1.25;
/** What rounding may leave of a value, and of a flux beside the whole throughput. The penalties of a one-way law leave the first of both. */
const ROUNDING = { ofValue: 1e-9, ofThroughput: 1e-12 };

const ROUGH_ITERATION = { tolerance: 1e-4 };

/** Fewer time steps than this are doubled for the estimate, not halved. */
const FEW_STEPS = 8;

/** A further solve, and the error of the solve before over the difference of the two. */
interface Companion extends Pick<Solution, 'problem' | 'method'> {
  factor: number;
}

function companionOf(problem: Problem, method: Method): Companion {
  const { scheme, resolution, degree } = method;
  const { dimension } = problem.flowCase;
  const differing = (change: Partial<Method>, factor: number): Companion => ({
    problem,
    method: { ...method, ...change },
    factor,
  });
  const grid = problem.gridAt(resolution);
  // A scheme with no degree to raise is of the first.
  if (!grid && degree === 0)
    return differing({ scheme: isNonMatching(problem.coarseMesh) ? 'cg-dg' : 'taylor-hood', degree: 2 }, 4 / 3);
  const { nextDegree }: Scheme = SCHEMES[scheme];
  const byDegree = differing({ degree: nextDegree?.(degree) ?? degree + 1 }, 1 / (1 - (degree / (degree + 1)) ** 2));
  // Cell problems are dear, and so their grid is too coarse to halve.
  if (cellSetupOf(problem.flowCase, {}))
    return differing({ degree: degree + 1, nonlinear: ROUGH_ITERATION }, byDegree.factor);
  // On tetrahedra each degree costs several times the one below.
  if (!grid)
    return dimension === 3 && degree > 2
      ? differing({ degree: degree - 1 }, 1 / ((1 + 1 / degree) ** 2 - 1))
      : byDegree;
  if (problem.isFitted) {
    // A thin layer has one step across it at any resolution, so every step is halved.
    const halved = grid.axes.map(({ lines, widths }) =>
      widths.flatMap((width, step) => [lines[step], lines[step] + width / 2]),
    );
    return degree > 0 ? byDegree : { problem: problem.withLines(halved), method, factor: 2 };
  }

  const own = grid.stepCounts().flat();
  const countsAt = (other: number): number[] => problem.gridAt(other)?.stepCounts().flat() ?? [];
  const ratio = Math.min(...countsAt(resolution / 2).map((count, k) => own[k] / count));
  if (ratio >= FINER) return differing({ resolution: resolution / 2 }, 1);
  // In 3D a finer grid costs too much, so a smaller ratio or a higher degree must do.
  if (dimension === 3)
    return ratio >= FINER_IN_SPACE ? differing({ resolution: resolution / 2 }, 1 / (ratio - 1)) : byDegree;
  // The grid is as coarse as it can be somewhere.
  let finer = 2 * resolution;
  while (!countsAt(finer).every((count, k) => count >= FINER * own[k])) finer *= 2;
  return differing({ resolution: finer }, 2);
}

/**
 * The further solves, each of which differs from the one before in one way, so that two errors cannot cancel. The
 * multiscale scheme first halves its fine grid, and then changes its coarse one.
 */
export function companionsOf(problem: Problem, method: Method): Companion[] {
  const widening = singularWidening(problem);
  const companion = companionOf(problem, method);
  const last = { ...companion, factor: widening * companion.factor };
  const { subdivisions = 1 } = method;
  if (subdivisions === 1) return [last];
  const half = subdivisions >> 1;
  return [
    { problem, method: { ...method, subdivisions: half }, factor: widening },
    {
      ...last,
      method: { ...last.method, subdivisions: Math.ceil((half * method.resolution) / last.method.resolution) },
    },
  ];
}

/** The number of time steps of a further solve, and the error over the difference of the two. */
export function otherSteps(steps: number): { timeSteps: number; factor: number } {
  return steps < FEW_STEPS ? { timeSteps: 2 * steps, factor: 2 } : { timeSteps: Math.floor(steps / 2), factor: 1 };
}

/** The comparisons that show the error of the mesh. They take the default solver, and so show what another leaves. */
function meshComparisons(solution: Solution, workspace: Workspace): Comparison[] {
  const chain: Comparison[] = [];
  function extend({ problem, method, factor }: Companion): void {
    chain.push({ from: chain.at(-1)?.to ?? solution, to: solveWith(problem, method, workspace), factor });
  }
  companionsOf(solution.problem, withDefaultSolver(solution.method)).forEach(extend);
  const [first] = chain;
  const { problem, method } = first.to;
  // What a solver leaves that stops short may cancel the first difference, so the second solve's own error is added.
  if (stopsShort(solution.method)) extend(companionsOf(problem, method)[0]);

  // Two grids may agree by chance, where errors of both signs meet. A third, coarser again, shows that: no difference
  // falls faster than with twice the degree as its order.
  if (
    method.resolution < solution.method.resolution &&
    (solution.method.subdivisions ?? 1) === 1 &&
    !first.to.failure
  ) {
    const third = solveWith(problem, { ...method, resolution: method.resolution / 2 }, workspace);
    if (!third.failure)
      first.atLeast = { from: first.to, to: third, factor: first.factor / 4 ** Math.max(1, method.degree) };
  }
  return chain;
}

/** In time, a further solve differs from the last in its step alone. */
function timeComparisons(from: Solution, workspace: Workspace): Comparison[] {
  const { time } = from.problem.flowCase;
  if (!time) return [];
  const { timeSteps, factor } = otherSteps(time.steps);
  return [{ from, to: solveWith(from.problem, from.method, workspace, { timeSteps }), factor }];
}

/** On a mesh file whose edges follow a curve: that mesh against one that follows it more closely. A `known` solve may save one. */
export function wallComparisons(original: Problem, own: Method, workspace: Workspace, known?: Solution): Comparison[] {
  const curved = original.flowCase.domain.kind === 'mesh' ? rounded(original.coarseMesh) : undefined;
  if (!curved) return [];
  // A higher degree shows more of the flow around the edges between flat faces.
  const isFaceted = curved.mesh.dimension === 3 && !original.coarseMesh.mesh.cells.some(isCurved);
  const method = { ...withDefaultSolver(own), degree: isFaceted ? own.degree : Math.min(own.degree, 2) };
  const solveOn = (one: Problem): Solution => solveWith(fitToData(one, method).problem, method, workspace);
  const isSolved = known?.problem === original && method.degree === own.degree && !stopsShort(own);
  const [from, to] = [isSolved ? known : solveOn(original), solveOn(original.onMesh(curved))];
  return from.failure || to.failure ? [] : [{ from, to, factor: 1, isOfFaces: curved.mesh.dimension === 3 }];
}

/**
 * Curved faces ripple about their surface, so a flow along it crosses them both ways, and that counts as infiltration.
 * Other ripples change the sum little, but each face's part by about its size. This adds the inward half of those changes.
 */
function withRipples(balance: Balance, { from, to }: Comparison): Balance {
  function rippled<Part extends Balance | BedBalance>(own: Part, first: Part, second: Part): Part {
    const counterflow = Array.from(own.counterflow ?? [], (flux, k) => {
      const changes = (['interface', 'counterflow'] as const).map(
        (kind) => (first[kind]?.[k] ?? 0) - (second[kind]?.[k] ?? 0),
      );
      return flux + total(changes.map(Math.abs)) / 2;
    });
    return { ...own, counterflow };
  }
  const beds = balance.beds?.map((bed, k) => rippled(bed, from.balance.beds?.[k] ?? bed, to.balance.beds?.[k] ?? bed));
  return { ...rippled(balance, from.balance, to.balance), beds };
}

const STRAIGHT_WALLS =
  'The mesh follows a curved wall or interface with straight edges. The errors include what that changes, which no ' +
  "refinement removes. Give a mesh of the second order, with Gmsh's Mesh.ElementOrder = 2.";

/** Two solutions may cross at a point, so they are compared on a ring around it too. */
const RING = [
  [0, 0, 0],
  ...[0, 1, 2, 3, 4].map((k) => [Math.cos(0.3 + 1.26 * k), Math.sin(0.3 + 1.26 * k), Math.cos(2.5 * k) / 2]),
];

/** Returns a function that gives a point and some places around it. On a fitted mesh, those lie within its own cell. */
function neighbourhoods({
  problem,
  method,
}: Solution): (point: readonly number[], region: Region) => (readonly number[])[] {
  if (problem.isFitted) {
    const { mesh } = problem.meshAt(method.resolution);
    const locate = locator(mesh, method.degree);
    return (point, region) => {
      const cell = mesh.cells.at(locate(point, region)?.cell ?? Infinity);
      const others = cell ? [centroid(cell), ...cell.corners] : [];
      return [point, ...others.map((other) => point.map((place, axis) => (place + other[axis]) / 2))];
    };
  }
  const { low, high } = problem.flowCase.domain.bounds;
  const volume = high.reduce((measure, end, axis) => measure * (end - low[axis]), 1);
  const meanStep = (volume / problem.coarseMesh.mesh.cells.length) ** (1 / high.length);
  const radius = Math.min(meanStep, (high[0] - low[0]) / method.resolution);
  return (point) => RING.map((offset) => point.map((place, axis) => place + radius * offset[axis]));
}

/** From this relative size on, a part of the error draws a warning of its own. */
const NOTABLE = 0.01;

/** In 3D, a step in pressure is told if it is this many times the error of the fluid's pressure there. */
const CLEAR_STEP = 3;

const ROUNDING_WARNING =
  'Beside much tighter parts, a thin layer of high K loses digits to rounding. The errors include that. If the flow ' +
  'crosses the layer, a lower K there changes nothing else.';

/** The errors that some comparisons give. `dataError` is a relative error that they all share, and so do not show. */
export function estimateFrom(solution: Solution, comparisons: Comparison[], dataError: number): ErrorEstimate {
  const { problem, method, balance } = solution;
  const crossing = total(Array.from(balance.interface, Math.abs));
  const throughput = crossing + total(balance.pieces.map(Math.abs));
  const leak = roundingLeak(solution, throughput);
  const leastError = ROUNDING.ofValue + leak.relative;
  function errorOf(valueIn: (one: Solution) => number): number {
    // A place just outside one of two meshes gives NaN, and tells nothing.
    const errorIn = ({ from, to, factor, atLeast }: Comparison): number =>
      Math.max(factor * Math.abs(valueIn(from) - valueIn(to)) || 0, atLeast ? errorIn(atLeast) : 0);
    return SAFETY * total(comparisons.map(errorIn)) + dataError * Math.abs(valueIn(solution));
  }

  const around = neighbourhoods(solution);
  /** The largest errors over some places. `valuesAt` is called once for each solution and place. */
  function worstOf(
    places: (readonly number[])[],
    valuesAt: (one: Solution, place: readonly number[]) => FlowValues | undefined,
  ): Errors {
    const worst = { velocity: 0, pressure: 0 };
    for (const place of places) {
      const known = new Map<Solution, FlowValues | undefined>();
      const valuesIn = (one: Solution): FlowValues | undefined => memo(known, one, () => valuesAt(one, place));
      const own = valuesIn(solution);
      if (!own) continue;
      const ofVelocity = own.velocity.map((_, axis) => errorOf((one) => valuesIn(one)?.velocity[axis] ?? NaN));
      const ofPressure = errorOf((one) => valuesIn(one)?.pressure ?? NaN);
      worst.velocity = Math.max(worst.velocity, Math.max(...ofVelocity) + leastError * Math.hypot(...own.velocity));
      worst.pressure = Math.max(worst.pressure, ofPressure + leastError * Math.abs(own.pressure));
    }
    return worst;
  }

  const isOneWay = problem.beds.some(({ law }) => law.traits.oneWay);
  const rounding = (isOneWay ? ROUNDING.ofValue : ROUNDING.ofThroughput) * throughput;
  const corners = withCornerFluxes(problem, method, solution);
  // On a coarse 3D mesh, the error of the fluid's pressure passes for a step where there is none.
  const isStep = ({ at, jump }: CornerStep): boolean =>
    at.length === 2 ||
    Math.abs(jump) > CLEAR_STEP * worstOf(around(at, 'fluid'), (one, place) => one.at(place, 'fluid')).pressure;
  const cornerSteps = corners && isStep(corners.steps[0]) ? corners.steps : [];
  const isCornerNotable = total(cornerSteps.map(({ flux }) => Math.abs(flux))) > NOTABLE * crossing + rounding;
  const amended = [
    ...(corners ? [corners.balance] : []),
    ...comparisons.filter(({ isOfFaces }) => isOfFaces).map((one) => withRipples(balance, one)),
  ];
  const cornerWarning = (at: readonly number[]): string =>
    `At ${pointText(at)} the bed's given pressure differs from the fluid's, and the mesh misses much of the flux that this ` +
    `step drives. The errors include it. ${problem.flowCase.dimension === 2 ? 'With method.tol, the mesh is graded into that corner' : 'A mesh that is graded towards that edge shows it'}.`;
  return {
    comparisons,
    leak,
    cornerSteps,
    warnings: [
      ...(isCornerNotable ? [cornerWarning(cornerSteps[0].at)] : []),
      ...(leak.relative > NOTABLE ? [ROUNDING_WARNING] : []),
    ],
    of(flux) {
      const missed = total(amended.map((other) => Math.abs(flux(other) - flux(balance))));
      return (
        errorOf((one) => flux(one.balance)) +
        missed +
        ROUNDING.ofValue * Math.abs(flux(balance)) +
        rounding +
        leak.flux +
        roundingBetweenBeds(balance)
      );
    },
    at(point, region) {
      const bed = solution.at(point, region)?.bed;
      const places = around(point, region).filter((place) => solution.at(place, region)?.bed === bed);
      const errors = worstOf(places, (one, place) => one.at(place, region));
      if (!solution.at(point, region)?.matrix) return errors;
      return { ...errors, matrix: worstOf(places, (one, place) => one.at(place, region)?.matrix) };
    },
  };
}

/**
 * The errors of a solution. `dataError` is the relative error of the bed's coefficients, which no result is better than.
 * `ofMesh` and `ofShape` show the errors of the mesh and of its shape, if those are known already. Undefined if a further solve does not converge.
 */
export function estimateError(
  solution: MacroSolution,
  workspace: Workspace,
  dataError: number,
  ofMesh?: Comparison,
  ofShape?: Comparison[],
): ErrorEstimate | undefined {
  const chain = ofMesh ? [ofMesh] : meshComparisons(solution, workspace);
  chain.push(...timeComparisons(chain[chain.length - 1].to, workspace));
  if (chain.some(({ to }) => to.failure)) return undefined;
  const ofWalls = ofShape ?? wallComparisons(solution.original, solution.method, workspace, solution);
  const shared = sharedError(solution.problem.flowCase, solution.method, dataError) + solution.missedError;
  const estimate = estimateFrom(solution, [...chain, ...ofWalls], shared);
  const isFaceted = ofWalls.length > 0 && !solution.original.coarseMesh.mesh.cells.some(isCurved);
  return { ...estimate, comparisons: chain, warnings: [...estimate.warnings, ...(isFaceted ? [STRAIGHT_WALLS] : [])] };
}
