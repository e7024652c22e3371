import type { SampledFields } from '../../mesh/sampled.js';
import { writeVtkXml } from './xml.js';

const VTK_TRIANGLE = 5;
const VTK_QUADRATIC_TETRA = 24;

export function writeVtu(path: string, { points, triangles, tetrahedra, data }: SampledFields): void {
  const [cells, perCell, type] = tetrahedra ? [tetrahedra, 10, VTK_QUADRATIC_TETRA] : [triangles, 3, VTK_TRIANGLE];
  const count = cells.length / perCell;
  writeVtkXml(path, {
    type: 'UnstructuredGrid',
    attributes: {},
    pieceAttributes: { NumberOfPoints: points.length / 3, NumberOfCells: count },
    sections: {
      PointData: data,
      Points: [{ name: 'points', components: 3, values: points }],
      Cells: [
        { name: 'connectivity', components: 1, values: cells },
        { name: 'offsets', components: 1, values: new Int32Array(count).map((_, cell) => perCell * (cell + 1)) },
        { name: 'types', components: 1, values: new Uint8Array(count).fill(type) },
      ],
    },
  });
}
