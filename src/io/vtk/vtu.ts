import type { SampledFields } from '../../mesh/sampled.js';
import { writeVtkXml } from './xml.js';
import { join } from 'node:path';
import { writeWhole } from '../disk/drafts.js';
import type { OutputFolder } from '../disk/output-folder.js';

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

function collectionText(frames: string[]): string {
  const head = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="1.0">', '<Collection>'];
  return [...head, ...frames, '</Collection>', '</VTKFile>', ''].join('\n');
}

/** Returns a function that adds a frame NAME-0001.vtu, … to the series NAME.pvd, which ParaView plays. `name` is a plain word. */
export function seriesWriter(output: OutputFolder, name: string): (time: number, fields: SampledFields) => void {
  const frames: string[] = [];
  return (time, fields) => {
    const file = `${name}-${String(frames.length + 1).padStart(4, '0')}.vtu`;
    frames.push(`<DataSet timestep="${time}" part="0" file="${file}"/>`);
    output.add((draft) => {
      writeVtu(join(draft, file), fields);
      writeWhole(join(draft, `${name}.pvd`), [collectionText(frames)]);
    });
  };
}
