// Rectangular grids whose cells may differ in size, in VTK's XML format.
import type { NamedArray } from '../../geometry/grid-fields.js';
import { writeVtkXml } from './xml.js';

/** `lines` are the places of the cells' faces along x, y and z. */
export function writeVtr(path: string, lines: number[][], data: NamedArray[]): void {
  const extent = lines.map(({ length }) => `0 ${length - 1}`).join(' ');
  const coordinates = lines.map((along, axis) => ({
    name: 'xyz'[axis],
    components: 1,
    values: Float64Array.from(along),
  }));
  writeVtkXml(path, {
    type: 'RectilinearGrid',
    attributes: { WholeExtent: extent },
    pieceAttributes: { Extent: extent },
    sections: { CellData: data, Coordinates: coordinates },
  });
}
