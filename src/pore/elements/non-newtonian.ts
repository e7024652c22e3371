import { assemble } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import type { State } from '../../fem/nonlinear/material.js';
import { iterateNewton, linearised, unsettledText } from '../../fem/nonlinear/newton.js';
import { shearingFluid } from '../../fem/nonlinear/viscous.js';
import { pressureTerm } from '../../fem/stokes.js';
import { viscosityLaw, type NonNewtonian } from '../../model/rheology.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import type { ElementFlow, System } from './stokes.js';

const GOAL = { tolerance: 1e-7, maxSteps: 100 };

/** The flow of a fluid whose viscosity follows the shear rate, with the loads and the constraints of a Newtonian system. */
export function solveNonNewtonian(
  system: System,
  fluid: NonNewtonian,
  start: Float64Array,
): Pick<ElementFlow, 'values' | 'failure'> {
  const { space, velocity, load, constraints } = system;
  const { workspace } = system.matrix;
  const pores = overCells(velocity.mesh);
  const linear = { matrix: assemble(workspace, space, [pressureTerm(pores, system)]), load };
  const materials = [shearingFluid(workspace, pores, velocity, viscosityLaw(fluid))];
  const solve = (states: State[]): Float64Array =>
    workspace.scope(() => {
      const step = linearised(linear, materials, states);
      return new DirectSolver(step.matrix, constraints.fixed).solve(step.load, constraints.given).values;
    });
  const { values, record } = iterateNewton(materials, start, solve, GOAL);
  return { values, failure: record.converged ? undefined : unsettledText(record) };
}
