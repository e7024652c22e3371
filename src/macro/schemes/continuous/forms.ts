// The weak forms of the two regions and of their coupling. The test functions are w for the velocity and q for pressures.
import { acrossFacets, overCells } from '../../../fem/domains.js';
import { load, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import {
  along,
  grad,
  normal,
  otherSide,
  sharing,
  TANGENT,
  times,
  transformed,
  transposed,
  value,
  type Coefficient,
  type Operator,
} from '../../../fem/operators.js';
import { coefficientOf, stokesLoads, stokesTerms, type StokesFields } from '../../../fem/stokes.js';
import type { State } from '../../laws/fluxes.js';
import type { Problem } from '../../problem.js';
import { lawForm } from '../coupling.js';
import type { Setting, Upscaling } from './setting.js';

export function stokesForm(setting: Omit<Setting, 'head'>): WeakForm {
  const { flow, stress } = setting.problem;
  const fluid = overCells(setting.mesh, setting.cells.fluid);
  return {
    terms: stokesTerms(fluid, setting, flow.fluid.viscosity, stress),
    loads: stokesLoads(fluid, setting, flow.loads.fluid),
  };
}

/** −K/μ, row by row. It turns ∇p − f into the bed's velocity. */
export function negatedMobility({ permeability, flow }: Problem, upscaling?: Upscaling): Coefficient[] {
  const factor = -1 / flow.fluid.viscosity;
  if (permeability.constant && !upscaling) return permeability.constant.map((entry) => factor * entry);
  const tensorAt = sharing(({ x, cell }) => upscaling?.permeabilityIn(cell) ?? permeability(x));
  return Array.from({ length: flow.dimension ** 2 }, (_, k) => (point) => factor * tensorAt(point)[k]);
}

/** v_pm = −K (∇p − f)/μ and ∇·v_pm = s */
export function darcyForm({ problem, mesh, cells, head, upscaling }: Setting): WeakForm {
  const { force, source } = problem.flow.loads.bed;
  const bed = overCells(mesh, cells.bed);
  const mobility = negatedMobility(problem, upscaling);
  const flux = transformed(mobility, grad(head));
  return {
    terms: [upscaling ? term(bed, flux, grad(head)) : symmetric(term(bed, flux, grad(head), 1 / 2))], // −(K∇p, ∇q)/μ
    loads: [
      ...(force ? [load(bed, transformed(transposed(mobility), grad(head)), force.map(coefficientOf))] : []),
      ...(source ? [load(bed, times(-1, value(head)), [coefficientOf(source)])] : []),
    ],
  };
}

/** What a law sees of the fluid, which is the second side of the interface. */
export function fluidStates({ velocity, pressure }: StokesFields): Omit<Record<State, Operator>, `bed${string}`> {
  const v = otherSide(value(velocity));
  return {
    normalVelocity: along(v, normal(2)),
    slip: along(v, TANGENT),
    slipSlope: along(along(otherSide(grad(velocity)), TANGENT), TANGENT),
    fluidPressure: otherSide(value(pressure)),
  };
}

export function interfaceForm(setting: Setting): WeakForm {
  const { problem, mesh, head } = setting;
  const states = { ...fluidStates(setting), bedPressure: value(head), bedPressureSlope: along(grad(head), TANGENT) };
  return lawForm(setting.upscaling ?? problem, acrossFacets(mesh, setting.interface), states);
}
