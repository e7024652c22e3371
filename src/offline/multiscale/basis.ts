// A multiscale basis (Hou and Wu, 1997). On a coarse triangle, the function of a vertex is λ + V·∇λ, where λ is its hat
// function and the corrector V is zero at the vertices. Tested with hat functions (Hou, Wu and Zhang, 2004), it gives
// the matrix of linear elements with the tensor K* = mean K (I + ∇V) (Biezemans, Le Bris, Legoll and Lozinski, 2023).
import type { Workspace } from '../../kernels/dense.js';
import { sharedArray, legsOf, nodesPerTriangle, type FineTensors, type Layout } from './layout.js';
import { isPositive, LocalFlows, upscale } from './local-flows.js';
import { conformingCoordinates, permeameterCoordinates } from './local-problems.js';
import { Patch } from './patch.js';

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
