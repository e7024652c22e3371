// The values of a scan, slice by slice in the order stored, so that a large one is never in memory as a whole.
import ndarray from 'ndarray';
import { unreachable } from '../base/errors.js';
import { sizesOfBox, spreadOver, stridesOf, voxelCount, type Range, type Triple } from '../geometry/pore-image.js';
import { boxOf } from '../io/images/crop.js';
import { readBox, type Image } from '../io/images/read.js';
import { newSamples, sampleKind, type SampleKind, type Samples } from '../io/images/samples.js';
import { shapeOf, type ImageSource, type SourceOptions } from '../io/images/source.js';

/** An image of at most this many voxels is read once, and held. */
const SMALL = 2 ** 24;
/** The preview of a larger one has at most this many groups of three slices, and about this many voxels. */
const PREVIEW = { groups: 12, voxels: 1.5e8 };

/** An image file, as another thread would open it. */
export interface ImageFile {
  path: string;
  options: SourceOptions;
}

export interface Volume {
  dimension: 2 | 3;
  /** Voxels along the stored axes, fastest first. The slices of a 2D image are its rows, from the bottom up. */
  size: Triple;
  /** The axis of the image that each stored axis is. */
  axes: Triple;
  /** The part of the whole image, along x, y and z. */
  ranges: Range[];
  /** If only some slices of that part are here, their numbers within it. */
  picked?: number[];
  kind: SampleKind;
  brightness?: ImageSource['brightness'];
  /** Set if threads can read different slices at once. */
  file?: ImageFile;
  /** Gives the slices of ranges that rise and do not overlap. The values last only until `take` returns. */
  read(slices: Range[], take: (values: Samples, slice: number) => void): Promise<void>;
}

/** A volume in memory. */
export interface HeldVolume extends Volume {
  values: Samples;
}

/** Voxels along x, y and z. */
export function shapeOfVolume({ size, axes }: Volume): Triple {
  return [0, 1, 2].map((axis) => size[axes.indexOf(axis)]) as Triple;
}

/** Where a voxel of the volume lies in the whole image, along x, y or z. */
export function placeOf({ ranges, picked, axes }: Volume, axis: number, index: number): number {
  return ranges[axis][0] + (picked && axis === axes[2] ? picked[index] : index);
}

/** Returns a function that gives the value at [x, y, z]. */
export function valueReader({ values, size, axes }: HeldVolume): (voxel: number[]) => number {
  const [x, y, z] = [0, 1, 2].map((axis) => stridesOf(size)[axes.indexOf(axis)]);
  return (voxel) => values[voxel[0] * x + voxel[1] * y + voxel[2] * z];
}

function heldVolume(layout: Omit<Volume, 'read'>, values: Samples): HeldVolume {
  const area = layout.size[0] * layout.size[1];
  return {
    ...layout,
    file: undefined,
    values,
    async read(slices, take) {
      for (const [first, end] of slices) {
        for (let slice = first; slice < end; slice++) take(values.subarray(slice * area, (slice + 1) * area), slice);
      }
    },
  };
}

/** The values of an array indexed [z, y, x], with x fastest. They are not copied if they already lie so. */
function valuesOf(array: Image, kind: SampleKind): Samples {
  const { data, offset, stride } = array;
  const [nz, ny, nx] = array.shape;
  const isPlain = ArrayBuffer.isView(data) && array.dtype === kind;
  if (isPlain && String(stride) === String([nx * ny, nx, 1])) {
    return (data as Samples).subarray(offset, offset + nx * ny * nz);
  }
  const values = newSamples(kind, nx * ny * nz);
  for (let z = 0, next = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const row = offset + z * stride[0] + y * stride[1];
      if (isPlain) for (let x = 0; x < nx; x++) values[next++] = (data as Samples)[row + x * stride[2]];
      else for (let x = 0; x < nx; x++) values[next++] = Number(array.get(z, y, x));
    }
  }
  return values;
}

/** `part` holds these ranges of an image. It is indexed [z, y, x], or in 2D [row, column] with the first row on top. */
function heldArray(part: Image, ranges: Range[], brightness?: Volume['brightness']): HeldVolume {
  const kind = sampleKind(part.dtype) ?? 'float64';
  const [nx, ny, nz] = sizesOfBox(ranges);
  if (nz > 1) {
    return heldVolume(
      { dimension: 3, size: [nx, ny, nz], axes: [0, 1, 2], ranges, kind, brightness },
      valuesOf(part, kind),
    );
  }
  const { data, stride, offset } = part.step(-1, 1);
  const rows = ndarray(data, [ny, 1, nx], [stride[0], nx, stride[1]], offset);
  return heldVolume(
    { dimension: 2, size: [nx, 1, ny], axes: [0, 2, 1], ranges, kind, brightness },
    valuesOf(rows, kind),
  );
}

export const shapeOfArray = (array: Image): Triple => shapeOf(array.shape.toReversed(), "the array's shape");

/** A part of an array that is indexed [z, y, x], or in 2D [row, column] with the first row on top. */
export function arrayVolume(array: Image, ranges: Range[]): HeldVolume {
  const box = boxOf(ranges, shapeOfArray(array)).slice(0, array.dimension).toReversed();
  const part = array.hi(...box.map(([, end]) => end)).lo(...box.map(([start]) => start));
  return heldArray(part.dimension === 3 && part.shape[0] === 1 ? part.pick(0, null, null) : part, ranges);
}

/** A 3D part of a file, which is read anew each time. */
export function streamedVolume(source: ImageSource, ranges: Range[], file?: ImageFile): Volume {
  const { kind, brightness, storedAxes: axes = [0, 1, 2] } = source;
  const stored = axes.map((axis) => ranges[axis]);
  const size = sizesOfBox(stored);
  const [[left, right], [top], [offset]] = stored;
  const storedWidth = source.shape[axes[0]];
  const { isSequential = false } = source.readSlices;
  let cropped: Samples | undefined;

  function crop(values: Samples): Samples {
    if (size[0] === storedWidth) return values.subarray(top * storedWidth, (top + size[1]) * storedWidth);
    cropped ??= newSamples(kind, size[0] * size[1]);
    for (let row = 0; row < size[1]; row++) {
      const start = (top + row) * storedWidth;
      cropped.set(values.subarray(start + left, start + right), row * size[0]);
    }
    return cropped;
  }

  async function read(slices: Range[], take: (values: Samples, slice: number) => void): Promise<void> {
    const passes: Range[] = isSequential ? [[slices[0][0], slices[slices.length - 1][1]]] : slices;
    const isWanted = (slice: number): boolean => slices.some(([first, end]) => slice >= first && slice < end);
    const isGlance = slices[0][1] - slices[0][0] < size[2];
    for (const [first, end] of passes) {
      let slice = first;
      const takeNext = (values: Samples): void => {
        if (isWanted(slice)) take(crop(values), slice);
        slice++;
      };
      await source.readSlices(offset + first, offset + end, takeNext, isGlance);
    }
  }
  return { dimension: 3, size, axes, ranges, kind, brightness, file: isSequential ? undefined : file, read };
}

/** A part of a file. A flat or a small part is read at once. */
export async function fileVolume(source: ImageSource, ranges: Range[], file: ImageFile): Promise<Volume> {
  const shape = sizesOfBox(ranges);
  if (shape[2] === 1) return heldArray(await readBox(source, boxOf(ranges, source.shape)), ranges, source.brightness);
  const volume = streamedVolume(source, ranges, file);
  return voxelCount(shape) <= SMALL ? pickSlices(volume, spreadOver([0, volume.size[2]], Infinity)) : volume;
}

/** Joins rising numbers into ranges. */
function stretchesOf(slices: number[]): Range[] {
  const stretches: Range[] = [];
  for (const slice of slices) {
    const last = stretches.at(-1);
    if (last?.[1] === slice) last[1]++;
    else stretches.push([slice, slice + 1]);
  }
  return stretches;
}

/** Reads and holds some slices, given by their numbers within the volume's part of the image. */
export async function pickSlices(volume: Volume, wanted: number[]): Promise<HeldVolume> {
  const picked = [...new Set(wanted)].sort((a, b) => a - b);
  const stretches = stretchesOf(picked.map((number) => volume.picked?.indexOf(number) ?? number));
  const [width, height] = volume.size;
  const values = newSamples(volume.kind, width * height * picked.length);
  let filled = 0;
  await volume.read(stretches, (slice) => values.set(slice, width * height * filled++));
  const isWhole = picked.length === sizesOfBox(volume.ranges)[volume.axes[2]];
  return heldVolume({ ...volume, size: [width, height, picked.length], picked: isWhole ? undefined : picked }, values);
}

/** The same volume, which reads each of its slices only once, and holds them. */
export function withMemory(volume: Volume): Volume {
  if ('values' in volume) return volume;
  const held = new Map<number, Samples>();
  return {
    ...volume,
    async read(slices, take) {
      const wanted = slices.flatMap((range) => spreadOver(range, Infinity));
      const missing = wanted.filter((slice) => !held.has(slice));
      if (missing.length > 0)
        await volume.read(stretchesOf(missing), (values, slice) => held.set(slice, values.slice()));
      for (const slice of wanted) take(held.get(slice) ?? unreachable('a slice was not read'), slice);
    },
  };
}

/** What can be seen of a volume in a moment. */
export interface Preview {
  /** Slices that are evenly spread, in groups of three, for statistics. Of a small or a flat volume, all. */
  spread: HeldVolume;
  /** The same with the first and the last slice. */
  withEnds: HeldVolume;
}

export async function readPreview(volume: Volume): Promise<Preview> {
  const [width, height, depth] = volume.size;
  if ('values' in volume && (volume.dimension === 2 || width * height * depth <= SMALL)) {
    return { spread: volume as HeldVolume, withEnds: volume as HeldVolume };
  }
  const groups = Math.max(1, Math.min(PREVIEW.groups, Math.floor(PREVIEW.voxels / (3 * width * height))));
  const spread = spreadOver([0, depth], groups)
    .flatMap((middle) => [middle - 1, middle, middle + 1])
    .filter((slice) => slice >= 0 && slice < depth);
  const withEnds = await pickSlices(volume, [0, ...spread, depth - 1]);
  return { spread: await pickSlices(withEnds, spread), withEnds };
}
