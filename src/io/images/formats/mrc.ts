// MRC2014 (Cheng et al., 2015), and the older files of IMOD: a header of 256 words, an extended header, and the values.
import { InputError } from '../../../base/errors.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { namedAxes } from '../array-axes.js';
import { byteCount, mustEndAt, plainSlices, type Layout } from '../payload.js';
import type { SampleKind } from '../samples.js';
import { shapeOf, unsupported, type ImageSource, type Spacing } from '../source.js';

const HEADER_BYTES = 1024;

/** Where each field starts, in words of four bytes. */
const WORDS = {
  sizes: 0,
  mode: 3,
  samples: 7,
  cellLengths: 10,
  cellAngles: 13,
  axes: 16,
  least: 19,
  greatest: 20,
  spaceGroup: 22,
  extendedBytes: 23,
  imodStamp: 38,
  imodFlags: 39,
};

const MODES: Record<number, SampleKind | undefined> = { 0: 'int8', 1: 'int16', 2: 'float32', 6: 'uint16' };
const IMOD_STAMP = 1146047817;
const IMOD_SIGNED_BYTES = 1;
/** From this space group on, the file is a stack of volumes. */
const VOLUME_STACK = 401;
const ANGSTROM = 1e-10;

class Header {
  readonly bigEndian: boolean;
  private readonly view: DataView;

  constructor(file: ByteFile) {
    const bytes = file.read(0, HEADER_BYTES);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
    // The machine stamp is often missing. The sizes and the mode are small numbers in the right order of bytes.
    const sumAs = (isLittle: boolean): number =>
      [0, 4, 8, 12].reduce((sum, at) => sum + this.view.getUint32(at, isLittle), 0);
    this.bigEndian = sumAs(false) < sumAs(true);
  }

  integer(field: keyof typeof WORDS, index = 0): number {
    return this.view.getInt32(4 * (WORDS[field] + index), !this.bigEndian);
  }

  real(field: keyof typeof WORDS, index = 0): number {
    return this.view.getFloat32(4 * (WORDS[field] + index), !this.bigEndian);
  }
}

const AXES = [0, 1, 2];

/** Bytes are signed by the standard. IMOD marks which they are, and older writers show it by their greatest value. */
function kindOf(header: Header): SampleKind {
  const kind = MODES[header.integer('mode')];
  if (!kind) throw unsupported(`an MRC file of mode ${header.integer('mode')}`);
  if (kind !== 'int8') return kind;
  if (header.integer('imodStamp') === IMOD_STAMP)
    return header.integer('imodFlags') & IMOD_SIGNED_BYTES ? kind : 'uint8';
  return header.real('least') >= 0 && header.real('greatest') > 127 ? 'uint8' : kind;
}

function layoutOf(header: Header): Layout {
  const sizes = AXES.map((axis) => header.integer('sizes', axis));
  return { shape: shapeOf(sizes, 'the size'), kind: kindOf(header), bigEndian: header.bigEndian };
}

const dataStart = (header: Header): number => HEADER_BYTES + Math.max(0, header.integer('extendedBytes'));

/** The axis that the columns, the rows and the sections each run along. */
function storedAxesOf(header: Header): Triple {
  const axes = AXES.map((axis) => header.integer('axes', axis) - 1) as Triple;
  if (axes.every((axis) => axis === -1)) return [0, 1, 2];
  // IMOD gives −2 for rows that are stored from the top. A mirrored axis is taken in the order stored.
  if (axes[1] === -3) axes[1] = 1;
  if (!AXES.every((axis) => axes.includes(axis))) throw damaged('the order of its axes makes no sense');
  return axes;
}

/** Writers that know no voxel size give 0 or 1 Å. */
function spacingOf(header: Header): Spacing | undefined {
  const angles = AXES.map((axis) => header.real('cellAngles', axis));
  if (angles.some((angle) => angle !== 0 && Math.abs(angle - 90) > 0.05))
    throw new InputError('its cell angles are not right angles. Resample the image to cubic voxels.');
  const edges = AXES.map((axis) => Math.abs(header.real('cellLengths', axis) / header.integer('samples', axis)));
  const isStated = (edge: number): boolean => edge > 0 && Number.isFinite(edge);
  if (!isStated(edges[0]) || !isStated(edges[1]) || edges.every((edge) => edge === 1)) return undefined;
  return { edges: edges.filter(isStated), unit: ANGSTROM };
}

export function mostBytes(head: ByteFile): number {
  const header = new Header(head);
  return dataStart(header) + byteCount(layoutOf(header));
}

export function read(file: ByteFile): ImageSource {
  const header = new Header(file);
  const layout = layoutOf(header);
  if (header.integer('spaceGroup') >= VOLUME_STACK && header.integer('samples', 2) !== layout.shape[2])
    throw unsupported('a stack of several volumes');
  const { shape, storedAxes } = namedAxes(layout.shape, storedAxesOf(header));
  mustEndAt(file, dataStart(header) + byteCount(layout));
  const readSlices = plainSlices(file, dataStart(header), layout);
  return { shape, kind: layout.kind, storedAxes, spacing: spacingOf(header), readSlices };
}
