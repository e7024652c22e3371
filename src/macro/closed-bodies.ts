// Beds may shut a body of fluid off from every open boundary, as a tight plug does to the chamber before it. The level of
// its pressure may then be 10¹⁷ times its viscous stress. So one pressure in each such body is pinned, and the levels are
// found afterwards from the bodies' mass balances.
import { denseAlgebra } from '../linalg/dense.js';
import { addMultiple, largest } from '../linalg/vector.js';
import type { ClosedBody, LinearSystem } from './schemes/parts/system.js';
import type { LinearSolver } from './solvers/solver.js';

/** A force below this fraction of those that cancel in it is rounding. */
const ROUNDING = 1e-11;

/** `pin` is a pressure that is pinned already, or −1. Its body is left as it is. */
export function withPinnedBodies(solver: LinearSolver, pin: number): LinearSolver {
  return (system) => {
    const bodies = (system.closedBodies ?? []).filter(({ inside }) => !inside.includes(pin));
    if (bodies.length === 0) return solver(system);
    const { matrix, constraints } = system;
    const pins = bodies.map(({ inside }) => inside[0]);
    for (const unknown of pins) constraints.fix(unknown, 0);
    const solve = solver(system);
    const imbalances = (values: Float64Array, load: Float64Array): number[] =>
      matrix.workspace.scope(() => {
        const residual = matrix.residual(values, load);
        return pins.map((unknown) => residual[unknown]);
      });

    // The flow when one body's level is 1, and all other levels and data are 0.
    const zeros = new Float64Array(matrix.size);
    const responses = bodies.map((body) => {
      const { raised, load } = raisedByOne(system, body);
      const values = solve(load, zeros).slice();
      const imbalance = imbalances(values, load);
      addMultiple(values, 1, raised);
      return { values, imbalance };
    });
    const { Matrix, LuDecomposition } = denseAlgebra();
    const factors = new LuDecomposition(new Matrix(responses.map(({ imbalance }) => imbalance)).transpose());
    return (load, given, tieValues) => {
      const values = solve(load, given, tieValues);
      const levels = factors.solve(Matrix.columnVector(imbalances(values, load))).getColumn(0);
      responses.forEach((response, k) => addMultiple(values, -levels[k], response.values));
      return values;
    };
  };
}

/** A pressure of 1 in a body and on the beds' side of its interface, and the load that it leaves: none on the fluid. */
function raisedByOne(
  { matrix, constraints }: LinearSystem,
  { inside, around, velocity }: ClosedBody,
): Record<'raised' | 'load', Float64Array> {
  const raised = new Float64Array(matrix.size);
  const loadOf = (): Float64Array => matrix.workspace.scope(() => matrix.residual(raised).slice());
  for (const unknown of inside) raised[unknown] = 1;
  const rounding = ROUNDING * largest(loadOf().subarray(velocity.start, velocity.end));
  for (const unknown of around) if (!constraints.fixed[unknown]) raised[unknown] = 1;
  const load = loadOf();
  for (let row = velocity.start; row < velocity.end; row++) if (Math.abs(load[row]) < rounding) load[row] = 0;
  return { raised, load };
}
