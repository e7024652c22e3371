// A multiscale basis (Hou and Wu, 1997). On a coarse triangle, the function of a vertex is λ + V·∇λ, where λ is its hat
// function and the corrector V is zero at the vertices. Tested with hat functions (Hou, Wu and Zhang, 2004), it gives
// the matrix of linear elements with the tensor K* = mean K (I + ∇V) (Biezemans, Le Bris, Legoll and Lozinski, 2023).
import type { Workspace } from '../../kernels/dense.js';
import {
  sharedArray,
  legsOf,
  nodesPerTriangle,
  fineCoordinate,
  placeOf,
  lineAlong,
  triangleNode,
  type FineTensors,
  type Layout,
} from './layout.js';
import { isPositive, LocalFlows, upscale } from './local-flows.js';
import { conformingCoordinates, permeameterCoordinates, Patch } from './local-problems.js';
import { stepAt } from '../../model/gridded.js';

/** A multiscale basis, with its tensors row by row. Triangle 2b + h is half h of block b. */
export interface Basis {
  layout: Layout;
  /** K* of each triangle. With oversampling it is not quite symmetric. */
  effective: Float64Array;
  /** V₁ and V₂ at each node of each triangle. */
  correctors: Float64Array;
  /** The symmetric tensor that stands for each block. */
  upscaled: Float64Array;
  /** 1 for each triangle that oversampling turns over. */
  folded: Float64Array;
}

/** The arrays of a basis, in the order in which they are stored. */
export const BASIS_ARRAYS = ['effective', 'upscaled', 'folded', 'correctors'] as const;

export function emptyBasis(layout: Layout): Basis {
  const blocks = layout.diagonals.length;
  return {
    layout,
    effective: sharedArray(8 * blocks),
    correctors: sharedArray(4 * blocks * nodesPerTriangle(layout.subdivisions)),
    upscaled: sharedArray(4 * blocks),
    folded: sharedArray(2 * blocks),
  };
}

export function buildBlock(workspace: Workspace, basis: Basis, tensors: FineTensors, block: number): void {
  const { layout } = basis;
  const { subdivisions, margin } = layout;
  const halvesWith = (reach: number): LocalFlows[] => {
    const patch = new Patch(layout, tensors, block, reach);
    const solve = reach > 0 ? permeameterCoordinates : conformingCoordinates;
    const coordinates = workspace.scope(() => solve(workspace, patch));
    return [0, 1].map(
      (half) => new LocalFlows(patch, coordinates, legsOf(layout.diagonals[block], half), subdivisions),
    );
  };
  const wide = margin > 0 ? halvesWith(margin) : undefined;
  let narrow: LocalFlows[] | undefined;
  const conforming = (): LocalFlows[] => (narrow ??= halvesWith(0));

  basis.upscaled.set(upscale(wide && isPositive(upscale(wide)) ? wide : conforming()), 4 * block);
  for (const half of [0, 1]) {
    const triangle = 2 * block + half;
    const flows = wide && !wide[half].isFlat ? wide[half] : conforming()[half];
    basis.folded[triangle] = Number(wide?.[half].isFolded ?? false);
    basis.effective.set(flows.effective, 4 * triangle);
    flows.writeCorrectors(basis.correctors.subarray(2 * triangle * nodesPerTriangle(subdivisions)));
  }
}

// Reading a basis at a point.

interface Corrector {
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
