// Solve, estimate, mark, refine.
import { unreachable } from '../base/errors.js';
import { total } from '../linalg/vector.js';
import type { CoupledMesh } from './meshes/coupled-mesh.js';
import { refined } from './meshes/refine.js';
import type { Problem } from './problem.js';

/** A case's `method.adapt`. */
export interface Adaptivity {
  /** Of the estimator, over the flow's own norm. */
  tolerance: number;
  /** No mesh with more is refined again. */
  maxUnknowns?: number;
}

/** What an estimator finds on a mesh. */
export interface Residuals {
  mesh: CoupledMesh;
  /** Its square in each cell. */
  squares: Float64Array;
  /** The flow's size, in the same units as the estimator. */
  norm: number;
}

export interface Adaptation {
  converged: boolean;
  /** For each mesh, the estimator over the flow's norm. */
  history: { unknowns: number; estimate: number }[];
}

const USUAL_UNKNOWNS = 200_000;
/** A cell is marked if its indicator is at least half the largest. */
const MARKED_SQUARE = 1 / 4;
/** At a point where the flow has no finite energy, cells would shrink to rounding. */
const MAX_MESHES = 30;

/** `solve` takes the problem on each mesh in turn. */
export function solveAdaptively<Solution extends { unknowns: number; residuals?: Residuals }>(
  problem: Problem,
  { tolerance, maxUnknowns = USUAL_UNKNOWNS }: Adaptivity,
  solve: (problem: Problem) => Solution,
): Solution & { problem: Problem; adaptation: Adaptation } {
  const on = (outline: CoupledMesh): Problem =>
    problem.with({ outline, gridAt: () => undefined, meshAt: () => outline });
  const history: Adaptation['history'] = [];
  for (let current = problem; ;) {
    const solution = solve(current);
    const { unknowns } = solution;
    const { mesh, squares, norm } = solution.residuals ?? unreachable('a scheme adapts, and lacks an estimator');
    const estimate = Math.sqrt(total(squares)) / (norm || 1);
    history.push({ unknowns, estimate });
    const converged = estimate <= tolerance;
    if (converged || unknowns > maxUnknowns || history.length === MAX_MESHES)
      return { ...solution, problem: on(mesh), adaptation: { converged, history } };
    const least = MARKED_SQUARE * squares.reduce((most, square) => Math.max(most, square));
    const marked = [...squares.keys()].filter((cell) => squares[cell] >= least);
    current = on(
      refined(
        mesh,
        marked.flatMap((cell) => [0, 1, 2].map((index) => ({ cell, index }))),
      ),
    );
  }
}

export function adaptationWarnings(adaptation?: Adaptation): string[] {
  if (!adaptation || adaptation.converged) return [];
  const { history } = adaptation;
  const { unknowns, estimate } = history[history.length - 1];
  const mend =
    history.length === MAX_MESHES
      ? 'Where a given velocity or pressure jumps, no mesh can reach it: smooth the data'
      : 'Raise method.adapt.maxUnknowns or the tolerance';
  return [
    `method.adapt: the estimator is still ${estimate.toPrecision(2)} with ${unknowns} unknowns, after ${history.length} meshes. ${mend}.`,
  ];
}
