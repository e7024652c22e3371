import type { Triple } from '../../geometry/pore-image.js';

/** Direction 0 is at rest. Directions 2k − 1 and 2k are opposite, and the axes come first, as in the kernels. */
export interface Stencil {
  dimension: number;
  size: number;
  directions: Triple[];
  weights: number[];
}

function stencil(dimension: number, weightBySquare: number[], forward: Triple[]): Stencil {
  const directions: Triple[] = [[0, 0, 0], ...forward.flatMap((c) => [c, c.map((step) => 0 - step) as Triple])];
  const weights = directions.map(([x, y, z]) => weightBySquare[x * x + y * y + z * z]);
  return { dimension, size: directions.length, directions, weights };
}

// prettier-ignore
const D2Q9 = stencil(2, [4 / 9, 1 / 9, 1 / 36], [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0]]);
// prettier-ignore
const D3Q19 = stencil(3, [1 / 3, 1 / 18, 1 / 36], [
  [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1],
]);

export const stencilOf = (dimension: number): Stencil => (dimension === 2 ? D2Q9 : D3Q19);

/** The direction opposite to a moving one. */
export const opposite = (q: number): number => ((q - 1) ^ 1) + 1;

/** The direction that goes one step along an axis, forwards or backwards by the sign. */
export const alongAxis = (axis: number, sign: number): number => 2 * axis + (sign > 0 ? 1 : 2);

export function directionOf({ directions }: Stencil, c: readonly number[]): number {
  return directions.findIndex(([x, y, z]) => x === c[0] && y === c[1] && z === c[2]);
}
