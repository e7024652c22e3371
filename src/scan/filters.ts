// The median filter and the binning, as stages of a stream of slices. A threshold keeps the order of values, so the
// threshold of their median is the majority of their thresholds. Both filters therefore count labels, which is many
// times as fast as sorting values, and also right for an image of labels, whose mean or median means nothing.
import { spreadOver, type Triple } from '../geometry/pore-image.js';
import { forEachStretchWithin, isMasked, type Mask } from './mask.js';
import type { HeldVolume } from './volume.js';
import type { Level } from './bands.js';

/** The label of a voxel is a sum of these. It is solid if it is neither pore nor outside. */
export const LABEL = {
  pore: 1,
  /** A small change of the threshold would turn it into the other phase. */
  near: 2,
  outside: 4,
};
const LABEL_COUNT = LABEL.outside + 1;
const [NEAR_SOLID, NEAR_PORE] = [LABEL.near, LABEL.near + LABEL.pore];

/** Takes the labels of each slice in turn. They last only until it returns. */
export type LabelSink = (labels: Uint8Array, slice: number) => void;

/**
 * The median in the order pore, nearly solid, nearly pore, solid. The arguments count the first one, two, three and all
 * four of these. Where the median lies between two labels, `own` decides.
 */
function medianLabel(surePores: number, pores: number, possiblePores: number, voters: number, own: number): number {
  if (2 * surePores > voters) return LABEL.pore;
  if (2 * possiblePores < voters) return 0;
  if (2 * pores > voters) return 2 * surePores === voters && own === LABEL.pore ? own : NEAR_PORE;
  if (2 * pores < voters) return 2 * possiblePores === voters && own === 0 ? own : NEAR_SOLID;
  if (own === LABEL.pore) return 2 * surePores === voters ? own : NEAR_PORE;
  if (own & LABEL.near) return own;
  return 2 * possiblePores === voters ? 0 : NEAR_SOLID;
}

/** What each label adds to the four counts of `medianLabel`, a byte for each. */
const VOTES = Int32Array.of(0x01000000, 0x01010101, 0x01010000, 0x01010100, 0);

/** Sums the votes of the 3 × 3 voxels around each one in a slice. The voxels at its edges are repeated. */
function sumSquares(labels: Uint8Array, width: number, inRows: Int32Array, sums: Int32Array): void {
  const area = labels.length;
  for (let row = 0; row < area; row += width) {
    let here = VOTES[labels[row]];
    let before = here;
    for (let i = row, last = row + width - 1; i <= last; i++) {
      const after = i < last ? VOTES[labels[i + 1]] : here;
      inRows[i] = before + here + after;
      before = here;
      here = after;
    }
  }
  for (let row = 0; row < area; row += width) {
    const [down, up] = [row > 0 ? width : 0, row + width < area ? width : 0];
    for (let i = row; i < row + width; i++) sums[i] = inRows[i - down] + inRows[i] + inRows[i + up];
  }
}

/** The median of 3 × 3 × 3 voxels. It passes on each slice whose two neighbours it has seen, or that ends the volume. */
export function medianFilter([width, height, depth]: Triple, next: LabelSink): LabelSink {
  const area = width * height;
  const inRows = new Int32Array(area);
  const sums = [0, 1, 2].map(() => new Int32Array(area));
  const [previous, filtered] = [new Uint8Array(area), new Uint8Array(area)];
  let firstSeen: number | undefined;

  function passOn(labels: Uint8Array, slice: number): void {
    const [below, level, above] = [Math.max(0, slice - 1), slice, Math.min(depth - 1, slice + 1)].map(
      (z) => sums[z % 3],
    );
    for (let i = 0; i < area; i++) {
      const votes = below[i] + level[i] + above[i];
      const own = labels[i];
      filtered[i] =
        own === LABEL.outside
          ? own
          : medianLabel(votes & 255, (votes >> 8) & 255, (votes >> 16) & 255, votes >> 24, own);
    }
    next(filtered, slice);
  }

  return (labels, slice) => {
    firstSeen ??= slice;
    sumSquares(labels, width, inRows, sums[slice % 3]);
    if (slice > firstSeen + 1 || (slice === 1 && firstSeen === 0)) passOn(previous, slice - 1);
    if (slice === depth - 1 && (slice > firstSeen || depth === 1)) passOn(labels, slice);
    previous.set(labels);
  };
}

/** Joins blocks of voxels, `factors` along each stored axis. A tie goes to the block's first voxel, which is unbiased. */
export function binFilter([width, height]: Triple, factors: Triple, next: LabelSink): LabelSink {
  const [columns, rows] = [width / factors[0], height / factors[1]];
  const counts = new Uint32Array(LABEL_COUNT * columns * rows);
  const joined = new Uint8Array(columns * rows);

  function count(labels: Uint8Array, isFirstSlice: boolean): void {
    const [across, down] = factors;
    for (let y = 0, voxel = 0; y < height; y++) {
      for (let block = columns * Math.floor(y / down), end = block + columns; block < end; block++) {
        if (isFirstSlice && y % down === 0) joined[block] = labels[voxel];
        for (let k = 0; k < across; k++) counts[LABEL_COUNT * block + labels[voxel++]]++;
      }
    }
  }

  function elect(): void {
    for (let block = 0, at = 0; block < joined.length; block++, at += LABEL_COUNT) {
      const pores = counts[at + LABEL.pore] + counts[at + NEAR_PORE];
      const possiblePores = pores + counts[at + NEAR_SOLID];
      const [inside, outside] = [possiblePores + counts[at], counts[at + LABEL.outside]];
      const own = joined[block];
      const isOutside = outside > inside || (outside === inside && own === LABEL.outside);
      joined[block] = isOutside
        ? LABEL.outside
        : medianLabel(counts[at + LABEL.pore], pores, possiblePores, inside, own);
    }
    counts.fill(0);
  }

  return (labels, slice) => {
    count(labels, slice % factors[2] === 0);
    if ((slice + 1) % factors[2] > 0) return;
    elect();
    next(joined, (slice + 1) / factors[2] - 1);
  };
}

/** Otsu's threshold of the filtered image is taken from about this many of its voxels. */
const MEDIANS = 20_000;

/** The levels that the median filter would leave, from the true medians of a sample of voxels. */
export function filteredLevels(volume: HeldVolume, mask: Mask): Level[] {
  const { values, picked, size } = volume;
  const [width, height, depth] = size;
  const hasNeighbours = (slice: number): boolean => !picked || picked[slice + 1] - picked[slice - 1] === 2;
  const slices = spreadOver([0, depth], 200).filter(hasNeighbours);
  const clamp = (index: number, axis: number): number => Math.max(0, Math.min(size[axis] - 1, index));
  const block = new Float64Array(27);
  const medians: number[] = [];
  // An irrational step visits no lattice of voxels that a regular structure could follow.
  const step = Math.max(1, (slices.length * width * height) / MEDIANS / Math.SQRT2);
  let place = 0;

  function addMedian(x: number, y: number, z: number): void {
    for (let k = 0; k < 27; k++) {
      const [dx, dy, dz] = [(k % 3) - 1, (Math.floor(k / 3) % 3) - 1, Math.floor(k / 9) - 1];
      block[k] = values[clamp(x + dx, 0) + width * (clamp(y + dy, 1) + height * clamp(z + dz, 2))];
      if (isMasked(block[k], mask)) return;
    }
    medians.push(block.sort()[13]);
  }

  for (const slice of slices) {
    forEachStretchWithin(mask.cylinder, volume, slice, (from, to) => {
      for (; place < to - from; place += step) {
        const voxel = from + Math.floor(place);
        addMedian(voxel % width, Math.floor(voxel / width), slice);
      }
      place -= to - from;
    });
  }
  return medians.map((value) => ({ low: value, high: value, fraction: 1 / medians.length }));
}
