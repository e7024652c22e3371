// The level of an enclosed fluid's pressure is free, or is held only through the bed. There it may be 10¹² times the
// viscous stress, and would drown the flow in rounding. So one pressure is pinned and its mass balance left out, and
// the level is found afterwards.
import { addMultiple, dot, total, largest } from '../linalg/vector.js';
import { isBrinkman } from '../model/case.js';
import { floatingRegion, hasOpening, isOneWay } from './openings.js';
import type { Problem } from './problem.js';
import type { LinearSolver } from './solvers/solver.js';
import type { LinearSystem, ClosedBody } from './schemes/parts/system.js';
import { denseAlgebra } from '../linalg/dense.js';

/** A residual below this fraction of the terms that make it up is rounding. */
const ROUNDING = 1e-13;

// Beds may shut a body of fluid off from every open boundary, as a tight plug does to the chamber before it. The level of
// its pressure may then be 10¹⁷ times its viscous stress. So one pressure in each such body is pinned, and the levels are
// found afterwards from the bodies' mass balances.

/** A force below this fraction of those that cancel in it is rounding. */
const FORCE_ROUNDING = 1e-11;

/** `pin` is a pressure that is pinned already, or −1. Its body is left as it is. */
function withPinnedBodies(solver: LinearSolver, pin: number): LinearSolver {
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
      // A solver that has failed gives no response, and reports that itself.
      if (factors.isSingular()) return values;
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
  const rounding = FORCE_ROUNDING * largest(loadOf().subarray(velocity.start, velocity.end));
  for (const unknown of around) if (!constraints.fixed[unknown]) raised[unknown] = 1;
  const load = loadOf();
  for (let row = velocity.start; row < velocity.end; row++) if (Math.abs(load[row]) < rounding) load[row] = 0;
  return { raised, load };
}

/**
 * Prepares for a system, whatever fixes its pressure. The function that it returns solves that system, or one that
 * differs only in its load and in the values of its constraints.
 */
export function prepareAtLevel(
  problem: Problem,
  first: LinearSystem,
  solver: LinearSolver,
): (system: LinearSystem) => Float64Array {
  const { constraints, unitPressure } = first;
  const floating = floatingRegion(problem);
  // A Brinkman bed's boundary holds no pressure that could be lowered.
  const isEnclosed =
    problem.coarseMesh.cells.fluid.length > 0 && !hasOpening(problem, 'fluid') && !problem.beds.some(isBrinkman);
  const weights = floating || isEnclosed ? first.pressureWeights(floating ?? 'fluid') : undefined;
  const pin = weights ? unitPressure.findIndex((unit, unknown) => unit * weights[unknown] > 0) : -1;
  if (weights) constraints.fix(pin, 0);
  const solve = withPinnedBodies(solver, pin)(first);
  const pinned = ({ load, constraints: { given, ties } }: LinearSystem): Float64Array =>
    solve(
      load,
      given,
      ties.map(({ value }) => value),
    );
  if (!weights) return pinned;
  const zeros = new Float64Array(weights.length);

  if (!floating) {
    // Raising the fluid's pressure is lowering that on the bed's boundary, and then raising all.
    const { levelLoad = zeros } = first;
    const lowered = unitPressure.map((unit, unknown) => (constraints.fixed[unknown] && unknown !== pin ? -unit : 0));
    const drained = solve(levelLoad, lowered).slice();
    const drain = first.matrix.residual(drained, levelLoad)[pin];
    addMultiple(drained, 1, unitPressure);
    return (system) => {
      const values = pinned(system);
      addMultiple(values, -system.matrix.residual(values, system.load)[pin] / drain, drained);
      return values;
    };
  }

  return (system) => {
    const values = pinned(system);
    const lack = unitPressure[pin] * system.matrix.residual(values, system.load)[pin];
    // What the balance lacks is spread evenly, so that it does not act as a point source. The mean pressure is zero.
    const unmet = system.matrix.residual(system.constraints.given, system.load);
    if (
      Math.abs(lack) >
      (solver.massError ?? ROUNDING) * total(unmet.map((entry, k) => Math.abs(entry * unitPressure[k])))
    )
      addMultiple(values, -lack / dot(weights, unitPressure), solve(weights, zeros));
    const risesInPart = isOneWay(problem) || problem.beds.some(({ matrix }) => matrix?.shapeFactor === 0);
    const raised = risesInPart ? solve(zeros, zeros.with(pin, 1)) : unitPressure;
    addMultiple(values, -dot(weights, values) / dot(weights, raised), raised);
    return values;
  };
}

export function solveAtLevel(problem: Problem, system: LinearSystem, solver: LinearSolver): Float64Array {
  return prepareAtLevel(problem, system, solver)(system);
}
