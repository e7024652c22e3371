// Reading a basis at a point.
import { stepAt } from '../../model/gridded.js';
import type { Basis } from './basis.js';
import { fineCoordinate, placeOf, legsOf, lineAlong, nodesPerTriangle, triangleNode, type Layout } from './layout.js';

export interface Corrector {
  value: number[];
  /** Entry (i, k) is ∂Vₖ/∂xᵢ. */
  gradient: number[];
  /** The middle of the fine square, where its K was taken. */
  middle: number[];
}

/** The coarse triangle around a point that lies on none of its sides. */
export function triangleAround({ lines, diagonals }: Layout, point: readonly number[]): number {
  const place = lines.map((along, axis) => stepAt(along, point[axis]));
  const [x, y] = place.map((k, axis) => (point[axis] - lines[axis][k]) / (lines[axis][k + 1] - lines[axis][k]));
  const block = place[0] + (lines[0].length - 1) * place[1];
  return 2 * block + Number(y > (diagonals[block] > 0 ? x : 1 - x));
}

/** A triangle's right angle, and its fine steps from there along x and y, with their signs. */
export function frameOf(layout: Layout, triangle: number): { corner: number[]; steps: number[] } {
  const { subdivisions, diagonals } = layout;
  const legs = legsOf(diagonals[triangle >> 1], triangle & 1);
  const [corner, end] = [0, subdivisions].map((steps) =>
    placeOf(layout, triangle >> 1).map((place, axis) =>
      fineCoordinate(layout, axis, place * subdivisions + lineAlong(legs[axis], steps, subdivisions)),
    ),
  );
  return { corner, steps: end.map((coordinate, axis) => (coordinate - corner[axis]) / subdivisions) };
}

/** Returns V as a function of the points of one coarse triangle. */
export function correctorOn({ layout, correctors }: Basis, triangle: number): (point: ArrayLike<number>) => Corrector {
  const size = layout.subdivisions;
  const { corner, steps } = frameOf(layout, triangle);
  const first = triangle * nodesPerTriangle(size);
  const at = (i: number, j: number, k: number): number => correctors[2 * (first + triangleNode(i, j, size)) + k];
  return (point) => {
    const [s, t] = [(point[0] - corner[0]) / steps[0], (point[1] - corner[1]) / steps[1]];
    const i = Math.max(0, Math.min(Math.floor(s), size - 1));
    const j = Math.max(0, Math.min(Math.floor(t), size - 1 - i));
    // The fine triangle's own right angle is (i, j), or the opposite corner of its square.
    const far = Number(s - i + t - j > 1 && i + j < size - 1);
    const [value, gradient] = [
      [0, 0],
      [0, 0, 0, 0],
    ];
    for (let k = 0; k < 2; k++) {
      const byS = at(i + 1, j + far, k) - at(i, j + far, k);
      const byT = at(i + far, j + 1, k) - at(i + far, j, k);
      value[k] = at(i + far, j + far, k) + byS * (s - i - far) + byT * (t - j - far);
      gradient[k] = byS / steps[0];
      gradient[k + 2] = byT / steps[1];
    }
    return { value, gradient, middle: [corner[0] + (i + 0.5) * steps[0], corner[1] + (j + 0.5) * steps[1]] };
  };
}
