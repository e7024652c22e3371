// What the schemes share that have a velocity in the bed.
import { overFacets, type Domain } from '../../fem/domains.js';
import { load, symmetric, term, type Load, type Term } from '../../fem/forms.js';
import type { KnownValue } from '../../fem/known.js';
import { along, div, normal, TANGENT, times, transformed, value, type Operator } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import type { StokesFields } from '../../fem/stokes.js';
import { givenPressure, givenVelocity, isOpen } from '../../geometry/case/conditions.js';
import { dot } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import type { CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';
import { resistance } from './resistance.js';

type Bed = CoupledMesh & { problem: Problem };

/** μK⁻¹v + ∇p = f and ∇·v = s */
export function darcyTerms(
  problem: Problem,
  bed: Domain,
  { velocity, pressure }: StokesFields,
  drag = transformed(resistance(problem), value(velocity)),
): Term[] {
  return [
    symmetric(term(bed, drag, value(velocity), 1 / 2)), // μ (K⁻¹v, w)
    symmetric(term(bed, value(pressure), div(velocity), -1)), //           −(p, ∇·w) − (q, ∇·v)
  ];
}

/** ∂p_pm/∂τ = τ·(f − μK⁻¹v), which is an order better than the pressure's own slope. */
export function darcySlope(problem: Problem, velocity: Field): { operator: Operator; known: KnownValue } {
  const { force } = problem.flow.loads.bed;
  return {
    operator: times(-1, along(transformed(resistance(problem), value(velocity)), TANGENT)),
    known: ({ x, normal: n }) => (force ? force[0](x) * n[1] - force[1](x) * n[0] : 0),
  };
}

/** The bed's boundary where v·n is given, walls included. */
export function closedBed({
  problem,
  pieces,
  walls,
}: Bed): { piece?: number; facets: Facet[]; outflowAt: KnownValue }[] {
  const given = problem.flow.boundary.flatMap(({ condition }, k) => {
    const outflowAt: KnownValue = ({ x, normal: n }) => dot(givenVelocity(condition, x, n), n);
    return isOpen(condition) ? [] : { piece: k, facets: pieces[k].bed, outflowAt };
  });
  return [{ facets: walls.bed, outflowAt: () => 0 }, ...given];
}

/** The bed's boundary where the pressure is given. */
export function openBed({ problem, pieces }: Bed): { piece: number; facets: Facet[]; pressureAt: KnownValue }[] {
  return problem.flow.boundary.flatMap(({ condition }, piece) => {
    if (!isOpen(condition)) return [];
    const pressureAt: KnownValue = ({ x, normal: n }) => givenPressure(condition, x, n);
    return { piece, facets: pieces[piece].bed, pressureAt };
  });
}

/** −⟨p, w·n⟩ there, for the given p or for a uniform `level`. */
export function openBedLoads(bed: Bed, velocity: Field, level?: number): Load[] {
  const inflow = times(-1, along(value(velocity), normal(2)));
  return openBed(bed).map(({ facets, pressureAt }) =>
    load(overFacets(bed.mesh, facets), inflow, [level ?? pressureAt]),
  );
}
