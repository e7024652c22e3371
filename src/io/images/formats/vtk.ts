import { InputError } from '../../../base/errors.js';
import type { ByteFile } from '../../disk/bytes.js';
import { Cursor, decimals } from '../../text/cursor.js';
import { checkDirectionMatrix } from '../header.js';
import { plainSlices, textSlices } from '../payload.js';
import { bytesOf, cKind, type SampleKind } from '../samples.js';
import { chooseArray, unsupported, type ImageSource, type SourceOptions } from '../source.js';
import { voxelShape, vtkGeometry } from '../vtk-grid.js';

/** The values for each point in the attributes that give only a name and a type. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

interface DataArray {
  name: string;
  type: string;
  start: number;
  tuples: number;
  onCells: boolean;
  /** Bytes, which a text file writes as fractions of 255. */
  isColour: boolean;
}

const isBit = (type: string): boolean => type.toLowerCase() === 'bit';

function kindOf(type: string): SampleKind {
  const kind = cKind(
    type
      .replace(/^bit$/i, 'uint8')
      .replace(/^vtkidtype$/i, 'int')
      .replace(/^vtktype/i, '')
      .replace(/long$/i, 'longlong'),
  );
  if (!kind) throw unsupported(`an array of type "${type}"`);
  return kind;
}

/** The words of the next line that has any, passing over blocks of METADATA, which end at an empty line. */
function nextWords(cursor: Cursor): string[] {
  for (;;) {
    cursor.skipSpace();
    const line = cursor.line();
    if (line.toUpperCase() !== 'METADATA') return line.split(/\s+/);
    while (cursor.line() !== '');
  }
}

/** In text, a string takes a line. In binary it follows its length, whose first two bits say how many bytes that has. */
function passStrings(cursor: Cursor, count: number, isText: boolean): void {
  for (let left = count; left > 0 && !cursor.atEnd; left--) {
    if (isText) {
      cursor.line();
      continue;
    }
    const [first, ...rest] = cursor.file.read(cursor.position, 8 >> (cursor.file.byteAt(cursor.position) >> 6));
    cursor.position += 1 + rest.length + rest.reduce((length, byte) => 256 * length + byte, first & 0x3f);
  }
}

/** Bits are packed from the highest, with no padding between rows or slices. */
function bitSlices(file: ByteFile, start: number, [width, height]: number[]): ImageSource['readSlices'] {
  const area = width * height;
  const bitAt = (bit: number): number => (file.byteAt(start + Math.floor(bit / 8)) >> (7 - (bit % 8))) & 1;
  return (first, end, take) => {
    for (let z = first; z < end; z++) take(new Uint8Array(area).map((_, pixel) => bitAt(z * area + pixel)));
  };
}

/** Walks the file for its grid and its arrays of one component. */
function survey(cursor: Cursor, isText: boolean): { points: number[]; edges: number[]; arrays: DataArray[] } {
  const found = { points: [] as number[], edges: [] as number[], arrays: [] as DataArray[] };
  let section = { tuples: 0, onCells: false };

  function pass(name: string, type: string | undefined, components: number, tuples: number, isColour = false): void {
    const start = cursor.position;
    const count = components * tuples;
    if (type === undefined || !(count >= 0))
      throw cursor.unexpected(name ?? '', 'an array with its sizes and its type');
    if (/^(utf8_)?string$|^variant$/i.test(type)) return passStrings(cursor, count, isText || /^v/i.test(type));
    const bytes = isBit(type) ? Math.ceil(count / 8) : count * bytesOf(kindOf(type));
    if (components === 1 && tuples === section.tuples) {
      found.arrays.push({ name: name.replaceAll('%20', ' '), type, start, isColour, ...section });
    }
    if (isText) for (let left = count; left > 0 && !cursor.atEnd; left--) cursor.word();
    else cursor.file.mustReach((cursor.position += bytes));
  }

  while (cursor.skipSpace() >= 0) {
    const [word, ...rest] = nextWords(cursor);
    const keyword = word.toUpperCase();
    const components = COMPONENTS.get(keyword);
    if (keyword === 'DATASET') {
      if (rest[0]?.toUpperCase() !== 'STRUCTURED_POINTS') throw unsupported(`a DATASET ${rest[0]}, which is no image,`);
    } else if (keyword === 'DIMENSIONS') {
      found.points = decimals(rest.join(' '), keyword);
    } else if (keyword === 'EXTENT') {
      const extent = decimals(rest.join(' '), keyword);
      found.points = [0, 2, 4].map((k) => extent[k + 1] - extent[k] + 1);
    } else if (keyword === 'DIRECTION') {
      checkDirectionMatrix(decimals(rest.join(' '), keyword), keyword);
    } else if (keyword === 'TEXTURE_COORDINATES') {
      pass(rest[0], rest[2], Number(rest[1]), section.tuples);
    } else if (keyword === 'SPACING' || keyword === 'ASPECT_RATIO') {
      found.edges = decimals(rest.join(' '), keyword);
    } else if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      section = { tuples: decimals(rest.join(' '), keyword)[0], onCells: keyword === 'CELL_DATA' };
    } else if (keyword === 'SCALARS') {
      if (/^\s*LOOKUP_TABLE/i.test(cursor.file.peek(cursor.position, 40))) nextWords(cursor);
      pass(rest[0], rest[1], Number(rest[2] ?? 1), section.tuples);
    } else if (keyword === 'COLOR_SCALARS') {
      pass(rest[0] ?? '', 'uint8', Number(rest[1]), section.tuples, true);
    } else if (keyword === 'LOOKUP_TABLE') {
      pass(rest[0] ?? '', 'uint8', 4, Number(rest[1]));
    } else if (components) {
      pass(rest[0], rest[1], components, section.tuples);
    } else if (keyword === 'FIELD') {
      for (let left = Number(rest[1]); left > 0; left--) {
        const [name, fieldComponents, tuples, type] = nextWords(cursor);
        if (name !== 'NULL_ARRAY') pass(name, type, Number(fieldComponents), Number(tuples));
      }
    } else if (!['ORIGIN', ''].includes(keyword)) {
      cursor.position--;
      throw cursor.unexpected(word, 'a VTK keyword');
    }
  }
  return found;
}

/** The legacy format. Its binary values are big-endian. */
export function read(stored: ByteFile, options: SourceOptions): ImageSource {
  const cursor = Cursor.atStart(stored);
  if (!/^#\s*vtk/i.test(cursor.line()))
    throw new InputError('it is not a VTK file: its first line must start "# vtk".');
  cursor.line();
  const encoding = cursor.word();
  if (!/^(ascii|binary)$/i.test(encoding)) throw cursor.unexpected(encoding, 'ASCII or BINARY');
  const isText = encoding.toUpperCase() === 'ASCII';

  const { points, edges, arrays } = survey(cursor, isText);
  const { type, start, tuples, onCells, isColour } = chooseArray(arrays, options.array);
  const kind = kindOf(type);
  const shape = voxelShape(points, onCells, 'DIMENSIONS');
  if (shape[0] * shape[1] * shape[2] !== tuples) {
    throw new InputError(`DIMENSIONS ${points.join(' ')} does not fit the ${tuples} values that it announces.`);
  }
  const next = (text: Cursor): number => (isColour ? Math.round(255 * text.number()) : text.number());
  const source = { ...vtkGeometry(shape, edges), kind };
  if (isText) return { ...source, readSlices: textSlices(new Cursor(cursor.file, start), shape, kind, next) };
  if (isBit(type)) return { ...source, readSlices: bitSlices(cursor.file, start, shape) };
  return { ...source, readSlices: plainSlices(cursor.file, start, { shape, kind, bigEndian: true }) };
}
