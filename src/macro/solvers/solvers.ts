import { direct } from './direct.js';
import { interfaceCg } from './interface-cg.js';
import { minres } from './minres.js';
import { multigrid } from './multigrid/solver.js';
import { nested } from './nested.js';
import { neumannNeumann } from './neumann-neumann.js';
import { optimizedRobin, robinRobin } from './robin.js';
import type { Solver } from './solver.js';
import { twoGrid } from './two-grid.js';

export const SOLVERS = {
  direct,
  multigrid,
  'robin-robin': robinRobin,
  'optimized-robin': optimizedRobin,
  'neumann-neumann': neumannNeumann,
  'interface-cg': interfaceCg,
  minres,
  nested,
  'two-grid': twoGrid,
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof SOLVERS;
