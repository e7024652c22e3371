import { dot, total } from '../linalg/vector.js';
import { floatingRegion, isOneWay } from './checks.js';
import type { Problem } from './problem.js';
import type { LinearSystem } from './schemes/scheme.js';
import type { Solver } from './solvers/solver.js';

/** A residual below this share of the terms that make it up is rounding. */
const ROUNDING = 1e-13;

function addMultiple(values: Float64Array, factor: number, other: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] += factor * other[i];
}

/**
 * Solves a system. Where no boundary fixes the pressure, one value is pinned and its mass balance left out. What that
 * balance then lacks is spread evenly, so that it does not act as a point source, and the mean pressure is made zero.
 */
export function solveAtLevel(problem: Problem, system: LinearSystem, solver: Solver): Float64Array {
  const { matrix, load, constraints, unitPressure } = system;
  const { workspace, size } = matrix;
  const tieValues = constraints.ties.map(({ value }) => value);
  const region = floatingRegion(problem);
  if (!region) return solver(system)(load, constraints.given, tieValues);

  const weights = system.pressureWeights(region);
  const area = dot(weights, unitPressure);
  const pin = unitPressure.findIndex((unit, unknown) => unit * weights[unknown] > 0);
  constraints.fix(pin, 0);
  const solve = solver(system);
  const values = solve(load, constraints.given, tieValues);

  const residualOf = (x: Float64Array): Float64Array => {
    const residual = workspace.copy(Float64Array, load);
    matrix.subtractProduct(residual, workspace.copy(Float64Array, x));
    return residual;
  };
  const lack = residualOf(values)[pin];
  const inflows = residualOf(constraints.given).map((entry, unknown) => Math.abs(entry * unitPressure[unknown]));
  const zeros = new Float64Array(size);
  if (Math.abs(lack) > ROUNDING * total(inflows)) addMultiple(values, -lack / area, solve(weights, zeros));

  const raised = isOneWay(problem) ? solve(zeros, zeros.with(pin, 1)) : unitPressure;
  addMultiple(values, -dot(weights, values) / dot(weights, raised), raised);
  return values;
}
