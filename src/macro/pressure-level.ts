// The level of an enclosed fluid's pressure is free, or is held only through the bed. There it may be 10¹² times the
// viscous stress, and would drown the flow in rounding. So one pressure is pinned and its mass balance left out, and
// the level is found afterwards.
import { dot, total } from '../linalg/vector.js';
import { floatingRegion, hasOpening, isOneWay } from './checks.js';
import type { Problem } from './problem.js';
import type { LinearSystem } from './schemes/scheme.js';
import type { Solver } from './solvers/solver.js';

/** A residual below this share of the terms that make it up is rounding. */
const ROUNDING = 1e-13;

function addMultiple(values: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] += factor * other[i];
}

function residualOf({ matrix }: LinearSystem, load: Float64Array, values: Float64Array): Float64Array {
  const residual = matrix.workspace.copy(Float64Array, load);
  matrix.subtractProduct(residual, matrix.workspace.copy(Float64Array, values));
  return residual;
}

/** Solves a system, whatever fixes its pressure. */
export function solveAtLevel(problem: Problem, system: LinearSystem, solver: Solver): Float64Array {
  const { load, constraints, unitPressure } = system;
  const tieValues = constraints.ties.map(({ value }) => value);
  const floating = floatingRegion(problem);
  const isEnclosed = problem.outline.cells.fluid.length > 0 && !hasOpening(problem, 'fluid');
  if (!floating && !isEnclosed) return solver(system)(load, constraints.given, tieValues);

  const weights = system.pressureWeights(floating ?? 'fluid');
  const pin = unitPressure.findIndex((unit, unknown) => unit * weights[unknown] > 0);
  constraints.fix(pin, 0);
  const solve = solver(system);
  const values = solve(load, constraints.given, tieValues);
  const lack = residualOf(system, load, values)[pin];
  const zeros = new Float64Array(load.length);

  if (!floating) {
    // Raising the fluid's pressure is lowering that on the bed's boundary, and then raising all.
    const lowered = unitPressure.map((unit, unknown) => (constraints.fixed[unknown] && unknown !== pin ? -unit : 0));
    const drained = solve(zeros, lowered);
    const level = -lack / residualOf(system, zeros, drained)[pin];
    addMultiple(drained, 1, unitPressure);
    addMultiple(values, level, drained);
    return values;
  }

  // What the balance lacks is spread evenly, so that it does not act as a point source. The mean pressure is zero.
  const inflows = residualOf(system, load, constraints.given).map((entry, k) => Math.abs(entry * unitPressure[k]));
  if (Math.abs(lack) > ROUNDING * total(inflows))
    addMultiple(values, -lack / dot(weights, unitPressure), solve(weights, zeros));
  const raised = isOneWay(problem) ? solve(zeros, zeros.with(pin, 1)) : unitPressure;
  addMultiple(values, -dot(weights, values) / dot(weights, raised), raised);
  return values;
}
