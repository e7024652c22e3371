import { unreachable } from '../base/errors.js';
import type { Address, Workspace } from '../kernels/dense.js';
import { tileLayout, type Block, type TilePlace } from '../linalg/block-matrix.js';
import { centroid, type Cell } from '../mesh/mesh.js';
import { planBlock, type BlockPlan, type Tile } from './block-plan.js';
import type { Domain } from './domains.js';
import { isSymmetric, type Term } from './forms.js';
import { dependsOnShapeOnly } from './operators.js';
import { walkerOver, type PatchValues } from './patch-values.js';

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

  integrate(sidesOn: Map<Domain, PatchValues[]>): Float64Array {
    const { workspace, plan, tile, packs } = this;
    const { kernels } = workspace;
    const weights = this.weights.byteOffset;
    const values = workspace.scratch(Float64Array, plan.entries);
    for (const { test, trial, pairings, symmetric, offset } of plan.tiles) {
      const rows = test.element.modes.length;
      const columns = trial.element.modes.length;
      kernels.clear(tile, (rows + 3) * (columns + 3));
      for (const { domain, testDerivative, trialDerivative, testComponent, trialComponent, coefficient } of pairings) {
        const sides = sidesOn.get(domain) ?? unreachable('a term lies on a domain that is not walked');
        sides[0].weigh(coefficient, this.weights);
        const testTable = sides[test.side].table(test.element, testDerivative, testComponent);
        const trialTable = sides[trial.side].table(trial.element, trialDerivative, trialComponent);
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

/** The dense block of each item of a domain. */
export function blocksOver(workspace: Workspace, domain: Domain, terms: Term[], known: KnownBlocks): Block[] {
  const plan = planBlock(terms);
  const elements = plan.slots.map((slot) => slot.field.element);
  const pairings = plan.tiles.flatMap((tile) => tile.pairings);
  const isConstant =
    domain.mesh.sharesIntegrals && pairings.every(({ coefficient }) => dependsOnShapeOnly(coefficient));
  const walkers = [...new Set(terms.map((term) => term.domain))].map((part) => {
    const coefficients = pairings.flatMap((pairing) => (pairing.domain === part ? pairing.coefficient : []));
    return { part, moveTo: walkerOver(workspace, part, elements, coefficients) };
  });
  const layout = tileLayout(workspace, plan.tiles.flatMap(placesOf));
  const symmetric = terms.every(isSymmetric);
  let integrator: BlockIntegrator | undefined;

  return domain.sides[0].map((patch, item) => {
    const cell = domain.mesh.cells[patch.cell];
    const shape = isConstant && patch.index === undefined ? (cell.original ?? cell) : undefined;
    let values = shape && known.get(shape);
    if (!values) {
      const sidesOn = new Map(walkers.map(({ part, moveTo }) => [part, moveTo(item)]));
      integrator ??= new BlockIntegrator(
        workspace,
        plan,
        Math.max(...[...sidesOn.values()].map(([{ count }]) => count)),
      );
      values = integrator.integrate(sidesOn);
      if (shape) known.set(shape, values);
    }
    return { unknowns: unknownsOf(workspace, plan, domain, item), values, layout, position: centroid(cell), symmetric };
  });
}
