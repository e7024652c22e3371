// Darcy's law in the bed's pressure alone, and its coupling to the fluid. The test function is q.
import { acrossFacets, overCells } from '../../../fem/domains.js';
import { load, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import {
  along,
  grad,
  sharing,
  TANGENT,
  times,
  transformed,
  transposed,
  value,
  type Coefficient,
} from '../../../fem/operators.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { Problem } from '../../problem.js';
import { fluidStates, lawForm } from '../parts/coupling.js';
import type { Setting, Upscaling } from './setting.js';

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

export function interfaceForm(setting: Setting): WeakForm {
  const { problem, mesh, head } = setting;
  const states = { ...fluidStates(setting), bedPressure: value(head), bedPressureSlope: along(grad(head), TANGENT) };
  return lawForm(setting.upscaling ?? problem, acrossFacets(mesh, setting.interface), states);
}
