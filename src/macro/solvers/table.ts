import { direct } from './direct.js';
import type { Solver } from './solver.js';

export const SOLVERS = {
  direct,
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof SOLVERS;
