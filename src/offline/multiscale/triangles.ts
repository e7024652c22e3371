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
