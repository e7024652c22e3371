// Images in VTK's XML format: in one file, or in pieces that an index lists.
import type { GridFields, NamedArray } from '../../geometry/grid-fields.js';
import type { Range, Triple } from '../../geometry/pore-image.js';
import { writeWhole } from '../disk/drafts.js';
import { arrayAttributes, attributeText, fileHeading, writeVtkXml } from './xml.js';

export type Grid = Omit<GridFields, 'data'>;

/** The corner points of a box of voxels. A flat picture has one plane of them. */
function extentText(shape: Triple, box: Range[] = shape.map((size) => [0, size])): string {
  return (shape[2] > 1 ? box : box.with(2, [0, 0])).flat().join(' ');
}

function gridAttributes({ shape, spacing, origin }: Grid, box?: Range[]): Record<string, string> {
  return { WholeExtent: extentText(shape, box), Origin: origin.join(' '), Spacing: spacing.join(' ') };
}

/** With a `box`, the data are those of that part of the grid. */
export function writeVti(path: string, fields: GridFields, box?: Range[]): void {
  writeVtkXml(path, {
    type: 'ImageData',
    attributes: gridAttributes(fields, box),
    pieceAttributes: { Extent: extentText(fields.shape, box) },
    sections: { CellData: fields.data },
  });
}

/** The index of an image's pieces, which ParaView opens as one image. Their paths are relative to it. */
export function writePvti(
  path: string,
  grid: Grid,
  arrays: NamedArray[],
  pieces: { path: string; box: Range[] }[],
): void {
  const lines = [
    ...fileHeading('PImageData'),
    `<PImageData${attributeText({ ...gridAttributes(grid), GhostLevel: 0 })}>`,
    '<PCellData>',
    ...arrays.map((array) => `<PDataArray${attributeText(arrayAttributes(array))}/>`),
    '</PCellData>',
    ...pieces.map(
      (piece) => `<Piece${attributeText({ Extent: extentText(grid.shape, piece.box), Source: piece.path })}/>`,
    ),
    '</PImageData>',
    '</VTKFile>',
    '',
  ];
  writeWhole(path, [lines.join('\n')]);
}
