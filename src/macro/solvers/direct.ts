import { directSolve } from '../../linalg/direct/constrained.js';
import type { LinearSolver, Solver } from './solver.js';

/** Factors the whole coupled system. */
export const factoring: LinearSolver = ({ matrix, constraints }) => directSolve(matrix.stored(), constraints);

export const direct: Solver = { role: 'recommended', options: [], linearSolver: () => factoring };
