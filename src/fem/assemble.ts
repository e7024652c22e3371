import type { InWorkspace } from '../kernels/arena.js';
import type { Workspace } from '../kernels/dense.js';
import { BlockMatrix } from '../linalg/block-matrix.js';
import { blocksOver, deferredBlocksOver, type KnownBlocks } from './blocks.js';
import type { Domain } from './domains.js';
import { isSymmetric, load, type Load, type Term, type WeakForm } from './forms.js';
import { Field, type Space } from './space.js';
import { memo } from '../base/memo.js';
import type { Cell } from '../mesh/mesh.js';
import { dependsOnShapeOnly, value, type Atom, type Coefficient } from './operators.js';
import { walkerOver } from './patch-values.js';
import { brokenPolynomials } from './elements.js';

/** One atom of a load, on one item: its unknowns, and minus its integral against each of their basis functions. */
type Visitor = (load: number, item: number, unknowns: Int32Array, negated: Float64Array) => void;

/** Returns a function that gives the negated integrals of each atom on an item. They hold until its next call. */
function atomIntegrator(workspace: Workspace, domain: Domain, atoms: Atom[]): (item: number) => Float64Array[] {
  const { clear, subtractProduct } = workspace.kernels;
  const elements = atoms.map(({ field }) => field.element);
  const coefficients = atoms.map(({ factor }) => factor);
  const moveTo = walkerOver(workspace, domain, elements, coefficients);
  const negated = elements.map(({ modes }) => workspace.scratch(Float64Array, modes.length));
  let weights: Float64Array | undefined;

  function integrate(item: number): Float64Array[] {
    const sides = moveTo(item);
    weights ??= workspace.scratch(Float64Array, sides[0].count);
    for (let k = 0; k < atoms.length; k++) {
      const { field, component, derivative, side, factor } = atoms[k];
      const { byteOffset, length: modes } = negated[k];
      const table = sides[side].table(field.element, derivative, component);
      sides[0].weigh(factor, weights);
      clear(byteOffset, modes);
      subtractProduct(byteOffset, table, modes, weights.byteOffset, 1, modes, weights.length);
    }
    return negated;
  }
  if (!domain.mesh.sharesIntegrals || !coefficients.every(dependsOnShapeOnly)) return integrate;

  const known = new Map<Cell, Float64Array[]>();
  return (item) => {
    const patch = domain.sides[0][item];
    const { original } = domain.mesh.cells[patch.cell];
    if (!original || patch.index !== undefined) return integrate(item);
    return memo(known, original, () => integrate(item).map((sums) => workspace.copy(Float64Array, sums)));
  };
}

/** Integrates those of the loads that lie on the domain, in one pass over it. */
function integrateLoads(workspace: Workspace, domain: Domain, loads: readonly Load[], visit: Visitor): void {
  const parts = loads.flatMap(({ domain: own, test }, index) =>
    test[0].filter((atom) => own === domain && atom.factor !== 0).map((atom) => ({ atom, index })),
  );
  if (parts.length === 0) return;
  const atoms = parts.map(({ atom }) => atom);
  const unknowns = atoms.map(({ field }) => new Int32Array(field.element.modes.length));
  workspace.scope(() => {
    const integrate = atomIntegrator(workspace, domain, atoms);
    for (let item = 0; item < domain.sides[0].length; item++) {
      const negated = integrate(item);
      for (let k = 0; k < atoms.length; k++) {
        const { field, component, side } = atoms[k];
        field.writeUnknowns(domain.sides[side][item].cell, component, unknowns[k], 0);
        visit(parts[k].index, item, unknowns[k], negated[k]);
      }
    }
  });
}

export type { KnownBlocks };

/**
 * The matrix of a sum of terms: one block for each item of each domain, in the order of the terms. The blocks of the first
 * domain may be `known` already. With 'deferred' in that place, none is integrated until it is needed, and none is kept.
 */
export function assemble(
  workspace: Workspace,
  space: Space,
  terms: readonly Term[],
  known?: KnownBlocks | 'deferred',
): BlockMatrix {
  const hostOf = ({ domain }: Term): Domain => domain.host ?? domain;
  const termsOn = (domain: Domain): Term[] => terms.filter((term) => hostOf(term) === domain);
  const [domains, symmetric] = [[...new Set(terms.map(hostOf))], terms.every(isSymmetric)];
  if (known === 'deferred') {
    const deferred = domains.map((domain) => deferredBlocksOver(workspace, domain, termsOn(domain)));
    return new BlockMatrix(workspace, space.size, [], symmetric, deferred);
  }
  const blocks = domains.flatMap((domain, index) =>
    blocksOver(workspace, domain, termsOn(domain), (index === 0 && known) || new Map()),
  );
  return new BlockMatrix(workspace, space.size, blocks, symmetric);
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
  const { workspace, size, deferred } = system.matrix;
  const matrix = system.matrix.plus(assemble(workspace, space, terms, deferred.length > 0 ? 'deferred' : undefined));
  const load = assembleSum(workspace, space, loads);
  for (let k = 0; k < size; k++) load[k] += system.load[k];
  return { ...system, matrix, load };
}

/** The integral of a function over each item of a domain. Its rule is of degree 2, unless the domain has its own. */
export function integrate(workspace: Workspace, domain: Domain, integrand: Coefficient): Float64Array {
  const { mesh } = domain;
  const numbers = new Int32Array(mesh.cells.length);
  const constant = new Field(mesh, { element: brokenPolynomials(mesh.dimension, 0), numbers }, 0);
  return integrals(workspace, load(domain, value(constant), [integrand]), Float64Array.of(1));
}
