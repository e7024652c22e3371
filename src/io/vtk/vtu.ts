import type { SampledFields } from '../../mesh/sampled.js';
import { writeVtkXml } from './xml.js';

const VTK_TRIANGLE = 5;

export function writeVtu(path: string, { points, triangles, data }: SampledFields): void {
  const count = triangles.length / 3;
  writeVtkXml(path, {
    type: 'UnstructuredGrid',
    attributes: {},
    pieceAttributes: { NumberOfPoints: points.length / 3, NumberOfCells: count },
    sections: {
      PointData: data,
      Points: [{ name: 'points', components: 3, values: points }],
      Cells: [
        { name: 'connectivity', components: 1, values: triangles },
        { name: 'offsets', components: 1, values: new Int32Array(count).map((_, triangle) => 3 * (triangle + 1)) },
        { name: 'types', components: 1, values: new Uint8Array(count).fill(VTK_TRIANGLE) },
      ],
    },
  });
}
