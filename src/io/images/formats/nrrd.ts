import { InputError } from '../../../base/errors.js';
import type { ByteFile } from '../../disk/bytes.js';
import { Cursor, decimals } from '../../text/cursor.js';
import { bunzipping, inflating } from '../compression.js';
import { checkRightAngles, detachedSlices, Fields, metresIn } from '../header.js';
import { byteCount, mustEndAt, plainSlices, streamedSlices, textSlices, type Layout } from '../payload.js';
import { bytesOf, cKind } from '../samples.js';
import { shapeOf, unsupported, type ImageSource, type Spacing } from '../source.js';

const LISTS_BY_AXIS = [
  'kinds',
  'spacings',
  'space directions',
  'units',
  'axis mins',
  'axis maxs',
  'centers',
  'centerings',
];

function readFields(cursor: Cursor): Fields {
  if (!/^NRRD000\d$/.test(cursor.line()))
    throw new InputError('it is not a NRRD file: its first line must be like NRRD0004.');
  const fields = new Fields();
  for (let line = cursor.line(); line !== ''; line = cursor.line()) {
    // Comments and the writer's own "key:=value" pairs do not match.
    const field = /^([^#:]+):(?!=)(.*)$/.exec(line);
    if (field) fields.set(field[1], field[2]);
  }
  return fields;
}

/** The steps that follow from where each axis starts and ends. Samples lie at the middles of cells unless it says otherwise. */
function stepsOfExtent(fields: Fields): number[] | undefined {
  if (['axis mins', 'axis maxs'].some((key) => /nan/i.test(fields.get(key) ?? 'nan'))) return undefined;
  const [starts, ends] = ['axis mins', 'axis maxs'].map((key) => fields.numbers(key));
  const centres = (fields.get('centers') ?? fields.get('centerings'))?.split(/\s+/);
  return fields.numbers('sizes').map((size, k) => (ends[k] - starts[k]) / (centres?.[k] === 'node' ? size - 1 : size));
}

function edgesOf(fields: Fields): number[] | undefined {
  const directions = fields.get('space directions')?.match(/(?<=\()[^)]*/g);
  if (!directions)
    return /nan/i.test(fields.get('spacings') ?? 'nan') ? stepsOfExtent(fields) : fields.numbers('spacings');
  const steps = directions.slice(0, 3).map((text) => decimals(text.replaceAll(',', ' '), '"space directions"'));
  checkRightAngles(steps, 'space directions');
  return steps.map((step) => Math.hypot(...step));
}

function spacingOf(fields: Fields): Spacing | undefined {
  const edges = edgesOf(fields)?.map(Math.abs);
  const units = ((fields.get('space units') ?? fields.get('units'))?.match(/[^"\s]+/g) ?? []).map(metresIn);
  const [unit] = units;
  if (!edges || !unit) return edges && { edges };
  return { edges: edges.map((edge, axis) => edge * ((units[axis] ?? unit) / unit)), unit };
}

function layoutOf(fields: Fields, isText: boolean): Layout {
  const kind = cKind(fields.required('type'));
  if (!kind) throw unsupported(`the type "${fields.required('type')}"`);
  const sizes = fields.numbers('sizes');
  if (sizes.length !== fields.numbers('dimension')[0]) throw new InputError('"sizes" must have "dimension" numbers.');
  const channels = fields
    .get('kinds')
    ?.split(/\s+/)
    .find((name) => !/^(domain|space|none|\?\?\?)$/i.test(name));
  if (channels || fields.get('space directions')?.includes('none')) {
    throw unsupported(`an axis that is not in space (${channels ?? 'none'})`);
  }
  const order = isText || bytesOf(kind) === 1 ? 'little' : fields.required('endian').toLowerCase();
  if (order !== 'little' && order !== 'big') throw new InputError(`"endian" is "${order}", but must be little or big.`);
  return { shape: shapeOf(sizes, '"sizes"'), kind, bigEndian: order === 'big' };
}

export async function read(stored: ByteFile): Promise<ImageSource> {
  const cursor = Cursor.atStart(stored);
  const fields = readFields(cursor);
  fields.dropUnitAxes('dimension', 'sizes', LISTS_BY_AXIS);
  const encoding = fields.required('encoding').toLowerCase();
  const isText = ['ascii', 'text', 'txt'].includes(encoding);
  const layout = layoutOf(fields, isText);
  const [skip] = fields.numbers('byte skip', [0]);

  function slices(data: Cursor): ImageSource['readSlices'] {
    for (let lines = fields.numbers('line skip', [0])[0]; lines > 0 && !data.atEnd; lines--) data.line();
    const { file, position } = data;
    if (encoding === 'raw') {
      const start = skip < 0 ? Math.max(position, file.size - byteCount(layout)) : position + skip;
      mustEndAt(file, start + byteCount(layout));
      return plainSlices(file, start, layout);
    }
    if (skip < 0) throw unsupported(`"byte skip: -1" with the encoding "${encoding}"`);
    if (isText) return textSlices(new Cursor(file, position + skip), layout.shape, layout.kind);
    if (/^gz(ip)?$/.test(encoding)) return streamedSlices(inflating(file, position), layout, skip);
    if (/^bz(ip)?2$/.test(encoding)) return streamedSlices(bunzipping(file, position), layout, skip);
    throw unsupported(`the encoding "${encoding}"`);
  }

  const dataFile = fields.get('data file');
  const readSlices = dataFile
    ? await detachedSlices(stored, dataFile, (file) => slices(new Cursor(file, 0)))
    : slices(cursor);
  return { shape: layout.shape, kind: layout.kind, spacing: spacingOf(fields), readSlices };
}
