// What the schemes share that have a velocity in the bed.
import { overCells, overFacets, type Domain } from '../../../fem/domains.js';
import { load, plusTranspose, term, type Load, type Term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import { along, div, normal, TANGENT, times, transformed, value, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { stokesLoads, type StokesFields } from '../../../fem/stokes.js';
import type { Problem } from '../../problem.js';
import type { OnMesh } from '../scheme.js';
import { openBed } from './boundary.js';
import { resistance } from './resistance.js';

/** μK⁻¹v + ∇p = f and ∇·v = s */
export function darcyTerms(
  problem: Problem,
  bed: Domain,
  { velocity, pressure }: StokesFields,
  drag = transformed(resistance(problem), value(velocity)),
): Term[] {
  return [
    plusTranspose(term(bed, drag, value(velocity), 1 / 2)), // μ (K⁻¹v, w)
    plusTranspose(term(bed, value(pressure), div(velocity), -1)), //           −(p, ∇·w) − (q, ∇·v)
  ];
}

/** Those terms over the bed, with its force and source. */
export function darcyVelocityForm({ problem, mesh, cells }: OnMesh, fields: StokesFields): WeakForm {
  const bed = overCells(mesh, cells.bed);
  return { terms: darcyTerms(problem, bed, fields), loads: stokesLoads(bed, fields, problem.bed.loads) };
}

/** ∂p_pm/∂τ = τ·(f − μK⁻¹v), which is an order better than the pressure's own slope. */
export function darcySlope(problem: Problem, velocity: Field): { operator: Operator; known: KnownValue } {
  const { force } = problem.bed.loads;
  return {
    operator: times(-1, along(transformed(resistance(problem), value(velocity)), TANGENT)),
    known: ({ x, normal: n }) => (force ? force[0](x) * n[1] - force[1](x) * n[0] : 0),
  };
}

/** −⟨p, w·n⟩ on the bed's open boundary, for the given p or for a uniform `level`. */
export function openBedLoads(bed: OnMesh, velocity: Field, level?: number): Load[] {
  const inflow = times(-1, along(value(velocity), normal(2)));
  return openBed(bed).map(({ facets, pressureAt }) =>
    load(overFacets(bed.mesh, facets), inflow, [level ?? pressureAt]),
  );
}
