import { InputError } from '../../base/errors.js';
import { contentKey } from '../../io/disk/keys.js';
import { flowContent } from '../../io/case/flow-content.js';
import type { Case } from '../../io/case/read.js';
import { checkpointFile } from '../../io/pore/checkpoint.js';
import type { PoreSolution } from '../../io/pore/result.js';
import { solveOnLattice } from '../../pore/lattice/case/solve.js';
import type { PoreOptions } from './resolve.js';

export async function resolveOnLattice(given: Case, options: PoreOptions): Promise<PoreSolution> {
  const { name, fluid } = given.flow;
  if (fluid.rheology)
    throw new InputError(`${name}: fluid.rheology: a lattice takes Newtonian fluids only. Take --method fem.`);
  const { tol: tolerance, resolution, maxIterations: maxSweeps, threads, onProgress } = options;
  const checkpoint =
    options.checkpoint === undefined ? undefined : checkpointFile(options.checkpoint, contentKey(flowContent(given)));
  const imageBoundary = given.description.bed?.image?.boundary;
  const solution = await solveOnLattice(given.flow, {
    tolerance,
    resolution,
    maxSweeps,
    imageBoundary,
    checkpoint,
    threads,
    onProgress,
  });
  return { ...solution, warnings: [...solution.warnings, ...(checkpoint?.warnings ?? [])] };
}
