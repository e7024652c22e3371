// The discretisation error, from a second solve. The factors hold down to first order, which is what remains where a
// wall meets an open boundary; on smooth flows the estimate is several times too large.
import type { Region } from '../model/case.js';
import type { Workspace } from '../kernels/dense.js';
import { total } from '../linalg/vector.js';
import { junctionWidening } from './junctions.js';
import { isNonMatching } from './meshes/non-matching.js';
import { cornerWidening } from './physics/mesh-warnings.js';
import type { Problem } from './problem.js';
import { cellSetupOf, sharedError } from './rheology/method.js';
import type { Balance, FlowValues, Scheme } from './schemes/scheme.js';
import { SCHEMES } from './schemes/schemes.js';
import type { Method } from './method.js';
import { solveWith, type MacroSolution } from './solve.js';
import { stopsShort } from './solvers/solver.js';

interface Errors {
  velocity: number;
  pressure: number;
}

export interface PointErrors extends Errors {
  /** In a dual-porosity bed. */
  matrix?: Errors;
}

/** The factor turns the difference from the solve before into an error. */
interface Gap {
  to: Solution;
  factor: number;
}

export interface ErrorEstimate {
  at(point: readonly number[], region: Region): PointErrors;
  /** Of a flux. */
  of(measure: (balance: Balance) => number): number;
  /** The further solves. */
  gaps: Gap[];
}

/** Two solutions may cross at a point, so they are compared on a ring around it too. */
const RING = [
  [0, 0, 0],
  ...[0, 1, 2, 3, 4].map((k) => [Math.cos(0.3 + 1.26 * k), Math.sin(0.3 + 1.26 * k), Math.cos(2.5 * k) / 2]),
];
export const SAFETY = 1.5;
/** One grid is finer than another if it has this many times the steps, along x and across each region. */
const FINER = 1.75;
const FINER_IN_SPACE = 1.25;
/** Relative to the largest value of its kind: rounding, and the penalties of the one-way laws. */
const LEAST_ERROR = 1e-9;

const ROUGH_ITERATION = { tolerance: 1e-4 };

/** Fewer time steps than this are doubled for the estimate, not halved. */
const FEW_STEPS = 8;

type Solution = Omit<MacroSolution, 'warnings'>;

/** How the second solve differs, and the solution's error over the difference of the two. */
function companionOf(problem: Problem, { scheme, resolution, degree }: Method): [Partial<Method>, number] {
  const grid = problem.gridAt(resolution);
  // A scheme with no degree to raise is of the first.
  if (!grid && degree === 0)
    return [{ scheme: isNonMatching(problem.coarseMesh) ? 'cg-dg' : 'taylor-hood', degree: 2 }, 4 / 3];
  const { nextDegree }: Scheme = SCHEMES[scheme];
  const byDegree = 1 / (1 - (degree / (degree + 1)) ** 2);
  // Cell problems are dear, and so their grid is too coarse to halve.
  if (cellSetupOf(problem.flowCase, {})) return [{ degree: degree + 1, nonlinear: ROUGH_ITERATION }, byDegree];
  if (!grid) return [{ degree: nextDegree?.(degree) ?? degree + 1 }, byDegree];
  const own = grid.stepCounts().flat();
  const countsAt = (other: number): number[] => problem.gridAt(other)?.stepCounts().flat() ?? [];
  if (countsAt(resolution / 2).every((count, k) => own[k] >= FINER * count)) return [{ resolution: resolution / 2 }, 1];
  // In 3D a finer grid costs too much, so a smaller ratio must do.
  const ratio = Math.min(...countsAt(resolution / 2).map((count, k) => (count > 0 ? own[k] / count : Infinity)));
  if (problem.flowCase.dimension === 3 && ratio >= FINER_IN_SPACE)
    return [{ resolution: resolution / 2 }, 1 / (ratio - 1)];
  // The grid is as coarse as it can be somewhere.
  let finer = 2 * resolution;
  while (!countsAt(finer).every((count, k) => count >= FINER * own[k])) finer *= 2;
  return [{ resolution: finer }, 2];
}

/**
 * The further solves, each of which differs from the one before in one way, so that two errors cannot cancel. The
 * multiscale scheme first halves its fine grid, and then changes its coarse one.
 */
export function companionsOf(problem: Problem, method: Method): { method: Method; factor: number }[] {
  const [change, ownFactor] = companionOf(problem, method);
  const widening = Math.max(cornerWidening(problem), junctionWidening(problem));
  const factor = widening * ownFactor;
  const last = { ...method, ...change };
  const { subdivisions = 1 } = method;
  if (subdivisions === 1) return [{ method: last, factor }];
  const half = subdivisions >> 1;
  return [
    { method: { ...method, subdivisions: half }, factor: widening },
    { method: { ...last, subdivisions: Math.ceil((half * method.resolution) / last.resolution) }, factor },
  ];
}

/** The number of time steps of a further solve, and the error over the difference of the two. */
export function otherSteps(steps: number): { timeSteps: number; factor: number } {
  return steps < FEW_STEPS ? { timeSteps: 2 * steps, factor: 2 } : { timeSteps: Math.floor(steps / 2), factor: 1 };
}

/** In time, a third solve differs from the second in its step alone, so that the two errors cannot cancel. */
function timeGaps({ problem, method }: Solution, workspace: Workspace): Gap[] {
  const { time } = problem.flowCase;
  if (!time) return [];
  const { timeSteps, factor } = otherSteps(time.steps);
  return [{ to: solveWith(problem, method, workspace, { timeSteps }), factor }];
}

/**
 * Two grids may agree by chance, where errors of both signs meet. A third, coarser again, shows that: no difference
 * falls faster than with twice the degree as its order. So its gap gives the least that the first can be.
 */
function coarserGap(own: Method, { to: { problem, method }, factor }: Gap, workspace: Workspace): Gap | undefined {
  if (!(method.resolution < own.resolution) || (own.subdivisions ?? 1) > 1) return undefined;
  const to = solveWith(problem, { ...method, resolution: method.resolution / 2 }, workspace);
  return to.failure ? undefined : { to, factor: factor / 4 ** Math.max(1, method.degree) };
}

/**
 * `dataError` is the relative error of the bed's coefficients, which no result is better than. Undefined if a further
 * solve does not converge.
 */
export function estimateError(
  solution: MacroSolution,
  workspace: Workspace,
  dataError: number,
): ErrorEstimate | undefined {
  const { problem, method, balance } = solution;
  // Solved directly, they also show what a solver leaves that stops short of the coupled flow.
  const gaps = companionsOf(problem, { ...method, solver: 'direct' }).map((next) => ({
    to: solveWith(problem, next.method, workspace),
    factor: next.factor,
  }));
  if (stopsShort(method)) {
    // That may cancel the first gap, so the second solve's own error is added.
    const [next] = companionsOf(problem, gaps[0].to.method);
    gaps.push({ to: solveWith(problem, next.method, workspace), factor: next.factor });
  }
  gaps.push(...timeGaps(gaps[gaps.length - 1].to, workspace));
  if (gaps.some(({ to }) => to.failure)) return undefined;
  const shared = sharedError(problem.flowCase, method, dataError);
  const coarser = coarserGap(method, gaps[0], workspace);
  const solutions = [solution, ...gaps.map(({ to }) => to), ...(coarser ? [coarser.to] : [])];
  /** `values` are those of the `solutions`. */
  function errorOf(values: number[], largest: number): number {
    const [first, ...others] = gaps.map(({ factor }, k) => factor * Math.abs(values[k] - values[k + 1]));
    const least = coarser ? coarser.factor * Math.abs(values[1] - values[values.length - 1]) : 0;
    return SAFETY * (Math.max(first, least) + total(others)) + shared * Math.abs(values[0]) + LEAST_ERROR * largest;
  }

  const { low, high } = problem.flowCase.domain.bounds;
  const volume = high.reduce((measure, end, axis) => measure * (end - low[axis]), 1);
  const meanStep = (volume / problem.coarseMesh.mesh.cells.length) ** (1 / high.length);
  const radius = Math.min(meanStep, (high[0] - low[0]) / method.resolution);
  const throughput = total([...balance.pieces, ...Array.from(balance.interface)].map(Math.abs));

  /** The largest errors over places, each with the values of the `solutions` there. */
  function worstOf(places: FlowValues[][]): Errors {
    const velocities = places.flatMap((all) => {
      const speed = Math.hypot(...all[0].velocity);
      return all[0].velocity.map((_, k) =>
        errorOf(
          all.map(({ velocity }) => velocity[k]),
          speed,
        ),
      );
    });
    const pressures = places.map((all) =>
      errorOf(
        all.map(({ pressure }) => pressure),
        Math.abs(all[0].pressure),
      ),
    );
    return { velocity: Math.max(0, ...velocities), pressure: Math.max(0, ...pressures) };
  }

  return {
    gaps,
    of: (measure) =>
      errorOf(
        solutions.map((one) => measure(one.balance)),
        throughput,
      ),
    at(centre, region) {
      const ring = RING.map((offset) => centre.map((coordinate, axis) => coordinate + radius * offset[axis]));
      const bed = solution.at(centre, region)?.bed;
      const places = ring
        .map((point) => solutions.flatMap(({ at }) => at(point, region) ?? []))
        .filter((all) => all.length === solutions.length && all.every((values) => values.bed === bed));
      if (!places.at(0)?.[0].matrix) return worstOf(places);
      return { ...worstOf(places), matrix: worstOf(places.map((all) => all.flatMap(({ matrix }) => matrix ?? []))) };
    },
  };
}
