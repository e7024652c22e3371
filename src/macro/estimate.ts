// The discretisation error, from a second solve. The factors hold down to first order, which is what remains where a
// wall meets an open boundary; on smooth flows the estimate is several times too large.
import type { Region } from '../geometry/case/case.js';
import type { Workspace } from '../kernels/dense.js';
import { total } from '../linalg/vector.js';
import type { Balance } from './schemes/scheme.js';
import { solveWith, type MacroSolution, type Method } from './solve.js';

export interface ErrorEstimate {
  at(point: readonly number[], region: Region): { velocity: number; pressure: number };
  /** Of a flux. */
  of(measure: (balance: Balance) => number): number;
}

/** Two solutions may cross at a point, so they are compared on a ring around it too. */
const RING = [[0, 0], ...[0, 1, 2, 3, 4].map((k) => [Math.cos(0.3 + 1.26 * k), Math.sin(0.3 + 1.26 * k)])];
const SAFETY = 1.5;
/** One grid is finer than another if it has this many times the steps, along x and across each region. */
const FINER = 1.75;
/** Relative to the largest value of its kind: rounding, and the penalties of the one-way laws. */
const LEAST_ERROR = 1e-9;

/** Fewer time steps than this are doubled for the estimate, not halved. */
const FEW_STEPS = 8;

type Solution = Omit<MacroSolution, 'warnings'>;

/** How the second solve differs, and the solution's error over the difference of the two. */
function companionOf({ problem, method: { resolution, degree } }: MacroSolution): [Partial<Method>, number] {
  const grid = problem.gridAt(resolution);
  // A scheme with no degree to raise is of the first.
  if (!grid && degree === 0) return [{ scheme: 'taylor-hood', solver: 'direct', degree: 2 }, 4 / 3];
  if (!grid) return [{ degree: degree + 1 }, 1 / (1 - (degree / (degree + 1)) ** 2)];
  const own = grid.stepCounts();
  const countsAt = (other: number): number[] => problem.gridAt(other)?.stepCounts() ?? [];
  if (countsAt(resolution / 2).every((count, k) => own[k] >= FINER * count)) return [{ resolution: resolution / 2 }, 1];
  // The grid is as coarse as it can be somewhere.
  let finer = 2 * resolution;
  while (!countsAt(finer).every((count, k) => count >= FINER * own[k])) finer *= 2;
  return [{ resolution: finer }, 2];
}

/** In time, a third solve differs from the second in its step alone, so that the two errors cannot cancel. */
function timeGaps({ problem, method }: Solution, workspace: Workspace): { to: Solution; factor: number }[] {
  const { time } = problem.flow;
  if (!time) return [];
  const timeSteps = time.steps < FEW_STEPS ? 2 * time.steps : Math.floor(time.steps / 2);
  return [{ to: solveWith(problem, method, workspace, { timeSteps }), factor: timeSteps > time.steps ? 2 : 1 }];
}

/** `dataError` is the relative error of the bed's coefficients, which no result is better than. */
export function estimateError(solution: MacroSolution, workspace: Workspace, dataError: number): ErrorEstimate {
  const { problem, method, balance } = solution;
  const [change, factor] = companionOf(solution);
  const companion = solveWith(problem, { ...method, ...change }, workspace);
  const gaps = [{ to: companion, factor }, ...timeGaps(companion, workspace)];
  const solutions = [solution, ...gaps.map(({ to }) => to)];
  /** `values` are those of the `solutions`. */
  const errorOf = (values: number[], largest: number): number =>
    SAFETY * total(gaps.map(({ factor }, k) => factor * Math.abs(values[k] - values[k + 1]))) +
    dataError * Math.abs(values[0]) +
    LEAST_ERROR * largest;

  const { low, high } = problem.flow.domain.bounds;
  const meanStep = Math.sqrt(((high[0] - low[0]) * (high[1] - low[1])) / problem.outline.mesh.cells.length);
  const radius = Math.min(meanStep, (high[0] - low[0]) / method.resolution);
  const throughput = [...balance.pieces, ...Array.from(balance.interface)].reduce(
    (sum, flux) => sum + Math.abs(flux),
    0,
  );

  return {
    of: (measure) =>
      errorOf(
        solutions.map((one) => measure(one.balance)),
        throughput,
      ),
    at([x, y], region) {
      const error = { velocity: 0, pressure: 0 };
      for (const [dx, dy] of RING) {
        const all = solutions.flatMap(({ at }) => at([x + radius * dx, y + radius * dy], region) ?? []);
        if (all.length < solutions.length) continue;
        const [own] = all;
        const speed = Math.hypot(...own.velocity);
        error.velocity = Math.max(
          error.velocity,
          ...own.velocity.map((_, k) =>
            errorOf(
              all.map(({ velocity }) => velocity[k]),
              speed,
            ),
          ),
        );
        error.pressure = Math.max(
          error.pressure,
          errorOf(
            all.map(({ pressure }) => pressure),
            Math.abs(own.pressure),
          ),
        );
      }
      return error;
    },
  };
}
