import { meanOf } from '../linalg/vector.js';

export type Triple = [x: number, y: number, z: number];

/** A range of voxels along one axis. The end is excluded. */
export type Range = [start: number, end: number];

/** A segmented sample. A 2D one has a single layer in z, and its y points up. */
export interface PoreImage {
  dimension: 2 | 3;
  /** Voxels along x, y and z. */
  shape: Triple;
  /** 1 for pore and 0 for solid, at `x + nx * (y + ny * z)`. An index may exceed 32 bits. */
  pore: Uint8Array;
  /** If the sample does not fill the image, and what lies outside it is solid: a box that is all sample. */
  innerBox?: Range[];
}

export const voxelCount = ([nx, ny, nz]: Triple): number => nx * ny * nz;

/** The distance in memory between neighbours along each axis. */
export const stridesOf = ([nx, ny]: Triple): Triple => [1, nx, nx * ny];

export const wholeBox = (shape: Triple): Range[] => shape.map((size) => [0, size]);

export const sizesOfBox = (box: Range[]): Triple => box.map(([start, end]) => end - start) as Triple;

/** At most `count` indices, one from the middle of each of as many equal parts of a range. */
export function spreadOver([start, end]: Range, count: number): number[] {
  const length = Math.min(count, end - start);
  return Array.from({ length }, (_, part) => start + Math.floor(((part + 0.5) * (end - start)) / length));
}

function countPores(pore: Uint8Array, start: number, length: number, step: number): number {
  let count = 0;
  for (let voxel = start, end = start + length * step; voxel < end; voxel += step) count += pore[voxel];
  return count;
}

/** The porosity of each plane of a box across an axis. Each plane is judged by at most `mostLines` of its lines. */
export function porosityProfile(
  { shape, pore }: PoreImage,
  box: Range[],
  axis: number,
  mostLines = Infinity,
): Float64Array {
  const strides = stridesOf(shape);
  const [u, v] = [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];
  const lines = spreadOver(box[v], mostLines);
  const length = box[u][1] - box[u][0];
  const counts = new Float64Array(box[axis][1] - box[axis][0]);
  for (const line of lines) {
    const start = box[axis][0] * strides[axis] + box[u][0] * strides[u] + line * strides[v];
    for (let plane = 0; plane < counts.length; plane++)
      counts[plane] += countPores(pore, start + plane * strides[axis], length, strides[u]);
  }
  return counts.map((count) => count / (lines.length * length));
}

export function porosityIn(image: PoreImage, box: Range[]): number {
  return meanOf(porosityProfile(image, box, image.dimension - 1));
}

/** How many separate stretches of a phase each of some lines along `axis` crosses within a box. Specks do not count. */
export function chordCounts(
  { shape, pore }: PoreImage,
  box: Range[],
  axis: number,
  phase: number,
  lines = 16,
): number[] {
  const strides = stridesOf(shape);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const starts = spreadOver(box[u], lines).flatMap((i) =>
    spreadOver(box[v], lines).map((j) => i * strides[u] + j * strides[v]),
  );
  return starts.map((start) => {
    let chords = 0;
    let wasInside = false;
    for (let place = box[axis][0]; place + 1 < box[axis][1]; place++) {
      const voxel = start + place * strides[axis];
      if (pore[voxel] !== pore[voxel + strides[axis]]) continue;
      const isInside = pore[voxel] === phase;
      if (isInside && !wasInside) chords++;
      wasInside = isInside;
    }
    return chords;
  });
}
