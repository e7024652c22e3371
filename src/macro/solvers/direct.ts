import { DirectSolver } from '../../linalg/direct/solver.js';
import type { LinearSolver, Solver } from './solver.js';

/** Factors the whole coupled system. */
export const factoring: LinearSolver = ({ matrix, constraints }) => {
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
};

export const direct: Solver = { role: 'recommended', options: [], linearSolver: () => factoring };
