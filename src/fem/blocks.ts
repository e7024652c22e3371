import { unreachable } from '../base/errors.js';
import type { Address, Workspace } from '../kernels/dense.js';
import { tileLayout, type Block, type DeferredBlocks, type TilePlace } from '../linalg/block-matrix.js';
import { centroid, type Cell } from '../mesh/mesh.js';
import type { Domain } from './domains.js';
import { isSymmetric, type Term } from './forms.js';
import { dependsOnShapeOnly, product, type Atom, type Coefficient } from './operators.js';
import { walkerOver, type PatchValues } from './patch-values.js';
import { memo } from '../base/memo.js';
import type { Element } from './elements.js';
import type { Field } from './space.js';

/** The run of a block's rows that belongs to one component of a field, on one side. */
interface Slot {
  field: Field;
  component: number;
  side: number;
  offset: number;
}

/** ∫ coefficient × (a derivative of the trial functions) × (a derivative of the test functions) */
interface Pairing {
  domain: Domain;
  testDerivative: number;
  trialDerivative: number;
  /** The component of a vector element; 0 for a scalar one. */
  testComponent: number;
  trialComponent: number;
  coefficient: Coefficient;
}

/** A sum of pairings that is integrated once, and added to the block in one or more places. */
interface Tile {
  test: { element: Element; side: number };
  trial: { element: Element; side: number };
  pairings: Pairing[];
  symmetric: boolean;
  places: { row: number; column: number; mirrored: boolean }[];
  /** Where it starts among the block's stored entries. */
  offset: number;
}

/** How the terms on one domain make up the dense block of each of its items. */
interface BlockPlan {
  size: number;
  slots: Slot[];
  tiles: Tile[];
  entries: number;
}

const componentInElement = ({ field, component }: Atom): number => (field.element.piola ? component : 0);

function sameIntegrals(a: Tile, b: Tile): boolean {
  const samePairing = (pairing: Pairing, index: number): boolean =>
    (['domain', 'testDerivative', 'trialDerivative', 'testComponent', 'trialComponent', 'coefficient'] as const).every(
      (key) => pairing[key] === b.pairings[index][key],
    );
  return (
    (['test', 'trial'] as const).every(
      (role) => a[role].element === b[role].element && a[role].side === b[role].side,
    ) &&
    a.pairings.length === b.pairings.length &&
    a.pairings.every(samePairing)
  );
}

/** Expands the terms into scalar tiles. Equal tiles, such as each component's part of a Laplacian, become one. */
function planBlock(terms: readonly Term[]): BlockPlan {
  const slots: Slot[] = [];
  let size = 0;
  function offsetOf(atom: Atom): number {
    const { field, side } = atom;
    const component = atom.component - componentInElement(atom);
    const known = slots.find((slot) => slot.field === field && slot.component === component && slot.side === side);
    if (known) return known.offset;
    const offset = size;
    slots.push({ field, component, side, offset });
    size += field.element.modes.length;
    return offset;
  }

  const tileAt = new Map<string, Tile>();
  function addPairing(test: Atom, trial: Atom, { domain, coefficient: termCoefficient, mirrored }: Term): void {
    const place = { row: offsetOf(test), column: offsetOf(trial), mirrored };
    const coefficient = product(termCoefficient, product(test.factor, trial.factor));
    if (coefficient === 0) return;
    const tile = memo(tileAt, JSON.stringify(place), () => ({
      test: { element: test.field.element, side: test.side },
      trial: { element: trial.field.element, side: trial.side },
      pairings: [],
      symmetric: place.row === place.column,
      places: [place],
      offset: 0,
    }));
    const [testComponent, trialComponent] = [test, trial].map(componentInElement);
    const [testDerivative, trialDerivative] = [test.derivative, trial.derivative];
    tile.pairings.push({ domain, testDerivative, trialDerivative, testComponent, trialComponent, coefficient });
    tile.symmetric &&= testDerivative === trialDerivative && testComponent === trialComponent;
  }
  for (const term of terms) {
    term.test.forEach((testAtoms, entry) => {
      for (const test of testAtoms) for (const trial of term.trial[entry]) addPairing(test, trial, term);
    });
  }

  const tiles: Tile[] = [];
  let entries = 0;
  for (const tile of tileAt.values()) {
    const twin = tiles.find((other) => sameIntegrals(tile, other));
    if (twin) {
      twin.places.push(...tile.places);
    } else {
      tiles.push({ ...tile, offset: entries });
      entries += tile.test.element.modes.length * tile.trial.element.modes.length;
    }
  }
  return { size, slots, tiles, entries };
}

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

  integrate(sidesOn: Map<Domain, PatchValues[]>, values: Float64Array): Float64Array {
    const { workspace, plan, tile, packs } = this;
    const { kernels } = workspace;
    const weights = this.weights.byteOffset;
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

function writeUnknowns(unknowns: Int32Array, { slots }: BlockPlan, { sides }: Domain, item: number): Int32Array {
  for (const { field, component, side, offset } of slots) {
    const { cell } = sides[side][item];
    if (!field.livesOn(cell)) unreachable('a term reaches outside its field');
    field.writeUnknowns(cell, component, unknowns, offset);
  }
  return unknowns;
}

/**
 * Returns a function that gives the entries of an item's block. `roomFor` gives the array for those that are not `known`.
 * It is told the cell whose shifted copies have the same block, if there can be any.
 */
function blockValues(
  workspace: Workspace,
  domain: Domain,
  terms: Term[],
  plan: BlockPlan,
  known: KnownBlocks,
  roomFor: (shape?: Cell) => Float64Array,
): (item: number) => Float64Array {
  const elements = plan.slots.map((slot) => slot.field.element);
  const pairings = plan.tiles.flatMap((tile) => tile.pairings);
  const isConstant =
    domain.mesh.sharesIntegrals && pairings.every(({ coefficient }) => dependsOnShapeOnly(coefficient));
  const walkers = [...new Set(terms.map((term) => term.domain))].map((part) => {
    const coefficients = pairings.flatMap((pairing) => (pairing.domain === part ? pairing.coefficient : []));
    return { part, moveTo: walkerOver(workspace, part, elements, coefficients) };
  });
  let integrator: BlockIntegrator | undefined;

  return (item) => {
    const patch = domain.sides[0][item];
    const cell = domain.mesh.cells[patch.cell];
    const shape = isConstant && patch.index === undefined ? (cell.original ?? cell) : undefined;
    const values = shape && known.get(shape);
    if (values) return values;
    const sidesOn = new Map(walkers.map(({ part, moveTo }) => [part, moveTo(item)]));
    integrator ??= new BlockIntegrator(workspace, plan, Math.max(...[...sidesOn.values()].map(([{ count }]) => count)));
    return integrator.integrate(sidesOn, roomFor(shape));
  };
}

/** The dense block of each item of a domain. */
export function blocksOver(workspace: Workspace, domain: Domain, terms: Term[], known: KnownBlocks): Block[] {
  const plan = planBlock(terms);
  const layout = tileLayout(workspace, plan.tiles.flatMap(placesOf));
  const symmetric = terms.every(isSymmetric);
  const valuesOf = blockValues(workspace, domain, terms, plan, known, (shape) => {
    const values = workspace.scratch(Float64Array, plan.entries);
    if (shape) known.set(shape, values);
    return values;
  });
  return domain.sides[0].map(({ cell }, item) => ({
    values: valuesOf(item),
    unknowns: writeUnknowns(workspace.scratch(Int32Array, plan.size), plan, domain, item),
    layout,
    position: centroid(domain.mesh.cells[cell]),
    symmetric,
  }));
}

/** While deferred blocks are visited, those of cells that have copies are kept, up to this many bytes. */
const KEPT_BYTES = 2 ** 26;

/** The same blocks, integrated one at a time whenever they are visited. */
export function deferredBlocksOver(workspace: Workspace, domain: Domain, terms: Term[]): DeferredBlocks {
  const plan = planBlock(terms);
  const { length } = domain.sides[0];
  return {
    tiles: plan.tiles.flatMap(placesOf),
    stored: () => blocksOver(workspace, domain, terms, new Map()),
    visitUnknowns(visit) {
      const unknowns = new Int32Array(plan.size);
      for (let item = 0; item < length; item++) visit(writeUnknowns(unknowns, plan, domain, item));
    },
    visitBlocks: (visit) =>
      workspace.scope(() => {
        const [unknowns, reused] = [
          workspace.scratch(Int32Array, plan.size),
          workspace.scratch(Float64Array, plan.entries),
        ];
        const known: KnownBlocks = new Map();
        const valuesOf = blockValues(workspace, domain, terms, plan, known, (shape) =>
          shape?.original && 8 * plan.entries * known.size < KEPT_BYTES
            ? memo(known, shape, () => workspace.scratch(Float64Array, plan.entries))
            : reused,
        );
        for (let item = 0; item < length; item++) visit(writeUnknowns(unknowns, plan, domain, item), valuesOf(item));
      }),
  };
}
