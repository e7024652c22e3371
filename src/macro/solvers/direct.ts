import type { BlockMatrix } from '../../linalg/block-matrix.js';
import type { Constraints } from '../../linalg/constraints.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import type { LinearSolver, Solver } from './solver.js';

/** Factors a matrix under its constraints. */
export function directSolve(matrix: BlockMatrix, constraints: Constraints): ReturnType<LinearSolver> {
  const bordered = constraints.border(matrix);
  function padded<Vector extends Float64Array | Uint8Array>(vector: Vector, room: Vector): Vector {
    room.set(vector);
    return room;
  }
  const solver = new DirectSolver(bordered, padded(constraints.fixed, new Uint8Array(bordered.size)));
  return (load, given, tieValues = []) => {
    const [fullLoad, fullGiven] = [load, given].map((vector) => padded(vector, new Float64Array(bordered.size)));
    fullLoad.set(tieValues, matrix.size);
    return solver.solve(fullLoad, fullGiven).values.subarray(0, matrix.size);
  };
}

/** Factors the whole coupled system. */
export const factoring: LinearSolver = ({ matrix, constraints }) => directSolve(matrix.stored(), constraints);

export const direct: Solver = { role: 'recommended', options: [], linearSolver: () => factoring };
