import type { TakesPhysics } from '../physics/table.js';
import type { LinearSystem } from '../schemes/scheme.js';

/** Solves for a load, the values of the fixed unknowns, and those of the ties (zero by default). */
export type Solve = (load: Float64Array, given: Float64Array, tieValues?: readonly number[]) => Float64Array;

/** Prepares for a system's matrix and its constraints. */
export type Solver = ((system: LinearSystem) => Solve) & TakesPhysics;
