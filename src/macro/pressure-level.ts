// The level of an enclosed fluid's pressure is free, or is held only through the bed. There it may be 10¹² times the
// viscous stress, and would drown the flow in rounding. So one pressure is pinned and its mass balance left out, and
// the level is found afterwards.
import { addMultiple, dot, total } from '../linalg/vector.js';
import { isBrinkman } from '../model/case.js';
import { withPinnedBodies } from './closed-bodies.js';
import { floatingRegion, hasOpening, isOneWay } from './openings.js';
import type { Problem } from './problem.js';
import type { LinearSolver } from './solvers/solver.js';
import type { LinearSystem } from './schemes/parts/system.js';

/** A residual below this fraction of the terms that make it up is rounding. */
const ROUNDING = 1e-13;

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
    if (Math.abs(lack) > ROUNDING * total(unmet.map((entry, k) => Math.abs(entry * unitPressure[k]))))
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
