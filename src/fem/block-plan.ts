import { memo } from '../base/memo.js';
import type { Domain } from './domains.js';
import type { Element } from './elements.js';
import type { Term } from './forms.js';
import { product, type Atom, type Coefficient } from './operators.js';
import type { Field } from './space.js';

/** The run of a block's rows that belongs to one component of a field, on one side. */
export interface Slot {
  field: Field;
  component: number;
  side: number;
  offset: number;
}

/** ∫ coefficient × (a derivative of the trial functions) × (a derivative of the test functions) */
export interface Pairing {
  domain: Domain;
  testDerivative: number;
  trialDerivative: number;
  /** The component of a vector element; 0 for a scalar one. */
  testComponent: number;
  trialComponent: number;
  coefficient: Coefficient;
}

/** A sum of pairings that is integrated once, and added to the block in one or more places. */
export interface Tile {
  test: { element: Element; side: number };
  trial: { element: Element; side: number };
  pairings: Pairing[];
  symmetric: boolean;
  places: { row: number; column: number; mirrored: boolean }[];
  /** Where it starts among the block's stored entries. */
  offset: number;
}

/** How the terms on one domain make up the dense block of each of its items. */
export interface BlockPlan {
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
export function planBlock(terms: readonly Term[]): BlockPlan {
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
