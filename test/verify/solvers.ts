import { interfaceChecks } from '../solvers/interface-paper.js';
import { nestedChecks, twoGridChecks } from '../solvers/level-papers.js';
import { normChecks } from '../solvers/norm-papers.js';
import { miniChecks, neumannChecks, optimizedRobinChecks } from '../solvers/robin-papers.js';
import type { Check } from './check.js';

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
}
