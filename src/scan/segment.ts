// Turns the labels of a volume into the image that the solvers take.
import { sizesOfBox, voxelCount, wholeBox, type PoreImage, type Range, type Triple } from '../geometry/pore-image.js';
import { LABEL } from './filters.js';
import { binnedShape, type LabelRule } from './labels.js';
import { innerBox } from './mask.js';
import { readLabels } from './passes.js';
import type { Volume } from './volume.js';

/** A permeameter needs a prism: along its axis, no section is smaller than this fraction of the largest. */
const EVEN_SECTION = 0.8;

/** The shape of a sample that does not fill its image. */
export interface MaskedSample {
  /** The fraction of the image that is sample. */
  fraction: number;
  /** The axes along which the sample has an even section, so that it has a permeability along them. */
  evenAxes: number[];
}

export interface Segmentation {
  /** What a mask covers is solid here. */
  image: PoreImage;
  /** The part of the binned volume that the image holds. Planes that are wholly masked are cut off. */
  box: Range[];
  masked?: MaskedSample;
  /** A bit for each voxel of the image, low bit first: whether its value is near the threshold. */
  nearThreshold?: Uint8Array;
}

/** For each axis, the voxels of the sample in each plane across it. */
function sectionsOf(labels: Uint8Array, [nx, ny, nz]: Triple): Float64Array[] {
  const sections = [nx, ny, nz].map((size) => new Float64Array(size));
  const [alongX, alongY, alongZ] = sections;
  for (let row = 0; row < ny * nz; row++) {
    const line = labels.subarray(row * nx, (row + 1) * nx);
    let inRow = 0;
    for (let x = 0; x < nx; x++) {
      if (line[x] === LABEL.outside) continue;
      alongX[x]++;
      inRow++;
    }
    alongY[row % ny] += inRow;
    alongZ[Math.floor(row / ny)] += inRow;
  }
  return sections;
}

/** Moves a box of an image to the start of its array, and returns that part. */
export function cropInPlace(labels: Uint8Array, [nx, ny]: Triple, box: Range[]): Uint8Array {
  const [[left, right], [front, back], [bottom, top]] = box;
  if (voxelCount(sizesOfBox(box)) === labels.length) return labels;
  let filled = 0;
  for (let z = bottom; z < top; z++) {
    for (let y = front; y < back; y++, filled += right - left) {
      labels.copyWithin(filled, nx * (y + ny * z) + left, nx * (y + ny * z) + right);
    }
  }
  return labels.subarray(0, filled);
}

/** Leaves only the pore bit in each label. Returns the bits `near`, packed. */
function takeNearBits(labels: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(labels.length / 8));
  const PART = 2 ** 24;
  for (let start = 0; start < labels.length; start += PART) {
    const [part, partBits] = [labels.subarray(start, start + PART), bits.subarray(start / 8)];
    for (let i = 0; i < part.length; i++) {
      if (part[i] <= LABEL.pore) continue;
      if (part[i] & LABEL.near) partBits[i >> 3] |= 1 << (i & 7);
      part[i] &= LABEL.pore;
    }
  }
  return bits;
}

function maskedSampleOf(labels: Uint8Array, dimension: number, sections: Float64Array[]): MaskedSample | undefined {
  const voxels = sections[2].reduce((sum, count) => sum + count, 0);
  if (voxels === labels.length) return undefined;
  const isEven = (axis: number): boolean => {
    const least = EVEN_SECTION * sections[axis].reduce((most, count) => Math.max(most, count));
    return sections[axis].every((count) => count >= least);
  };
  return {
    fraction: voxels / labels.length,
    evenAxes: [0, 1, 2].slice(0, dimension).filter(isEven),
  };
}

/** Reads a volume, and marks its pores. */
export async function segment(volume: Volume, rule: LabelRule, workers = 0): Promise<Segmentation> {
  const { dimension } = volume;
  const { values, hasNaN, cylinder } = rule.mask;
  let labels = await readLabels(volume, rule, workers);
  let shape = binnedShape(volume, rule.bin);
  let box = wholeBox(shape);
  let masked: MaskedSample | undefined;

  if (values.length > 0 || hasNaN || cylinder) {
    const sections = sectionsOf(labels, shape);
    if (sections[2].some(Boolean))
      box = sections.map((counts) => [counts.findIndex(Boolean), counts.findLastIndex(Boolean) + 1]);
    labels = cropInPlace(labels, shape, box);
    shape = sizesOfBox(box);
    masked = maskedSampleOf(
      labels,
      dimension,
      sections.map((counts, axis) => counts.subarray(...box[axis])),
    );
  }
  const inner = masked && innerBox(shape, ([x, y, z]) => labels[x + shape[0] * (y + shape[1] * z)] === LABEL.outside);
  const hasNear = rule.near.length > 0;
  const bits = masked || hasNear ? takeNearBits(labels) : undefined;
  return {
    image: { dimension, shape, pore: labels, innerBox: inner },
    box,
    masked,
    nearThreshold: hasNear ? bits : undefined,
  };
}
