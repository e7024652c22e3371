import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { Cursor } from '../../text/cursor.js';
import { inflate, unlz4, unxz, type Codec } from '../compression.js';
import { attributesOf, checkDirectionMatrix, Fields } from '../header.js';
import { byteCount, streamedSlices, textSlices, type Feed, type Layout } from '../payload.js';
import { bytesOf, decodeSamples, sampleKind, type Samples } from '../samples.js';
import { chooseArray, unsupported, type ImageSource, type SourceOptions } from '../source.js';
import { voxelShape, vtkGeometry } from '../vtk-grid.js';

const [OPEN, CLOSE, UNDERSCORE] = Buffer.from('<>_');
const PIECE = 1 << 20;

const CODECS = new Map<string, Codec>(
  Object.entries({ vtkZLibDataCompressor: inflate, vtkLZ4DataCompressor: unlz4, vtkLZMADataCompressor: unxz }),
);

interface DataArray {
  name: string;
  attributes: Fields;
  onCells: boolean;
  /** Where the element's own text starts. */
  start: number;
}

/** Gives the next bytes of an array's data. */
type ByteStream = (count: number) => Uint8Array;

/** Reads the tags up to the appended data, which are not XML, and leaves the cursor on their first byte. */
function survey(cursor: Cursor): { tags: Map<string, Fields>; arrays: DataArray[] } {
  const tags = new Map<string, Fields>();
  const arrays: DataArray[] = [];
  let section = '';
  while (!tags.has('AppendedData') && !tags.has('/VTKFile')) {
    cursor.skipTo(OPEN);
    if (cursor.atEnd)
      throw tags.has('VTKFile') ? damaged('its XML is not closed') : new InputError('it is not a VTI file.');
    const text = cursor.textBefore(CLOSE);
    const [, tag = ''] = /^<(\/?\w+)/.exec(text) ?? [];
    const attributes = attributesOf(text);
    if (tag === 'Piece' && tags.has(tag)) throw unsupported('an image in several pieces');
    tags.set(tag, attributes);
    if (/(Point|Cell|Field)Data$/.test(tag)) section = tag;
    const isImage = /^(Point|Cell)/.test(section) && attributes.numbers('NumberOfComponents', [1])[0] === 1;
    if (tag === 'DataArray' && isImage) {
      arrays.push({
        name: attributes.get('Name') ?? '',
        attributes,
        onCells: section === 'CellData',
        start: cursor.position,
      });
    }
  }
  cursor.textBefore(UNDERSCORE);
  return { tags, arrays };
}

function rawStream(file: ByteFile, start: number): ByteStream {
  let position = start;
  return (count) => file.read((position += count) - count, count);
}

/** The sizes and the values may be encoded apart, with padding between them, and lines may be broken. */
function base64Stream(file: ByteFile, start: number): ByteStream {
  let position = start;
  let spare = '';
  let ready = Buffer.alloc(0);
  return (count) => {
    file.mustReach(position + count - ready.length);
    while (ready.length < count) {
      const [text] = file.peek(position, Math.max(PIECE, count)).split('<', 1);
      if (text === '') throw damaged('its values end too soon');
      position += text.length;
      const digits = spare + text.replace(/\s/g, '');
      if (/[^A-Za-z0-9+/=]/.test(digits)) throw damaged('its values are not in base 64');
      const whole = digits.length - (digits.length % 4);
      spare = digits.slice(whole);
      const runs = digits.slice(0, whole).split(/=+/);
      ready = Buffer.concat([ready, ...runs.map((run) => Buffer.from(run, 'base64'))]);
    }
    const bytes = ready.subarray(0, count);
    ready = ready.subarray(count);
    return bytes;
  };
}

/** Plain values follow their byte count. Packed ones follow the count of blocks, their two sizes, and each packed size. */
function binaryFeed(open: () => ByteStream, root: Fields, layout: Layout): Feed {
  const kind = root.get('header_type') === 'UInt64' ? 'uint64' : 'uint32';
  const compressor = root.get('compressor');
  const codec = CODECS.get(compressor ?? '');
  if (compressor && !codec) throw unsupported(`the compressor "${compressor}"`);
  const total = byteCount(layout);
  const checkTotal = (stated: number): void => {
    if (stated !== total) throw damaged(`its array has ${stated} bytes, and its extent needs ${total}`);
  };

  return async (take) => {
    const next = open();
    const sizes = (count: number): Samples => decodeSamples(next(count * bytesOf(kind)), { ...layout, kind });
    if (!codec) {
      checkTotal(sizes(1)[0]);
      for (let left = total; left > 0; left -= PIECE) take(next(Math.min(PIECE, left)));
      return;
    }
    const [blocks, blockSize, lastSize] = sizes(3);
    checkTotal((blocks - 1) * blockSize + (lastSize || blockSize));
    for (const [block, packedSize] of sizes(blocks).entries()) {
      take(await codec(next(packedSize), (block === blocks - 1 && lastSize) || blockSize));
    }
  };
}

export function read(stored: ByteFile, options: SourceOptions): ImageSource {
  const cursor = Cursor.atStart(stored);
  const { file } = cursor;
  const { tags, arrays } = survey(cursor);
  const tag = (name: string): Fields => tags.get(name) ?? new Fields();
  if (!tags.has('ImageData')) throw unsupported(`a VTK file of type ${tag('VTKFile').get('type')}, which is no image,`);

  checkDirectionMatrix(tag('ImageData').numbers('Direction', []), 'Direction');

  const { attributes, onCells, start } = chooseArray(arrays, options.array);
  const extent = tag('Piece').numbers('Extent');
  const shape = voxelShape(
    [0, 2, 4].map((k) => extent[k + 1] - extent[k] + 1),
    onCells,
    'the size of "Extent"',
  );
  const kind = sampleKind(attributes.required('type').toLowerCase());
  if (!kind) throw unsupported(`an array of type "${attributes.required('type')}"`);
  const layout = { shape, kind, bigEndian: tag('VTKFile').get('byte_order') === 'BigEndian' };

  const format = attributes.required('format');
  const open = (): ByteStream => {
    if (format !== 'appended') return base64Stream(file, start);
    const stream = tag('AppendedData').required('encoding') === 'raw' ? rawStream : base64Stream;
    return stream(file, cursor.position + attributes.numbers('offset')[0]);
  };
  const readSlices =
    format === 'ascii'
      ? textSlices(new Cursor(file, start), shape, kind)
      : streamedSlices(binaryFeed(open, tag('VTKFile'), layout), layout);
  return { ...vtkGeometry(shape, tag('ImageData').numbers('Spacing', [])), kind, readSlices };
}
