// The discretisation error, from a second solve: at half the resolution on boxes, and one degree higher on a mesh.
import type { Region } from '../geometry/case/case.js';
import type { Workspace } from '../kernels/dense.js';
import type { Balance } from './schemes/scheme.js';
import { solveWith, type MacroSolution } from './solve.js';

export interface ErrorEstimate {
  at(point: readonly number[], region: Region): { velocity: number; pressure: number };
  /** Of a flux. */
  of(measure: (balance: Balance) => number): number;
}

/** Two solutions may cross at a point, so they are compared on a ring around it too. */
const RING = [[0, 0], ...[0, 1, 2, 3, 4].map((k) => [Math.cos(0.3 + 1.26 * k), Math.sin(0.3 + 1.26 * k)])];
/** The companion may be off by half as much as the solution. */
const HIGHER_DEGREE_FACTOR = 2;
const ROUNDING = 1e-12;

export function estimateError(solution: MacroSolution, workspace: Workspace): ErrorEstimate {
  const { problem, method } = solution;
  const { low, high } = problem.flow.domain.bounds;
  const isMesh = problem.flow.domain.kind === 'mesh';
  const change = isMesh ? { degree: method.degree + 1 } : { resolution: method.resolution / 2 };
  const companion = solveWith(problem, { ...method, ...change }, workspace);
  const factor = isMesh ? HIGHER_DEGREE_FACTOR : 1;
  const errorOf = (value: number, other: number): number =>
    factor * Math.abs(value - other) + ROUNDING * Math.abs(value);
  const meanStep = Math.sqrt(((high[0] - low[0]) * (high[1] - low[1])) / problem.outline.mesh.cells.length);
  const radius = isMesh ? meanStep / 2 : Math.min(meanStep, (high[0] - low[0]) / method.resolution);

  return {
    of: (measure) => errorOf(measure(solution.balance), measure(companion.balance)),
    at([x, y], region) {
      const error = { velocity: 0, pressure: 0 };
      for (const [dx, dy] of RING) {
        const [own, other] = [solution, companion].map(({ at }) => at([x + radius * dx, y + radius * dy], region));
        if (!own || !other) continue;
        error.velocity = Math.max(
          error.velocity,
          ...own.velocity.map((part, axis) => errorOf(part, other.velocity[axis])),
        );
        error.pressure = Math.max(error.pressure, errorOf(own.pressure, other.pressure));
      }
      return error;
    },
  };
}
