// A Brinkman (1949) bed shares the fluid's velocity, and the traction is continuous across its interface, so it takes no
// law. To a Darcy bed that it touches, it is what the fluid is.
import type { Facet } from '../../mesh/mesh.js';
import { isBrinkman, type BedModel, type Region } from '../../model/case.js';
import { bedNumber, type CoupledMesh } from '../meshes/coupled-mesh.js';

/** The same mesh sorted by its equations: the Brinkman beds count as fluid, and the interface is that of the Darcy beds. */
export function withBrinkmanAsFluid<Sorted extends CoupledMesh>(coupled: Sorted, beds: readonly BedModel[]): Sorted {
  if (!beds.some(isBrinkman)) return coupled;
  const { mesh, cells, pieces, walls, contacts } = coupled;
  const isDarcy = (item: Facet | number): boolean => !isBrinkman(beds[bedNumber(mesh, item)]);
  const sorted = <Item extends Facet | number>({ fluid, bed }: Record<Region, Item[]>): Record<Region, Item[]> => ({
    fluid: [...fluid, ...bed.filter((item) => !isDarcy(item))],
    bed: bed.filter(isDarcy),
  });
  const mixed = contacts.filter(([a, b]) => isDarcy(a) !== isDarcy(b));
  return {
    ...coupled,
    cells: sorted(cells),
    pieces: pieces.map(sorted),
    walls: sorted(walls),
    interface: [
      ...coupled.interface.filter(([bedSide]) => isDarcy(bedSide)),
      ...mixed.map(([a, b]) => (isDarcy(a) ? [a, b] : [b, a])),
    ],
    contacts: contacts.filter((pair) => pair.every(isDarcy)),
  };
}
