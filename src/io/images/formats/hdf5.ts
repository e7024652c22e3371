// HDF5, and the formats that are built on it: NetCDF-4 and MATLAB 7.3. The HDF Group's own library reads them.
import { resolve } from 'node:path';
import { Dataset, File, ready } from 'h5wasm/node';
import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { withoutUnitAxes } from '../array-axes.js';
import { textsOf } from '../hdf5/attributes.js';
import { geometryOf } from '../hdf5/geometry.js';
import { holdsNumbers, valueDecoder } from '../hdf5/values.js';
import { checkSliceSize } from '../payload.js';
import { chooseArray, unsupported, type ImageSource, type SourceOptions } from '../source.js';

/** The filters up to this number are part of the library: deflate, shuffle, checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
/** Slices are read in blocks of whole chunks, of about the first size and at most the second. */
const [BLOCK_BYTES, MOST_BLOCK_BYTES] = [2 ** 24, 2 ** 29];

/** Whatever the library throws, the cause is the file. */
function inLibrary<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The library reports a stack of calls, of which the last is the cause.
    const report = error instanceof Error ? error.message : String(error);
    const causes = Array.from(report.matchAll(/\(\): (.*)/g), ([, cause]) => cause);
    throw damaged(`HDF5: ${(causes.at(-1) ?? report.split('\n')[0]).slice(0, 120)}`);
  }
}

function withFile<Result>(path: string, use: (file: File) => Result): Result {
  const file = inLibrary(() => new File(resolve(path), 'r'));
  try {
    return use(file);
  } finally {
    inLibrary(() => file.close());
  }
}

/** MATLAB keeps the parts of its cells and objects in groups such as #refs#, and its text as numbers. */
function imagesIn(file: File): { name: string; dataset: Dataset }[] {
  return file.paths().flatMap((name) => {
    const dataset = name.startsWith('#') ? null : file.get(name);
    if (!(dataset instanceof Dataset) || !holdsNumbers(dataset)) return [];
    const isImage = withoutUnitAxes(dataset.shape ?? []).length >= 2 && textsOf(dataset, 'MATLAB_class')[0] !== 'char';
    return isImage ? [{ name, dataset }] : [];
  });
}

function checkStorage({ filters, metadata }: Dataset): void {
  const filter = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (filter) {
    throw new InputError(
      `its compression, "${filter.name.split(/[;:]/)[0] || filter.id}", cannot be read. Save it with gzip, as h5py does with compression="gzip".`,
    );
  }
  // The library would give zeros for a source that it does not find.
  if (metadata.virtual_sources?.length) throw unsupported('a virtual dataset, whose values lie in other files,');
}

/** The slices in a block. A chunk is unpacked whole for each block that it reaches into. */
function blockDepth(sliceBytes: number, chunkDepth: number): number {
  const depth = chunkDepth * Math.ceil(BLOCK_BYTES / (chunkDepth * sliceBytes));
  return Math.max(1, Math.min(depth, Math.floor(MOST_BLOCK_BYTES / sliceBytes)));
}

function sourceOf(path: string, name: string, dataset: Dataset): ImageSource {
  checkStorage(dataset);
  const { shape, storedAxes, storedShape, sliceAxis, spacing, warnings } = geometryOf(dataset);
  const { kind, decode } = valueDecoder(dataset);
  const { size, chunks } = dataset.metadata;
  checkSliceSize(storedShape[0], storedShape[1], size);
  const sliceBytes = storedShape[0] * storedShape[1] * size;
  const depth = blockDepth(sliceBytes, Math.max(1, chunks?.[sliceAxis ?? 0] ?? 1));

  function blockOf(file: File, first: number, end: number): Uint8Array {
    const ranges = sliceAxis === undefined ? [] : [...Array<[]>(sliceAxis).fill([]), [first, end] as [number, number]];
    const block = (file.get(name) as Dataset).slice(ranges) as ArrayBufferView;
    return new Uint8Array(block.buffer, block.byteOffset, block.byteLength);
  }

  return {
    shape,
    kind,
    storedAxes,
    spacing,
    warnings,
    readSlices: (first, end, take) =>
      withFile(path, (file) => {
        for (let start = first; start < end;) {
          const stop = Math.min(end, depth * (Math.floor(start / depth) + 1));
          const block = inLibrary(() => blockOf(file, start, stop));
          for (let at = 0; at < block.length; at += sliceBytes) take(decode(block.subarray(at, at + sliceBytes)));
          start = stop;
        }
      }),
  };
}

/** The signature may follow a user's block of 512 bytes, or of that times a power of two. */
function checkSignature(file: ByteFile): void {
  for (let at = 0; at < file.size; at = Math.max(512, 2 * at)) if (file.peek(at, 4) === '\x89HDF') return;
  if (file.peek(0, 3) === 'CDF')
    throw new InputError('it is classic NetCDF, which cannot be read. Convert it: nccopy -k nc4 NAME image.nc.');
  if (file.peek(0, 4) === '\x0e\x03\x13\x01')
    throw new InputError('it is HDF4, which cannot be read. Convert it: h4toh5 NAME image.h5.');
  throw new InputError('it is not an HDF5 or NetCDF-4 file, whatever its name says.');
}

export async function read(stored: ByteFile, options: SourceOptions): Promise<ImageSource> {
  checkSignature(stored);
  // Otherwise the library prints an error, and goes on with whatever its buffer holds.
  (await ready).activate_throwing_error_handler();
  return withFile(stored.path, (file) =>
    inLibrary(() => {
      const { name, dataset } = chooseArray(imagesIn(file), options.array?.replace(/^\//, ''));
      return sourceOf(stored.path, name, dataset);
    }),
  );
}
