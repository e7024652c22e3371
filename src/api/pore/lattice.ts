import { contentKey } from '../../io/disk/keys.js';
import { flowContent } from '../../input/case/flow-content.js';
import { checkpointFile } from '../../results/checkpoint.js';
import { type LatticeOptions, solveOnLattice } from '../../pore/lattice/case/solve.js';
import type { ResolvedSolution } from '../../pore/resolved-flow.js';
import type { PoreOptions, ResolvableCase } from './job.js';

export async function resolveOnLattice(
  given: ResolvableCase,
  options: PoreOptions & Pick<LatticeOptions, 'hasFallback'>,
): Promise<ResolvedSolution> {
  const { tol: tolerance, maxIterations: maxSweeps } = options;
  const checkpoint =
    options.checkpoint === undefined
      ? undefined
      : checkpointFile(options.checkpoint, contentKey(await flowContent(given)));
  const solution = await solveOnLattice(given.flow, { ...options, tolerance, maxSweeps, checkpoint });
  return { ...solution, warnings: [...solution.warnings, ...(checkpoint?.warnings ?? [])] };
}
