import type { Region } from '../../model/case.js';
import type { SolvedFlow } from '../physics/solve.js';
import type { TakesPhysics } from '../physics/physics.js';
import type { Problem } from '../problem.js';
import type { Discretisation, LinearSystem } from '../schemes/scheme.js';
import type { Method } from '../solve.js';
import type { History } from './history.js';
import type { LAW_KINDS } from './laws.js';
import type { RobinParameters, RobinRule } from './robin-parameters.js';

/** Solves for a load, the values of the fixed unknowns, and those of the ties (zero by default). */
export type Solve = (load: Float64Array, given: Float64Array, tieValues?: readonly number[]) => Float64Array;

/** Prepares for a system's matrix and its constraints. */
export type Solver = (system: LinearSystem) => Solve;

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

/** What a solver has to work with. */
export interface Task {
  problem: Problem;
  method: Method;
  discretisation: Discretisation;
  history: History;
  /** The flow, with each linear system that it takes solved in this way. Inertia is iterated from `start`. */
  solveBy(solver: Solver, start?: Float64Array): SolvedFlow;
  /** The same case by another method, as part of the same history. */
  solveAgain(changes: Partial<Method>): SolvedFlow;
  /** For what must be released when the task is over. */
  closers: (() => void)[];
}

/** A line of the table of solvers. */
export interface SolverEntry extends TakesPhysics {
  /** What a solver asks that works on the regions apart. It needs both, and a scheme that has a `Partition`. */
  needs?: {
    /** The first is the default. Undefined for all. */
    schemes?: readonly Method['scheme'][];
    law: keyof typeof LAW_KINDS;
    /** Coarser meshes of the same domain. */
    boxes?: boolean;
  };
  options: readonly (keyof SolverOptions)[];
  solve(task: Task): SolvedFlow;
}

export type ByRegion<Value> = Record<Region, Value>;
