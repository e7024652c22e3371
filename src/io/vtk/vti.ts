import type { Triple } from '../../geometry/pore-image.js';
import { writeVtkXml, type VtkArray } from './xml.js';

/** Values in the voxels of a regular grid, with x fastest. One layer along z is a flat picture. */
export interface GridFields {
  shape: Triple;
  spacing: Triple;
  origin: Triple;
  data: VtkArray[];
}

export function writeVti(path: string, { shape, spacing, origin, data }: GridFields): void {
  const extent = `0 ${shape[0]} 0 ${shape[1]} 0 ${shape[2] > 1 ? shape[2] : 0}`;
  writeVtkXml(path, {
    type: 'ImageData',
    attributes: { WholeExtent: extent, Origin: origin.join(' '), Spacing: spacing.join(' ') },
    pieceAttributes: { Extent: extent },
    sections: { CellData: data },
  });
}
