// What a solver of the linear systems is, and what it has to work with.
import type { Region } from '../../model/case.js';
import type { MethodTraits } from '../features.js';
import type { Problem } from '../problem.js';
import type { DiscreteFlow, Discretisation } from '../schemes/scheme.js';
import type { SchemeName } from '../schemes/schemes.js';
import type { LinearSystem } from '../schemes/parts/system.js';

/** Solves for a load, the values of the fixed unknowns, and those of the ties (zero by default). */
export type Solve = (load: Float64Array, given: Float64Array, tieValues?: readonly number[]) => Float64Array;

/** Prepares for a system's matrix and its constraints. */
export interface LinearSolver {
  (system: LinearSystem): Solve;
  /** The fraction of the fluxes that it may leave unbalanced, if that is more than rounding. */
  massError?: number;
}

export type ByRegion<Value> = Record<Region, Value>;

/** γf and γp: each is a pressure over a velocity. */
export type RobinParameters = ByRegion<number>;

/** What is made least, and the curve on which (γf, γp) is sought. */
export const ROBIN_RULES = ['max-line', 'max-hyperbola', 'mean-line', 'mean-hyperbola'] as const;
export type RobinRule = (typeof ROBIN_RULES)[number];

/** The keys of a case's `method` that only some solvers take. */
export interface SolverOptions {
  tolerance?: number;
  maxIterations?: number;
  robin?: RobinParameters;
  rule?: RobinRule;
  subdomains?: readonly number[];
  levels?: readonly number[];
  corrections?: boolean;
  coarse?: number;
}

export interface SolverSettings extends SolverOptions {
  resolution: number;
  /** The most cores to use. */
  threads?: number;
}

export interface SolverContext {
  problem: Problem;
  method: SolverSettings;
  discretisation: Discretisation;
  history: History;
  /** The driver calls these when the flow is solved, to release threads. */
  closers: (() => void)[];
  /** The solver that takes over if this one fails. There is none if the case names its solver, or if no other fits. */
  fallback?: LinearSolver;
}

/** A line of the table of solvers. */
export interface Solver extends MethodTraits {
  /** The schemes that it takes, the default first. Undefined for all. */
  schemes?: readonly SchemeName[];
  options: readonly (keyof SolverOptions)[];
  /** Set if it takes a matrix whose blocks are deferred. */
  defersBlocks?: boolean;
  /** `coarse` is the flow on the coarser grid of a multilevel solver. */
  linearSolver(context: SolverContext, coarse?: DiscreteFlow): LinearSolver;
  /** The steps of a solver that starts from the flow on a coarser grid. */
  multilevel?: {
    /** How the solve on that grid differs. Undefined if this grid is the coarsest. */
    coarser(method: SolverSettings): (SolverSettings & { solver?: 'direct' }) | undefined;
    /** The unknowns after one solve in each region, with the data on the interface taken from the coarse flow. */
    decoupled(context: SolverContext, coarse: DiscreteFlow): Float64Array;
  };
}

/** The traits of a solver that works on the regions apart. Each must feel the other, and the scheme gives a `Partition`. */
export const PARTITIONED = {
  role: 'reproduces a paper',
  schemes: ['taylor-hood', 'mini', 'mixed', 'msfem'],
  lacks: ['no-interface'],
  lacksLaws: ['oneWay'],
} as const;

/** The traits of a solver that also starts from coarser grids, and hands their flux from one region to the other. */
export const MULTILEVEL = {
  ...PARTITIONED,
  schemes: ['taylor-hood', 'mini', 'mixed'],
  lacks: ['no-interface', 'mesh'],
  lacksLaws: ['oneWay', 'fluxJump'],
} as const;

/** Whether the solver ends before it has reached the coupled solution. */
export const stopsShort = ({ corrections }: SolverOptions): boolean => corrections === false;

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
  /** Set once the context's `fallback` has taken over. */
  hasFallenBack = false;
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
