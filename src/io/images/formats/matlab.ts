// MATLAB's MAT-files of level 5, which `save -v6` and `-v7` write: a header, and an element for each variable.
import { constants, inflateSync } from 'node:zlib';
import { InputError } from '../../../base/errors.js';
import { ByteFile, damaged } from '../../disk/bytes.js';
import { arrayAxes, matlabWarnings, withoutUnitAxes } from '../array-axes.js';
import { decoding, inflating } from '../compression.js';
import { byteCount, plainSlices, streamedSlices, type Feed } from '../payload.js';
import { decodeSamples, type SampleKind } from '../samples.js';
import { chooseArray, unsupported, type ImageSource, type SourceOptions } from '../source.js';

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
/** The packed bytes that hold the flags, the sizes and the name of a variable. */
const PACKED_HEAD = 1024;
const [FIRST_NUMERIC_CLASS, LAST_NUMERIC_CLASS] = [6, 15];
const COMPLEX = 0x800;

/** By the type of an element. MATLAB stores whole numbers in the least type that holds them, whatever their class. */
const KINDS: Record<number, SampleKind | undefined> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
};

interface Element {
  type: number;
  /** Where its data lie. */
  start: number;
  end: number;
  /** Where the next element starts. */
  next: number;
}

interface Variable {
  name: string;
  sizes: number[];
  isComplex: boolean;
  /** Its place is within the file, or within the unpacked bytes of `packed`. */
  values: Element;
  packed?: Element;
}

function wordAt(file: ByteFile, at: number, bigEndian: boolean): number {
  return bigEndian ? file.read(at, 4).readUInt32BE() : file.read(at, 4).readUInt32LE();
}

/** A tag is a type and a length. With four bytes of data or fewer, these share one word. Data are padded to 8 bytes. */
function elementAt(file: ByteFile, at: number, bigEndian: boolean): Element {
  const type = wordAt(file, at, bigEndian);
  if (type > 0xffff) return { type: type & 0xffff, start: at + 4, end: at + 4 + (type >>> 16), next: at + 8 };
  const length = wordAt(file, at + 4, bigEndian);
  const padded = type === COMPRESSED ? length : 8 * Math.ceil(length / 8);
  return { type, start: at + 8, end: at + 8 + length, next: at + 8 + padded };
}

/** Undefined unless the element is a full array of numbers or logicals. */
function variableIn(file: ByteFile, matrix: Element, bigEndian: boolean): Variable | undefined {
  if (matrix.type !== MATRIX || matrix.end === matrix.start) return undefined;
  const flagsElement = elementAt(file, matrix.start, bigEndian);
  const flags = wordAt(file, flagsElement.start, bigEndian);
  if ((flags & 0xff) < FIRST_NUMERIC_CLASS || (flags & 0xff) > LAST_NUMERIC_CLASS) return undefined;
  const sizes = elementAt(file, flagsElement.next, bigEndian);
  const name = elementAt(file, sizes.next, bigEndian);
  const bytesIn = ({ start, end }: Element): Buffer => file.read(start, end - start);
  if ((sizes.end - sizes.start) % 4 !== 0 || name.end - sizes.start > PACKED_HEAD)
    throw damaged('the sizes or the name of a variable make no sense');
  return {
    name: bytesIn(name).toString(),
    sizes: withoutUnitAxes([...decodeSamples(bytesIn(sizes), { kind: 'int32', bigEndian })]),
    isComplex: (flags & COMPLEX) !== 0,
    values: elementAt(file, name.next, bigEndian),
  };
}

async function packedVariable(file: ByteFile, packed: Element, bigEndian: boolean): Promise<Variable | undefined> {
  const bytes = file.read(packed.start, Math.min(PACKED_HEAD, packed.end - packed.start));
  const head = new ByteFile(
    file.path,
    await decoding(() => inflateSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH })),
  );
  const variable = variableIn(head, elementAt(head, 0, bigEndian), bigEndian);
  return variable && { ...variable, packed };
}

async function imagesIn(file: ByteFile, bigEndian: boolean): Promise<Variable[]> {
  const images: Variable[] = [];
  for (let at = HEADER_BYTES; at < file.size;) {
    const element = elementAt(file, at, bigEndian);
    if (element.type !== MATRIX && element.type !== COMPRESSED) throw damaged('it holds something that is no variable');
    file.mustReach(element.end);
    const variable =
      element.type === COMPRESSED
        ? await packedVariable(file, element, bigEndian)
        : variableIn(file, element, bigEndian);
    if (variable && variable.sizes.length >= 2 && !variable.sizes.includes(0)) images.push(variable);
    at = element.next;
  }
  if (images.length > 0) return images;
  throw new InputError(
    'it holds no full 2D or 3D array. If the image is sparse, or lies in a struct or a cell, save it as a variable of its own.',
  );
}

/** The bytes up to the end of the values, without the padding after them. */
function withoutPadding(feed: Feed, { end, next }: Element): Feed {
  return (take) => {
    let position = 0;
    return feed((piece) => {
      take(piece.subarray(0, Math.max(0, end - position)));
      position += piece.length;
      if (position > next) throw damaged('it unpacks to more than its header gives');
    });
  };
}

export async function read(file: ByteFile, options: SourceOptions): Promise<ImageSource> {
  const mark = file.peek(HEADER_BYTES - 4, 4);
  if (mark === '\0\x02IM' || file.peek(0, 4) === '\x89HDF') return (await import('./hdf5.js')).read(file, options);
  if (mark !== '\0\x01IM' && mark !== '\x01\0MI') {
    throw new InputError(
      "it is not a MAT-file of level 5 or 7.3. If it is of level 4, or Octave's text, load it and save it with -v7.",
    );
  }
  const bigEndian = mark.endsWith('MI');
  const { name, sizes, isComplex, values, packed } = chooseArray(await imagesIn(file, bigEndian), options.array);
  const kind = KINDS[values.type];
  if (isComplex || !kind) throw unsupported('an array that does not hold real numbers');
  const { shape, storedAxes, storedShape } = arrayAxes(sizes, true);
  const layout = { shape: storedShape, kind, bigEndian };
  if (byteCount(layout) !== values.end - values.start) throw damaged(`the values of "${name}" do not fit its sizes`);
  const readSlices = packed
    ? streamedSlices(withoutPadding(inflating(file, packed.start, packed.end), values), layout, values.start)
    : plainSlices(file, values.start, layout);
  return { shape, kind, storedAxes, warnings: matlabWarnings(name, shape), readSlices };
}
