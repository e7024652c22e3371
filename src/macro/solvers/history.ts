import type { SolverOptions } from './solver.js';

const DEFAULT_TOLERANCE = 1e-8;
const DEFAULT_ITERATIONS = 5000;
/** A residual that has grown by this factor will not come back. */
const DIVERGED = 1e6;

/** The iterations of a solve. */
export class History {
  /** After each iteration, the residual over the first one of its linear system. */
  readonly residuals: number[] = [];
  /** Why the iteration gave no solution. */
  failure?: string;
  readonly tolerance: number;
  private readonly limit: number;
  private reference?: number;
  private used = 0;

  constructor({ tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_ITERATIONS }: SolverOptions) {
    this.tolerance = tolerance;
    this.limit = maxIterations;
  }

  startSystem(): void {
    [this.reference, this.used] = [undefined, 0];
  }

  /** Runs an iteration until its residual has fallen by `reduction`, or it ends. Returns the factor by which it fell. */
  follow(norms: Iterable<number>, reduction: number): number {
    let [first, last] = [0, 0];
    for (const norm of norms) {
      last = norm;
      if (first === 0) {
        first = norm;
        if (first === 0) return 0;
        this.reference ??= first;
      } else {
        this.residuals.push(norm / (this.reference ?? first));
        this.used++;
      }
      if (norm <= reduction * first) break;
      if (!(norm < DIVERGED * first))
        this.failure = `diverges: the residual grew ${(norm / first).toExponential(0)} times in ${this.used} iterations`;
      else if (this.used >= this.limit) this.failure = `did not reach its tolerance in ${this.used} iterations`;
      if (this.failure) break;
    }
    return last / first;
  }
}
