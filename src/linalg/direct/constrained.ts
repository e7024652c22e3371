import type { BlockMatrix } from '../block-matrix.js';
import type { Constraints } from '../constraints.js';
import { DirectSolver } from './solver.js';

/** Solves for a load, the values of the fixed unknowns, and those of the ties, which are zero by default. */
type ConstrainedSolve = (load: Float64Array, given: Float64Array, tieValues?: readonly number[]) => Float64Array;

/** Factors a matrix under its constraints. */
export function directSolve(matrix: BlockMatrix, constraints: Constraints): ConstrainedSolve {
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
