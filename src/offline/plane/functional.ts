import type { Space } from '../../fem/space.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';

/**
 * A coefficient that is the work of one flow's load on another flow. If the two flows are off by e and e′, the
 * coefficient is off by `factor` × eᵀA e′, which is a sum over the cells.
 */
export interface Functional {
  value: number;
  /** What the linear solver may have left in the value. */
  rounding: number;
  /** The two flows, by their places in `flows`. */
  pair: [number, number];
  factor: number;
}

/** The solutions of one problem on one mesh, and the coefficients that they give. */
export interface Flows<Name extends string> {
  space: Space;
  /** Valid only while the workspace holds it. */
  matrix: BlockMatrix;
  flows: Float64Array[];
  functionals: Record<Name, Functional>;
}
