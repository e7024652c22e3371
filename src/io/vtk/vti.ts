import type { GridFields } from '../../geometry/grid-fields.js';
import { writeVtkXml } from './xml.js';

export function writeVti(path: string, { shape, spacing, origin, data }: GridFields): void {
  const extent = `0 ${shape[0]} 0 ${shape[1]} 0 ${shape[2] > 1 ? shape[2] : 0}`;
  writeVtkXml(path, {
    type: 'ImageData',
    attributes: { WholeExtent: extent, Origin: origin.join(' '), Spacing: spacing.join(' ') },
    pieceAttributes: { Extent: extent },
    sections: { CellData: data },
  });
}
