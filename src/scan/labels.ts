// Labels each voxel of a volume as pore, solid or outside. The labels are all that is kept of a scan: a byte a voxel.
import { stridesOf, type Range, type Triple } from '../geometry/pore-image.js';
import type { Samples } from '../io/images/samples.js';
import { isInBands, type Band } from './bands.js';
import { binFilter, LABEL, medianFilter, type LabelSink } from './filters.js';
import { notFinite, SHORT_KINDS } from './histogram.js';
import { forEachStretchWithin, isMasked, type Mask } from './mask.js';
import { shapeOfVolume, type Volume } from './volume.js';

/** A file in Fortran order is transposed this many slices at a time, so that neighbours share a line of the cache. */
const TRANSPOSED_SLICES = 32;

/** How values become labels. It is plain data, which another thread can take. */
export interface LabelRule {
  pore: Band[];
  /** The values near the threshold of a grey image. */
  near: Band[];
  mask: Mask;
  denoise: boolean;
  /** The volume's sizes are multiples of it. */
  bin: number;
}

/** Voxels along x, y and z once they are binned. */
export function binnedShape(volume: Volume, bin: number): Triple {
  return shapeOfVolume(volume).map((size, axis) => (axis < volume.dimension ? size / bin : 1)) as Triple;
}

function labelOf(value: number, { pore, near, mask }: LabelRule): number {
  if (isMasked(value, mask)) return LABEL.outside;
  if (!Number.isFinite(value)) throw notFinite(value);
  return (isInBands(value, pore) ? LABEL.pore : 0) + (isInBands(value, near) ? LABEL.near : 0);
}

type Labeller = (values: Samples, from: number, to: number, labels: Uint8Array) => void;

function labellerOf({ kind }: Volume, rule: LabelRule): Labeller {
  const span = SHORT_KINDS[kind];
  if (!span) {
    return (values, from, to, labels) => {
      for (let i = from; i < to; i++) labels[i] = labelOf(values[i], rule);
    };
  }
  const least = span.low;
  const table = new Uint8Array(span.high - least + 1).map((_, entry) => labelOf(least + entry, rule));
  return (values, from, to, labels) => {
    for (let i = from; i < to; i++) labels[i] = table[values[i] - least];
  };
}

/** Puts stored slices, up to `end`, in their places in an image whose x is fastest. */
function placer(image: Uint8Array, shape: Triple, axes: Triple, end: number): LabelSink {
  const [width, height] = axes.map((axis) => shape[axis]);
  const strides = axes.map((axis) => stridesOf(shape)[axis]);
  if (axes[0] === 0 && (axes[1] === 1 || height === 1)) return (labels, slice) => image.set(labels, slice * strides[2]);

  const area = width * height;
  const waiting = new Uint8Array(area * Math.min(TRANSPOSED_SLICES, end));
  let count = 0;
  return (labels, slice) => {
    waiting.set(labels, area * count++);
    if (count < TRANSPOSED_SLICES && slice + 1 < end) return;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const target = column * strides[0] + row * strides[1] + (slice + 1 - count) * strides[2];
        for (let k = 0; k < count; k++) image[target + k * strides[2]] = waiting[k * area + row * width + column];
      }
    }
    count = 0;
  };
}

/** Writes the labels of some stored slices, counted after binning, into the labels of the whole volume. */
export async function labelSlices(
  volume: Volume,
  [first, end]: Range,
  rule: LabelRule,
  image: Uint8Array,
): Promise<void> {
  const { size, axes, dimension } = volume;
  const { bin, denoise, mask } = rule;
  let sink = placer(image, binnedShape(volume, bin), axes, end);
  if (bin > 1) sink = binFilter(size, axes.map((axis) => (axis < dimension ? bin : 1)) as Triple, sink);
  if (denoise) {
    const next = sink;
    sink = medianFilter(size, (labels, slice) => {
      if (slice >= first * bin && slice < end * bin) next(labels, slice);
    });
  }
  const margin = denoise ? 1 : 0;
  const label = labellerOf(volume, rule);
  const labels = new Uint8Array(size[0] * size[1]);
  await volume.read([[Math.max(0, first * bin - margin), Math.min(size[2], end * bin + margin)]], (values, slice) => {
    if (mask.cylinder) labels.fill(LABEL.outside);
    forEachStretchWithin(mask.cylinder, volume, slice, (from, to) => label(values, from, to, labels));
    sink(labels, slice);
  });
}
