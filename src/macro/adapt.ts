// Solve, estimate, mark, refine.
import { unreachable } from '../base/errors.js';
import { OutOfMemoryError } from '../kernels/arena.js';
import { largest, total } from '../linalg/vector.js';
import type { CoupledMesh } from './meshes/coupled-mesh.js';
import { edgesOf, bisected } from './meshes/refine.js';
import type { Problem } from './problem.js';
import type { Adaptivity, Residuals } from './schemes/scheme.js';

export interface Adaptation {
  converged: boolean;
  /** For each mesh, the largest relative error, or with `method.adapt` the estimator over the flow's norm. */
  history: { unknowns: number; estimate: number }[];
}

const DEFAULT_MAX_UNKNOWNS = 200_000;
/** A cell is marked if its indicator is at least half the largest. */
const MARKED_SQUARE = 1 / 4;
/** At a point where the flow has no finite energy, cells would shrink to rounding. */
const MAX_MESHES = 30;

function refinedWhereWorst({ mesh, squares }: Residuals): CoupledMesh {
  const least = MARKED_SQUARE * largest(squares);
  const marked = [...squares.keys()].filter((cell) => squares[cell] >= least);
  return bisected(mesh, marked.flatMap(edgesOf));
}

/** `solve` takes the problem on each mesh in turn. */
export function solveAdaptively<Solution extends { unknowns: number; residuals?: Residuals }>(
  problem: Problem,
  { tolerance, maxUnknowns = DEFAULT_MAX_UNKNOWNS }: Adaptivity,
  solve: (problem: Problem) => Solution,
): Solution & { problem: Problem; adaptation: Adaptation; warnings: string[] } {
  const history: Adaptation['history'] = [];
  for (let solution = solve(problem); ;) {
    const { unknowns, residuals = unreachable('a scheme adapts, and lacks an estimator') } = solution;
    const estimate = Math.sqrt(total(residuals.squares)) / (residuals.norm || 1);
    history.push({ unknowns, estimate });
    const converged = estimate <= tolerance;
    const last = { ...solution, problem: problem.onMesh(residuals.mesh), adaptation: { converged, history } };
    const lack = `method.adapt: the estimator is still ${estimate.toPrecision(2)} with ${unknowns} unknowns, after ${history.length} meshes`;
    const stopped = (hint: string): typeof last & { warnings: string[] } => ({
      ...last,
      warnings: [`${lack}. ${hint}.`],
    });
    if (converged) return { ...last, warnings: [] };
    if (history.length === MAX_MESHES)
      return stopped('Where a given velocity or pressure jumps, no mesh can reach it: smooth the data');
    if (unknowns > maxUnknowns) return stopped('Raise method.adapt.maxUnknowns or the tolerance');
    try {
      solution = solve(problem.onMesh(refinedWhereWorst(residuals)));
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
      return stopped('The next mesh does not fit in memory. Raise the tolerance');
    }
  }
}
