import { ComputationError } from '../../base/errors.js';
import type { BlockMatrix } from '../block-matrix.js';
import { factorFronts, type Front } from './multifrontal.js';
import { equilibrate } from './scaling.js';

const MAX_STEPS = 12;
/** A correction this small, relative to the solution, ends the refinement. */
const SETTLED = 1e-10;
/** The largest residual, relative to the first, with which a solution is handed out. */
const RESIDUAL_LIMIT = 1e-6;

export interface Solution {
  values: Float64Array;
  /** The last correction of iterative refinement: about the most that rounding has left in `values`. */
  uncertainty: Float64Array;
}

/**
 * Factors a matrix once, and solves with it many times. An unknown that the equations leave free, such as the level
 * of an enclosed pressure, gets an arbitrary value.
 */
export class DirectSolver {
  private readonly scales: Float64Array;
  private readonly fronts: Front[];
  private readonly local: Float64Array;

  /** `fixed` is 1 for each unknown whose value is given; its equation is left out. */
  constructor(
    private readonly matrix: BlockMatrix,
    fixed: Uint8Array,
  ) {
    const scaling = equilibrate(matrix, fixed);
    this.scales = scaling.scales;
    this.fronts = factorFronts(matrix, fixed, scaling);
    const largestFront = this.fronts.reduce((largest, front) => Math.max(largest, front.size), 0);
    this.local = matrix.workspace.scratch(Float64Array, largestFront);
  }

  /** Solves A x = load, with the fixed unknowns as in `given` (zero by default). Throws if a residual remains. */
  solve(load: Float64Array, given?: Float64Array): Solution {
    const { workspace, size } = this.matrix;
    return workspace.scope(() => {
      const x = given ? workspace.copy(Float64Array, given) : workspace.zeros(Float64Array, size);
      const step = workspace.copy(Float64Array, load);
      if (given) this.matrix.subtractProduct(step, x);
      const firstResidual = step.slice();
      const firstNorm = this.scaleResidual(step);

      let norm = firstNorm;
      let firstChange = 0;
      let lastChange = Infinity;
      for (let count = 1; ; count++) {
        this.substitute(step);
        const change = this.correct(x, step, firstResidual);
        if (count === 1) firstChange = change;
        else if (change <= SETTLED * firstChange || change > lastChange / 2 || count === MAX_STEPS) break;
        lastChange = change;
        step.set(load);
        this.matrix.subtractProduct(step, x);
        norm = this.scaleResidual(step);
      }

      if (!(norm <= RESIDUAL_LIMIT * firstNorm)) {
        const residual = (norm / firstNorm).toExponential(1);
        throw new ComputationError(`The linear system is singular: a relative residual of ${residual} remains.`);
      }
      return { values: x.slice(), uncertainty: step.slice() };
    });
  }

  /** r ← S r. Returns its norm. */
  private scaleResidual(residual: Float64Array): number {
    const { scales } = this;
    let sum = 0;
    for (let i = 0; i < scales.length; i++) {
      residual[i] *= scales[i];
      sum += residual[i] * residual[i];
    }
    return Math.sqrt(sum);
  }

  /** step ← S step, and x += step. Returns the work of `load` on the step, in which a free level has no part. */
  private correct(x: Float64Array, step: Float64Array, load: Float64Array): number {
    const { scales } = this;
    let work = 0;
    for (let i = 0; i < scales.length; i++) {
      step[i] *= scales[i];
      x[i] += step[i];
      work += Math.abs(load[i] * step[i]);
    }
    return work;
  }

  /** x ← (S A S)⁻¹ x */
  private substitute(x: Float64Array): void {
    const { kernels } = this.matrix.workspace;
    const [vector, local] = [x.byteOffset, this.local.byteOffset];
    for (const { lower, size, pivots, unknowns, equations } of this.fronts) {
      kernels.solveForward(vector, lower, size, pivots, unknowns, equations, local);
    }
    for (let i = this.fronts.length - 1; i >= 0; i--) {
      const { lower, upper, size, pivots, unknowns } = this.fronts[i];
      kernels.solveBackward(vector, lower, upper, size, pivots, unknowns, local);
    }
  }
}
