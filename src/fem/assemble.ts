import type { Workspace } from '../kernels/dense.js';
import { BlockMatrix } from '../linalg/block-matrix.js';
import { blocksOver, type KnownBlocks } from './blocks.js';
import type { Domain } from './domains.js';
import { isSymmetric, type Load, type Term, type WeakForm } from './forms.js';
import { walkerOver } from './patch-values.js';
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

/** Visits the integral of each part of the loads against each basis function, item by item. */
function integrateLoads(
  workspace: Workspace,
  domain: Domain,
  loads: readonly Load[],
  visit: (load: number, item: number, unknown: number, integral: number) => void,
): void {
  const parts = loads.flatMap(({ domain: own, test }, index) =>
    test[0].filter((atom) => own === domain && atom.factor !== 0).map((atom) => ({ atom, index })),
  );
  if (parts.length === 0) return;
  const elements = parts.map(({ atom }) => atom.field.element);
  const coefficients = parts.map(({ atom }) => atom.factor);

  workspace.scope(() => {
    const moveTo = walkerOver(workspace, domain, elements, coefficients);
    const negated = workspace.scratch(Float64Array, Math.max(...elements.map((element) => element.modes.length)));
    let weights: Float64Array | undefined;
    for (let item = 0; item < domain.sides[0].length; item++) {
      const sides = moveTo(item);
      weights ??= workspace.scratch(Float64Array, sides[0].count);
      for (const { atom, index } of parts) {
        const { field, component, derivative, side, factor } = atom;
        const modes = field.element.modes.length;
        const table = sides[side].table(field.element, derivative, component);
        sides[0].weigh(factor, weights);
        workspace.kernels.clear(negated.byteOffset, modes);
        workspace.kernels.subtractProduct(
          negated.byteOffset,
          table,
          modes,
          weights.byteOffset,
          1,
          modes,
          weights.length,
        );
        const { cell } = domain.sides[side][item];
        for (let mode = 0; mode < modes; mode++)
          visit(index, item, field.unknown(cell, mode, component), -negated[mode]);
      }
    }
  });
}

/** One vector in the workspace for each load. Loads on the same domain share one pass over it. */
export function assembleLoads(workspace: Workspace, space: Space, loads: readonly Load[]): Float64Array[] {
  const vectors = loads.map(() => workspace.zeros(Float64Array, space.size));
  for (const domain of new Set(loads.map((load) => load.domain))) {
    integrateLoads(workspace, domain, loads, (load, _, unknown, integral) => (vectors[load][unknown] += integral));
  }
  return vectors;
}

/** The sum of the loads, as one vector in the workspace. */
export function assembleSum(workspace: Workspace, space: Space, loads: readonly Load[]): Float64Array {
  const vector = workspace.zeros(Float64Array, space.size);
  for (const domain of new Set(loads.map((load) => load.domain))) {
    integrateLoads(workspace, domain, loads, (_, __, unknown, integral) => (vector[unknown] += integral));
  }
  return vector;
}

/** The load's integral over each item of its domain, with a solution's `values` in place of the test functions. */
export function integrals(workspace: Workspace, load: Load, values: Float64Array): Float64Array {
  const sums = new Float64Array(load.domain.sides[0].length);
  integrateLoads(
    workspace,
    load.domain,
    [load],
    (_, item, unknown, integral) => (sums[item] += integral * values[unknown]),
  );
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
