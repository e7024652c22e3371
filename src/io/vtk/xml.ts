// VTK's XML formats, with the arrays appended as raw bytes. vtk.js has no writer for unstructured grids.
import { writeWhole } from '../disk/drafts.js';
import type { NamedArray } from '../../geometry/grid-fields.js';

type Attributes = Record<string, string | number>;

export interface VtkDataset {
  type: 'UnstructuredGrid' | 'ImageData' | 'RectilinearGrid';
  attributes: Attributes;
  pieceAttributes: Attributes;
  /** By element name, such as PointData. */
  sections: Record<string, NamedArray[]>;
}

export function attributeText(attributes: Attributes): string {
  const escape = (value: string | number): string =>
    String(value).replace(/[<>&"\n\r\t]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escape(value)}"`)
    .join('');
}

export function arrayAttributes({ name, components, values }: NamedArray): Attributes {
  const type = values instanceof Uint8Array ? 'UInt8' : values.constructor.name.replace('Array', '');
  return { type, Name: name, NumberOfComponents: components };
}

export function fileHeading(type: string): string[] {
  return [
    '<?xml version="1.0"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`,
  ];
}

export function writeVtkXml(path: string, { type, attributes, pieceAttributes, sections }: VtkDataset): void {
  const appended: Uint8Array[] = [];
  let offset = 0;
  function describe(array: NamedArray): string {
    const { values } = array;
    const description = { ...arrayAttributes(array), format: 'appended', offset };
    const header = BigUint64Array.of(BigInt(values.byteLength));
    appended.push(new Uint8Array(header.buffer), new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    offset += header.byteLength + values.byteLength;
    return `<DataArray${attributeText(description)}/>`;
  }

  const lines = [
    ...fileHeading(type),
    `<${type}${attributeText(attributes)}>`,
    `<Piece${attributeText(pieceAttributes)}>`,
    ...Object.entries(sections).flatMap(([name, arrays]) => [`<${name}>`, ...arrays.map(describe), `</${name}>`]),
    '</Piece>',
    `</${type}>`,
    '<AppendedData encoding="raw">',
    '_',
  ];
  writeWhole(path, [lines.join('\n'), ...appended, '\n</AppendedData>\n</VTKFile>\n']);
}
