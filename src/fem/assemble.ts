import type { InWorkspace } from '../kernels/arena.js';
import type { Workspace } from '../kernels/dense.js';
import { BlockMatrix } from '../linalg/block-matrix.js';
import { blocksOver, type KnownBlocks } from './blocks.js';
import type { Domain } from './domains.js';
import { isSymmetric, type Load, type Term, type WeakForm } from './forms.js';
import { integrateLoads } from './loads.js';
import type { Space } from './space.js';

export type { KnownBlocks };

/** The matrix of a sum of terms: one block for each item of each domain, in the order of the terms. */
export function assemble(workspace: Workspace, space: Space, terms: readonly Term[], known?: KnownBlocks): BlockMatrix {
  const hostOf = ({ domain }: Term): Domain => domain.host ?? domain;
  const blocks = [...new Set(terms.map(hostOf))].flatMap((domain, index) => {
    const onDomain = terms.filter((term) => hostOf(term) === domain);
    return blocksOver(workspace, domain, onDomain, (index === 0 && known) || new Map());
  });
  return new BlockMatrix(workspace, space.size, blocks, terms.every(isSymmetric));
}

function subtractAt(vector: Float64Array, unknowns: Int32Array, values: Float64Array): void {
  for (let mode = 0; mode < unknowns.length; mode++) vector[unknowns[mode]] -= values[mode];
}

function addLoads(workspace: Workspace, loads: readonly Load[], vectorOf: (load: number) => Float64Array): void {
  for (const domain of new Set(loads.map((load) => load.domain))) {
    integrateLoads(workspace, domain, loads, (load, _, unknowns, negated) =>
      subtractAt(vectorOf(load), unknowns, negated),
    );
  }
}

/** One vector for each load. Loads on the same domain share one pass over it. */
export function assembleLoads(workspace: Workspace, space: Space, loads: readonly Load[]): InWorkspace[] {
  const vectors = loads.map(() => workspace.zeros(Float64Array, space.size));
  addLoads(workspace, loads, (load) => vectors[load]);
  return vectors;
}

/** The sum of the loads, as one vector. */
export function assembleSum(workspace: Workspace, space: Space, loads: readonly Load[]): InWorkspace {
  const vector = workspace.zeros(Float64Array, space.size);
  addLoads(workspace, loads, () => vector);
  return vector;
}

/** The load's integral over each item of its domain, with a solution's `values` in place of the test functions. */
export function integrals(workspace: Workspace, load: Load, values: Float64Array): Float64Array {
  const sums = new Float64Array(load.domain.sides[0].length);
  integrateLoads(workspace, load.domain, [load], (_, item, unknowns, negated) => {
    for (let mode = 0; mode < unknowns.length; mode++) sums[item] -= negated[mode] * values[unknowns[mode]];
  });
  return sums;
}

/** A system with more terms and loads. The matrix shares the blocks that it had. */
export function withForm<System extends { matrix: BlockMatrix; load: Float64Array }>(
  system: System,
  space: Space,
  { terms, loads }: WeakForm,
): System {
  const { workspace, size, blocks, symmetric } = system.matrix;
  const more = assemble(workspace, space, terms);
  const matrix = new BlockMatrix(workspace, size, blocks.concat(more.blocks), symmetric && more.symmetric);
  const load = assembleSum(workspace, space, loads);
  for (let k = 0; k < size; k++) load[k] += system.load[k];
  return { ...system, matrix, load };
}
