// The coarse blocks of a bed, and the fine grid within them.

/** Coarse rectangles, each cut into two triangles, and into `subdivisions`² fine squares with the same diagonal. */
export interface Layout {
  /** The coarse lines along x and along y. */
  lines: number[][];
  periodic: boolean[];
  /** For each block, x fastest: 1 if its diagonal rises, −1 if it falls, and 0 if it is not in the bed. */
  diagonals: number[];
  /** For each column, whether the fluid lies above it. */
  covered: boolean[];
  subdivisions: number;
  /** The fine squares by which a local problem reaches beyond its block on each side. */
  margin: number;
}

/** K₁₁, K₁₂ and K₂₂ of each fine square of the whole grid, x fastest. They are zero outside the bed. */
export type FineTensors = Float64Array;

/** K at a point, row by row. */
export type Permeability = (point: number[]) => readonly number[];

export const blockCounts = ({ lines }: Layout): number[] => lines.map(({ length }) => length - 1);

export const fineCounts = (layout: Layout): number[] => blockCounts(layout).map((count) => count * layout.subdivisions);

/** The column and the row of a block. */
export function placeOf({ lines }: Layout, block: number): number[] {
  const columns = lines[0].length - 1;
  return [block % columns, Math.floor(block / columns)];
}

/** The coordinate that lies `steps` fine squares along an axis. */
export function fineCoordinate({ lines, subdivisions }: Layout, axis: number, steps: number): number {
  const block = Math.min(Math.floor(steps / subdivisions), lines[axis].length - 2);
  const [from, to] = [lines[axis][block], lines[axis][block + 1]];
  return from + (to - from) * (steps / subdivisions - block);
}

/** An array in shared memory, which threads read and write without a copy. */
export const sharedArray = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

/** Writes K at the middle of each fine square in one row of blocks. */
export function sampleRow(layout: Layout, permeability: Permeability, row: number, tensors: FineTensors): void {
  const { diagonals, subdivisions } = layout;
  const [columns] = blockCounts(layout);
  const xs = Array.from({ length: columns * subdivisions }, (_, i) => fineCoordinate(layout, 0, i + 0.5));
  for (let j = row * subdivisions; j < (row + 1) * subdivisions; j++) {
    const y = fineCoordinate(layout, 1, j + 0.5);
    for (let i = 0, at = 3 * xs.length * j; i < xs.length; i++, at += 3) {
      if (diagonals[columns * row + Math.floor(i / subdivisions)] === 0) continue;
      const K = permeability([xs[i], y]);
      tensors[at] = K[0];
      tensors[at + 1] = K[1];
      tensors[at + 2] = K[3];
    }
  }
}

// The two coarse triangles of a block. In each, node (i, j) lies i fine steps along x and j along y from the right angle.

/** The direction, along x and along y, in which a triangle's legs run from its right angle. */
export type Legs = readonly [number, number];

/** Half 0 holds the block's bottom side, and half 1 its top. */
export function legsOf(diagonal: number, half: number): Legs {
  const up = half === 0 ? 1 : -1;
  return [-diagonal * up, up];
}

/** The line of a block, out of 0 … `subdivisions`, that lies `steps` along a leg. */
export const lineAlong = (leg: number, steps: number, subdivisions: number): number =>
  leg > 0 ? steps : subdivisions - steps;

export const nodesPerTriangle = (subdivisions: number): number => ((subdivisions + 1) * (subdivisions + 2)) / 2;

export const triangleNode = (i: number, j: number, subdivisions: number): number =>
  i + j * (subdivisions + 1) - (j * (j - 1)) / 2;
