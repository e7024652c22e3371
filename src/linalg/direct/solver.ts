import { ComputationError } from '../../base/errors.js';
import type { BlockMatrix } from '../block-matrix.js';
import { invert, type Inverse } from './inverse.js';
import { equilibrate } from './scaling.js';
import type { Repeat } from './substructure.js';

const MAX_STEPS = 12;
/** Iterative refinement ends when the residual is this small, both in norm and in the work that it does. */
const SETTLED = 1e-14;
/** The largest residual, relative to the first, with which a solution is handed out. */
const RESIDUAL_LIMIT = 1e-6;

export interface Solution {
  values: Float64Array;
  /** load − A x on the free unknowns, in the workspace. If A y = g and A is symmetric, gᵀx is off by yᵀ residual. */
  residual: Float64Array;
}

/**
 * Factors a matrix once, and solves with it many times. An unknown that the equations leave free, such as the level
 * of an enclosed pressure, gets an arbitrary value.
 */
export class DirectSolver {
  private readonly scales: Float64Array;
  private readonly inverse: Inverse;

  /** `fixed` is 1 for each unknown whose value is given; its equation is left out. */
  constructor(
    private readonly matrix: BlockMatrix,
    fixed: Uint8Array,
    repeats: readonly Repeat[] = [],
  ) {
    const scaling = equilibrate(matrix, fixed);
    this.scales = scaling.scales;
    this.inverse = invert(matrix, scaling, repeats);
  }

  /** Solves A x = load, with the fixed unknowns as in `given` (zero by default). Throws if a residual remains. */
  solve(load: Float64Array, given?: Float64Array): Solution {
    const { workspace, size } = this.matrix;
    const { addMultiple, sumOfMagnitudes } = workspace.kernels;
    const residual = workspace.scratch(Float64Array, size);
    return workspace.scope(() => {
      const x = given ? workspace.copy(Float64Array, given) : workspace.zeros(Float64Array, size);
      const firstNorm = this.findResidual(residual, load, given && x);
      const firstResidual = workspace.copy(Float64Array, residual);

      // In narrow throats the flow is tiny beside the pressure, and only the work shows whether it is right.
      let defect = Infinity;
      let norm = firstNorm;
      for (let step = 0; step < MAX_STEPS && norm > 0; step++) {
        this.inverse(residual);
        addMultiple(x.byteOffset, 1, residual.byteOffset, size);
        norm = this.findResidual(residual, load, x);
        const [work, firstWork] = [residual, firstResidual].map((r) =>
          sumOfMagnitudes(x.byteOffset, r.byteOffset, size),
        );
        const lastDefect = defect;
        defect = Math.max(norm / firstNorm, work / (firstWork || 1));
        if (defect <= SETTLED || !(defect < lastDefect / 2)) break;
      }

      if (!(norm <= RESIDUAL_LIMIT * firstNorm || (given && norm <= this.roundingOf(given)))) {
        const remaining = (norm / firstNorm).toExponential(1);
        throw new ComputationError(`The linear system is singular: a relative residual of ${remaining} remains.`);
      }
      return { values: x.slice(), residual };
    });
  }

  /** The scaled residual that rounding leaves of the given values. If they all but solve the system, it is the first. */
  private roundingOf(given: Float64Array): number {
    const energy = this.matrix.diagonal().reduce((sum, entry, i) => sum + Math.abs(entry) * given[i] ** 2, 0);
    return SETTLED * Math.sqrt(energy);
  }

  /** Writes load − A x on the free unknowns, and returns its scaled norm. */
  private findResidual(residual: Float64Array, load: Float64Array, x?: Float64Array): number {
    const { scales } = this;
    residual.set(load);
    if (x) this.matrix.subtractProduct(residual, x);
    let sum = 0;
    for (let i = 0; i < scales.length; i++) {
      if (scales[i] === 0) residual[i] = 0;
      else sum += (scales[i] * residual[i]) ** 2;
    }
    return Math.sqrt(sum);
  }
}
