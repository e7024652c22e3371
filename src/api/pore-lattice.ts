import { createHash } from 'node:crypto';
import { InputError } from '../base/errors.js';
import type { Case } from '../io/case/read.js';
import { checkpointFile } from '../io/checkpoint.js';
import type { PoreSolution } from '../io/pore-result.js';
import { solveOnLattice } from '../pore/lattice/case/solve.js';
import type { PoreOptions } from './pore.js';

/** A hash of all that the resolved flow depends on. Probes and the macroscale model are no part of it. */
function flowHash({ flow, description }: Case): string {
  const { constants, domain, fluid, gravity, bed, boundary } = description;
  const grains = flow.bed?.kind === 'cell' ? flow.bed.grains : undefined;
  const hash = createHash('sha256').update(
    JSON.stringify([constants, domain, fluid, gravity, { ...bed, cell: null }, boundary]),
  );
  if (grains?.kind === 'image') hash.update(String(grains.image.shape)).update(grains.image.pore);
  else hash.update(JSON.stringify(grains ?? null));
  return hash.digest('hex');
}

export function resolveOnLattice(given: Case, options: PoreOptions): Promise<PoreSolution> {
  const { name, fluid } = given.flow;
  if (fluid.rheology)
    throw new InputError(`${name}: fluid.rheology: a lattice takes Newtonian fluids only. Take --method fem.`);
  const { tol: tolerance, resolution, maxIterations: maxSweeps, threads, onProgress } = options;
  const checkpoint = options.checkpoint === undefined ? undefined : checkpointFile(options.checkpoint, flowHash(given));
  const imageBoundary = given.description.bed?.image?.boundary;
  return solveOnLattice(given.flow, {
    tolerance,
    resolution,
    maxSweeps,
    imageBoundary,
    checkpoint,
    threads,
    onProgress,
  });
}
