import { unreachable } from '../base/errors.js';
import type { Address, Workspace } from '../kernels/dense.js';
import { BlockMatrix, tileLayout, type Block, type TilePlace } from '../linalg/block-matrix.js';
import { centroid, type Cell } from '../mesh/mesh.js';
import { planBlock, type BlockPlan, type Tile } from './block-plan.js';
import type { Domain } from './domains.js';
import { isSymmetric, type Load, type Term } from './forms.js';
import { walkerOver, type PatchValues } from './patch-values.js';
import type { Space } from './space.js';

/** Blocks that are already integrated, for cells that later ones are copies of. They hold for the same terms only. */
export type KnownBlocks = Map<Cell, Float64Array>;

/** Integrates one block after another, in scratch arrays that it keeps. */
class BlockIntegrator {
  private readonly tile: Address;
  private readonly weights: Float64Array;
  private readonly packs: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: BlockPlan,
    points: number,
  ) {
    this.tile = workspace.scratch(Float64Array, (plan.size + 3) ** 2).byteOffset;
    this.weights = workspace.scratch(Float64Array, points);
    this.packs = workspace.scratch(Float64Array, 2 * (plan.size + 3) * points).byteOffset;
  }

  integrate(sides: PatchValues[]): Float64Array {
    const { workspace, plan, tile, packs } = this;
    const { kernels } = workspace;
    const weights = this.weights.byteOffset;
    const values = workspace.scratch(Float64Array, plan.entries);
    for (const { test, trial, pairings, symmetric, offset } of plan.tiles) {
      const rows = test.element.modes.length;
      const columns = trial.element.modes.length;
      kernels.clear(tile, (rows + 3) * (columns + 3));
      for (const { testDerivative, trialDerivative, coefficient } of pairings) {
        sides[0].weigh(coefficient, this.weights);
        const testTable = sides[test.side].table(test.element, testDerivative);
        const trialTable = sides[trial.side].table(trial.element, trialDerivative);
        kernels.addWeightedProduct(
          tile,
          testTable,
          rows,
          trialTable,
          columns,
          weights,
          sides[0].count,
          symmetric,
          packs,
        );
      }
      kernels.storeTile(values.byteOffset + 8 * offset, tile, rows, columns, symmetric);
    }
    return values;
  }
}

function placesOf({ test, trial, places, offset }: Tile): TilePlace[] {
  const stored = { rows: test.element.modes.length, columns: trial.element.modes.length, offset };
  return places.flatMap(({ row, column, mirrored }) => [
    { row, column, ...stored, transposed: false },
    ...(mirrored ? [{ row: column, column: row, ...stored, transposed: true }] : []),
  ]);
}

function unknownsOf(workspace: Workspace, { size, slots }: BlockPlan, { sides }: Domain, item: number): Int32Array {
  const unknowns = workspace.scratch(Int32Array, size);
  for (const { field, component, side, offset } of slots) {
    const { cell } = sides[side][item];
    if (!field.livesOn(cell)) unreachable('a term reaches outside its field');
    field.writeUnknowns(cell, component, unknowns, offset);
  }
  return unknowns;
}

function blocksOver(workspace: Workspace, domain: Domain, terms: Term[], known: KnownBlocks): Block[] {
  const plan = planBlock(terms);
  const elements = plan.slots.map((slot) => slot.field.element);
  const coefficients = plan.tiles.flatMap((tile) => tile.pairings.map((pairing) => pairing.coefficient));
  const isConstant = coefficients.every((coefficient) => typeof coefficient === 'number');
  const moveTo = walkerOver(workspace, domain, elements, coefficients);
  const layout = tileLayout(workspace, plan.tiles.flatMap(placesOf));
  const symmetric = terms.every(isSymmetric);
  let integrator: BlockIntegrator | undefined;

  return domain.sides[0].map((patch, item) => {
    const cell = domain.mesh.cells[patch.cell];
    const shape = isConstant && patch.index === undefined ? (cell.original ?? cell) : undefined;
    let values = shape && known.get(shape);
    if (!values) {
      const sides = moveTo(item);
      integrator ??= new BlockIntegrator(workspace, plan, sides[0].count);
      values = integrator.integrate(sides);
      if (shape) known.set(shape, values);
    }
    return { unknowns: unknownsOf(workspace, plan, domain, item), values, layout, position: centroid(cell), symmetric };
  });
}

/** The matrix of a sum of terms: one block for each item of each domain, in the order of the terms. */
export function assemble(workspace: Workspace, space: Space, terms: readonly Term[], known?: KnownBlocks): BlockMatrix {
  const blocks = [...new Set(terms.map((term) => term.domain))].flatMap((domain, index) => {
    const onDomain = terms.filter((term) => term.domain === domain);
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
        const table = sides[side].table(field.element, derivative);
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
