// The fluxes between beds that touch. The gradient of a continuous pressure does not conserve mass, but the equations do
// over each bed. So along a spanning tree of the contacts each flux follows from the balance of the bed beyond it. That is
// exact for layers and inclusions. Where beds form a ring, its weakest contact keeps the gradient's flux.
import { DisjointSets } from '../../../base/disjoint-sets.js';
import { total } from '../../../linalg/vector.js';
import type { BedBalance } from '../scheme.js';

/** Where two beds touch, by their numbers. */
export interface Contact {
  from: number;
  to: number;
  flux: number;
  /** The sum of its magnitudes over the facets. */
  gross: number;
  /** Whether it conserves mass as it is. */
  isExact: boolean;
}

export type BedBoundaries = Omit<BedBalance, 'contacts' | 'contactCounterflows'>;

/** What leaves a bed or is stored in it, less its sources. */
export function excessOf({ interface: rising, boundary, contacts, stored = 0, sources }: BedBalance): number {
  return total(rising) + boundary + total([...contacts.values()]) + stored - sources;
}

/** The strongest contacts that form no ring (Kruskal, 1956). */
function spanningTree(contacts: readonly Contact[], beds: number): Contact[] {
  const joined = new DisjointSets(beds);
  const tree: Contact[] = [];
  for (const contact of contacts.toSorted((a, b) => b.gross - a.gross)) {
    if (joined.find(contact.from) === joined.find(contact.to)) continue;
    joined.join(contact.from, contact.to);
    tree.push(contact);
  }
  return tree;
}

/** What the whole balance lacks is left in the bed that carries most, among those that touch. */
export function withContacts(beds: BedBoundaries[], contacts: readonly Contact[]): BedBalance[] {
  const balances = beds.map((bed): BedBalance => ({ ...bed, contacts: new Map(), contactCounterflows: new Map() }));
  function add(from: number, to: number, flux: number): void {
    balances[from].contacts.set(to, (balances[from].contacts.get(to) ?? 0) + flux);
    balances[to].contacts.set(from, (balances[to].contacts.get(from) ?? 0) - flux);
  }
  for (const { from, to, flux, gross } of contacts) {
    add(from, to, flux);
    const counterflow = (gross - Math.abs(flux)) / 2;
    balances[from].contactCounterflows.set(to, counterflow);
    balances[to].contactCounterflows.set(from, counterflow);
  }

  const tree = spanningTree(
    contacts.filter(({ isExact }) => !isExact),
    beds.length,
  );
  const visited = new Set<number>();
  function settle(bed: number): void {
    visited.add(bed);
    for (const { from, to } of tree.filter(({ from, to }) => from === bed || to === bed)) {
      const beyond = from === bed ? to : from;
      if (visited.has(beyond)) continue;
      settle(beyond);
      add(beyond, bed, -excessOf(balances[beyond]));
    }
  }
  const carried = balances.map((bed) =>
    total([...Array.from(bed.interface), bed.boundary, ...bed.contacts.values()].map(Math.abs)),
  );
  for (const bed of [...beds.keys()].sort((a, b) => carried[b] - carried[a])) if (!visited.has(bed)) settle(bed);
  return balances;
}
