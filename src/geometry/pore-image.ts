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

/** The porosity of each plane of a box across an axis. */
export function porosityProfile({ shape: [nx, ny], pore }: PoreImage, box: Range[], axis: number): Float64Array {
  const sizes = sizesOfBox(box);
  const counts = new Float64Array(sizes[axis]);
  for (let z = 0; z < sizes[2]; z++) {
    for (let y = 0; y < sizes[1]; y++) {
      const start = box[0][0] + nx * (box[1][0] + y + ny * (box[2][0] + z));
      if (axis === 0) {
        for (let x = 0; x < counts.length; x++) counts[x] += pore[start + x];
      } else {
        let pores = 0;
        for (let x = 0, width = sizes[0]; x < width; x++) pores += pore[start + x];
        counts[axis === 1 ? y : z] += pores;
      }
    }
  }
  const area = voxelCount(sizes) / sizes[axis];
  return counts.map((count) => count / area);
}

export function porosityIn(image: PoreImage, box: Range[]): number {
  const profile = porosityProfile(image, box, 2);
  return profile.reduce((sum, porosity) => sum + porosity, 0) / profile.length;
}

/** How many separate stretches of a phase each of some lines along `axis` crosses within a box. Specks do not count. */
export function chordCounts({ shape, pore }: PoreImage, box: Range[], axis: number, phase: number): number[] {
  const LINES = 16;
  const strides = stridesOf(shape);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const starts = spreadOver(box[u], LINES).flatMap((i) =>
    spreadOver(box[v], LINES).map((j) => i * strides[u] + j * strides[v]),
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
