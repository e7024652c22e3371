import { solved } from '../hybrid/tools.js';
import { brokenTwoGridChecks } from '../schemes/penalty-paper.js';
import { interfaceChecks } from '../solvers/interface-paper.js';
import { nestedChecks, twoGridChecks } from '../solvers/level-papers.js';
import { normChecks } from '../solvers/norm-papers.js';
import { miniChecks, neumannChecks, optimizedRobinChecks } from '../solvers/robin-papers.js';
import { distances, ITERATIVE, lawFor, needsBoxes, USER_CASES } from '../solvers/user-cases.js';
import { checksOf, type Check } from './check.js';

/** Each takes fewer and coarser meshes if it is asked to be quick. */
export const SOLVER_CHECKS: Record<string, (isQuick?: boolean) => AsyncIterable<Check>> = {
  'robin-robin': miniChecks,
  'optimized-robin': optimizedRobinChecks,
  'neumann-neumann': neumannChecks,
  'interface-cg': interfaceChecks,
  minres: normChecks,
  nested: nestedChecks,
  'two-grid': twoGridChecks,
};

export async function* solverPapers(): AsyncIterable<Check> {
  for (const checks of Object.values(SOLVER_CHECKS)) yield* checks();
  yield* brokenTwoGridChecks();
}

/** Each iterative solver with its defaults, on cases that are in no paper. A fluid at rest has no relative error. */
export async function* solverCases(): AsyncIterable<Check> {
  const { atMost } = checksOf('consistency', 'The direct solver');
  for (const [name, problemOf] of Object.entries(USER_CASES).filter(([key]) => key !== 'at rest')) {
    for (const solver of ITERATIVE) {
      const problem = await problemOf(lawFor(solver));
      const isOnMesh = problem.flowCase.domain.kind === 'mesh';
      if (isOnMesh && needsBoxes(solver)) continue;
      const flow = solved(problem, { solver, resolution: isOnMesh ? undefined : 24 });
      const quantity = `${name}, ${problem.bed.lawName}: ${solver} in ${flow.history.length} iterations, largest relative distance`;
      yield atMost(quantity, Math.max(...distances(flow)), 1e-6);
    }
  }
}
