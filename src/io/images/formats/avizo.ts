// AmiraMesh, the format of Amira and Avizo: a text header that declares arrays, and then their data under @1, @2, …
import { InputError } from '../../../base/errors.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { checkLimit, MAX_DOCUMENT_BYTES } from '../../limits.js';
import { decodeText } from '../../text/characters.js';
import { Cursor, decimals } from '../../text/cursor.js';
import { inflating } from '../compression.js';
import { checkRightAngles, Fields, metresIn } from '../header.js';
import { product } from '../likely-shapes.js';
import { byteCount, plainSlices, streamedSlices, textSlices, type Feed, type Layout } from '../payload.js';
import { bytesOf, cKind, type SampleKind } from '../samples.js';
import { chooseArray, shapeOf, unsupported, type ImageSource, type SourceOptions, type Spacing } from '../source.js';

const AT_SIGN = 64;
const LONGEST_RUN = 127;

/** As in "Lattice { byte Labels } @1(HxByteRLE,1234)". */
const DECLARATION =
  /^[ \t]*(\w+)\s*\{\s*(\w+)(?:\[(\d+)\])?[ \t]+([^{}\n]*)\}[\s=]*@(\d+)(?:[ \t]*\(\s*(\w+)\s*,\s*(\d+)\s*\))?/gm;
const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*"|#.*|[{},\n]|[^\s{},"]+/g;

interface DataArray {
  name: string;
  /** What it is defined on: an image's arrays lie on "Lattice". */
  location: string;
  type: string;
  components: number;
  section: number;
  encoding?: string;
  packedBytes?: number;
}

/** The bytes before the first section of data. */
function headerLength(file: ByteFile): number {
  for (let length = 1 << 14; ; length *= 4) {
    const found = file.peek(0, length).search(/[\r\n]@\d+[ \t]*[\r\n]/);
    if (found >= 0) return found + 1;
    if (length >= Math.min(file.size, MAX_DOCUMENT_BYTES)) throw damaged('it has no section of data');
  }
}

/** The entries of the nested blocks, under keys such as "Parameters.Units.Coordinates". */
function parametersOf(header: string): Fields {
  const fields = new Fields();
  const blocks: string[] = [];
  let [words, lastKey]: [string[], string] = [[], ''];
  for (const [token] of header.matchAll(TOKEN)) {
    if (token.startsWith('#')) continue;
    if (!'{},\n'.includes(token)) {
      words.push(token.replace(/^"|"$/g, ''));
      continue;
    }
    lastKey = words[0] ?? lastKey;
    if (words.length > 1) fields.set([...blocks, lastKey].join('.'), words.slice(1).join(' '));
    if (token === '{') checkLimit('depth', blocks.push(lastKey));
    if (token === '}') blocks.pop();
    words = [];
  }
  if (blocks.length > 0) throw damaged('a bracket in its header is not closed');
  return fields;
}

function arraysOf(header: string): DataArray[] {
  return Array.from(header.matchAll(DECLARATION), ([, location, type, components, name, section, encoding, bytes]) => ({
    name: name.trim(),
    location,
    type,
    components: Number(components ?? 1),
    section: Number(section),
    encoding,
    packedBytes: bytes === undefined ? undefined : Number(bytes),
  }));
}

function sizesOf(header: string, location: string): number[] {
  const sizes = new RegExp(`^[ \\t]*define[ \\t]+${location}[ \\t]+([^#\\n]*)`, 'm').exec(header)?.[1];
  if (sizes === undefined) throw damaged(`its header does not define "${location}"`);
  return decimals(sizes, `"define ${location}"`);
}

function kindOf({ type }: DataArray): SampleKind {
  const kind = cKind(type.replace(/^u?byte$/, 'uint8').replace(/^sbyte$/, 'int8'));
  if (!kind) throw unsupported(`an array of type "${type}"`);
  return kind;
}

/** The bounding box joins the centres of the outermost voxels. A transformation may then scale the axes. */
function spacingOf(parameters: Fields, shape: Triple): Spacing | undefined {
  const grid = parameters.get('Parameters.CoordType') ?? 'uniform';
  if (grid !== 'uniform')
    throw new InputError(`its coordinates are "${grid}". Resample it to uniform ones in Avizo, and save it again.`);
  const box = parameters.numbers('Parameters.BoundingBox', []);
  if (box.length === 0) return undefined;
  const matrix = parameters.numbers('Parameters.TransformationMatrix', []);
  const directions = matrix.length === 16 ? [0, 4, 8].map((start) => matrix.slice(start, start + 3)) : [];
  checkRightAngles(directions, 'TransformationMatrix');
  const edges = shape.slice(0, shape[2] > 1 ? 3 : 2).map((size, axis) => {
    const scale = Math.hypot(...(directions.at(axis) ?? [1]));
    return (scale * Math.abs(box[2 * axis + 1] - box[2 * axis])) / (size - 1);
  });
  const unit = parameters.get('Parameters.Units.Coordinates') ?? '';
  return { edges, unit: metresIn(unit.replace(/^[ÅÅ]$/, 'angstrom')) };
}

/** A count with its high bit set leads that many bytes. Any other leads one byte, which is repeated. */
function expandingRuns(file: ByteFile, start: number, end: number): Feed {
  return (take) => {
    const piece = new Uint8Array(1 << 16);
    let filled = 0;
    for (let at = start; at < end && file.byteAt(at) !== 0;) {
      const lead = file.byteAt(at++);
      const count = lead & LONGEST_RUN;
      if (lead > LONGEST_RUN) for (let k = 0; k < count; k++) piece[filled + k] = file.byteAt(at++);
      else piece.fill(file.byteAt(at++), filled, filled + count);
      if (at > end) throw damaged('its last run is not finished');
      filled += count;
      if (filled + LONGEST_RUN <= piece.length) continue;
      take(piece.subarray(0, filled));
      filled = 0;
    }
    take(piece.subarray(0, filled));
  };
}

/** Moves past the sections before that of `wanted`, and past its own mark. */
function skipToData(cursor: Cursor, wanted: DataArray, bytesIn: (section: number) => number | undefined): void {
  for (;;) {
    cursor.skipSpace();
    const mark = /^@(\d+)$/.exec(cursor.line());
    if (!mark) throw damaged(`the data of "${wanted.name}" are missing`);
    if (Number(mark[1]) === wanted.section) return;
    cursor.position += bytesIn(Number(mark[1])) ?? 0;
    cursor.skipTo(AT_SIGN);
  }
}

function binarySlices({ file, position }: Cursor, array: DataArray, layout: Layout): ImageSource['readSlices'] {
  const end = position + (array.packedBytes ?? byteCount(layout));
  file.mustReach(end);
  if (array.encoding === 'HxZip') return streamedSlices(inflating(file, position, end), layout);
  if (array.encoding === 'HxByteRLE') return streamedSlices(expandingRuns(file, position, end), layout);
  if (array.encoding) throw unsupported(`the encoding "${array.encoding}"`);
  if (!/^[\r\n \0]{0,8}($|[@#])/.test(file.peek(end, 16)))
    throw new InputError('its data run on past what "define Lattice" gives. Check its sizes and its type.');
  return plainSlices(file, position, layout);
}

export function read(file: ByteFile, options: SourceOptions): ImageSource {
  const format = /^(?:\xef\xbb\xbf)?#\s*(?:AmiraMesh|Avizo)(?: 3D)? (ASCII|BINARY-LITTLE-ENDIAN|BINARY) /.exec(
    file.peek(0, 80),
  )?.[1];
  if (!format) throw new InputError('it is not an Avizo image: those start with "# Avizo" or "# AmiraMesh".');
  const cursor = new Cursor(file, headerLength(file));
  const header = decodeText(file.read(0, cursor.position));
  const arrays = arraysOf(header);
  const images = arrays.filter(({ location, components }) => location === 'Lattice' && components === 1);
  const array = chooseArray(images, options.array);
  const [shape, kind] = [shapeOf(sizesOf(header, 'Lattice'), '"define Lattice"'), kindOf(array)];
  const spacing = spacingOf(parametersOf(header), shape);

  skipToData(cursor, array, (section) => {
    const other = arrays.find((declared) => declared.section === section);
    if (!other) throw damaged(`its section @${section} is not declared`);
    if (format === 'ASCII') return undefined;
    const bytes =
      other.packedBytes ?? product(sizesOf(header, other.location)) * other.components * bytesOf(kindOf(other));
    if (!Number.isInteger(bytes) || bytes < 0) throw damaged(`the size of its section @${section} makes no sense`);
    return bytes;
  });
  const readSlices =
    format === 'ASCII'
      ? textSlices(cursor, shape, kind)
      : binarySlices(cursor, array, { shape, kind, bigEndian: format === 'BINARY' });
  return { shape, kind, spacing, readSlices };
}
