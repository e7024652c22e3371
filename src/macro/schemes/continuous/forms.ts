// Darcy's law in the bed's pressure alone, and its coupling to the fluid. The test function is q.
import { acrossFacets, overCells } from '../../../fem/domains.js';
import { load, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import {
  alongTangents,
  grad,
  sharing,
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
export function negatedMobility({ permeability, flowCase }: Problem, upscaling?: Upscaling): Coefficient[] {
  const factor = -1 / flowCase.fluid.viscosity;
  if (permeability.constant && !upscaling) return permeability.constant.map((entry) => factor * entry);
  const tensorAt = sharing(({ x, cell }) => upscaling?.permeabilityIn(cell) ?? permeability(x));
  return Array.from({ length: flowCase.dimension ** 2 }, (_, k) => (point) => factor * tensorAt(point)[k]);
}

/** v_pm = −K (∇p − f)/μ and ∇·v_pm = s */
export function darcyForm({ problem, mesh, cells, bedPressure, upscaling }: Setting): WeakForm {
  const { force, source } = problem.flowCase.loads.bed;
  const bed = overCells(mesh, cells.bed);
  const mobility = negatedMobility(problem, upscaling);
  const flux = transformed(mobility, grad(bedPressure));
  return {
    terms: [upscaling ? term(bed, flux, grad(bedPressure)) : plusTranspose(term(bed, flux, grad(bedPressure), 1 / 2))], // −(K∇p, ∇q)/μ
    loads: [
      ...(force ? [load(bed, transformed(transposed(mobility), grad(bedPressure)), force.map(coefficientOf))] : []),
      ...(source ? [load(bed, times(-1, value(bedPressure)), [coefficientOf(source)])] : []),
    ],
  };
}

export function interfaceForm(setting: Setting): WeakForm {
  const { problem, mesh, bedPressure } = setting;
  const states = {
    ...fluidStates(setting),
    bedPressure: value(bedPressure),
    bedPressureSlope: alongTangents(grad(bedPressure)),
  };
  return lawForm(setting.upscaling ?? problem, acrossFacets(mesh, setting.interface), states);
}
