import { memo } from '../base/memo.js';
import type { Workspace } from '../kernels/dense.js';
import type { Cell } from '../mesh/mesh.js';
import type { Domain } from './domains.js';
import type { Load } from './forms.js';
import { dependsOnShapeOnly, type Atom } from './operators.js';
import { walkerOver } from './patch-values.js';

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
  if (!coefficients.every(dependsOnShapeOnly)) return integrate;

  const known = new Map<Cell, Float64Array[]>();
  return (item) => {
    const patch = domain.sides[0][item];
    const { original } = domain.mesh.cells[patch.cell];
    if (!original || patch.index !== undefined) return integrate(item);
    return memo(known, original, () => integrate(item).map((sums) => workspace.copy(Float64Array, sums)));
  };
}

/** Integrates those of the loads that lie on the domain, in one pass over it. */
export function integrateLoads(workspace: Workspace, domain: Domain, loads: readonly Load[], visit: Visitor): void {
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
