import { InputError } from '../../../base/errors.js';
import type { ByteFile } from '../../disk/bytes.js';
import { Cursor } from '../../text/cursor.js';
import { inflating } from '../compression.js';
import { checkDirectionMatrix, detachedSlices, Fields, metresIn } from '../header.js';
import { byteCount, mustEndAt, plainSlices, streamedSlices, textSlices } from '../payload.js';
import { cKind } from '../samples.js';
import { shapeOf, unsupported, type ImageSource } from '../source.js';

/** Data in the same file start on the line after ElementDataFile. */
function readFields(cursor: Cursor): Fields {
  const fields = new Fields();
  while (!cursor.atEnd && fields.get('ElementDataFile')?.toUpperCase() !== 'LOCAL') {
    const field = /^(\w+)\s*[=:](.*)$/.exec(cursor.line());
    if (field) fields.set(field[1], field[2]);
  }
  return fields;
}

/** MHD and MHA. Their spacing is often in millimetres, but few files say so. */
export async function read(stored: ByteFile): Promise<ImageSource> {
  const cursor = Cursor.atStart(stored);
  const fields = readFields(cursor);
  fields.dropUnitAxes('NDims', 'DimSize', ['ElementSpacing', 'ElementSize']);
  function isTrue(key: string, fallback = 'false'): boolean {
    const value = fields.get(key) ?? fallback;
    if (/^"?([fn0]|$)/i.test(value)) return false;
    if (/^"?[t1]/i.test(value)) return true;
    throw new InputError(`"${key}" is ${JSON.stringify(value)}, but must be True or False.`);
  }

  const type = fields.required('ElementType');
  // MET_LONG has 32 bits on every machine.
  const kind = cKind(type.replace(/^MET_/i, '').replace(/^(U?)LONG$/i, '$1int'));
  if (!kind) throw unsupported(`the ElementType "${type}"`);
  if (fields.numbers('ElementNumberOfChannels', [1])[0] !== 1) throw unsupported('an image of several channels');
  const sizes = fields.numbers('DimSize');
  if (sizes.length !== fields.numbers('NDims')[0]) throw new InputError('"DimSize" must have "NDims" numbers.');
  const shape = shapeOf(sizes, '"DimSize"');
  const layout = { shape, kind, bigEndian: isTrue('BinaryDataByteOrderMSB') || isTrue('ElementByteOrderMSB') };
  const [skip] = fields.numbers('HeaderSize', [0]);

  function slices(file: ByteFile, position: number): ImageSource['readSlices'] {
    const start = skip > 0 ? skip : position;
    if (!isTrue('BinaryData', 'true')) return textSlices(new Cursor(file, start), shape, layout.kind);
    if (isTrue('CompressedData')) return streamedSlices(inflating(file, start), layout);
    if (skip < 0) return plainSlices(file, Math.max(start, file.size - byteCount(layout)), layout);
    mustEndAt(file, start + byteCount(layout));
    return plainSlices(file, start, layout);
  }

  const dataFile = fields.required('ElementDataFile');
  const isLocal = dataFile.toUpperCase() === 'LOCAL';
  const edges = fields.numbers('ElementSpacing', fields.numbers('ElementSize', [])).map(Math.abs);
  const unit = metresIn(fields.get('DistanceUnits') ?? '');
  for (const key of ['TransformMatrix', 'Rotation', 'Orientation']) checkDirectionMatrix(fields.numbers(key, []), key);
  return {
    shape,
    kind,
    spacing: edges.length > 0 ? { edges, unit } : undefined,
    readSlices: isLocal
      ? slices(cursor.file, cursor.position)
      : await detachedSlices(stored, dataFile, (file) => slices(file, 0)),
  };
}
