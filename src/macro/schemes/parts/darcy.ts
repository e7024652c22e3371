// Darcy's law, for the schemes that have a velocity in the bed or a flux on its edges.
import { overCells, overFacets, type Domain } from '../../../fem/domains.js';
import { load, plusTranspose, term, type Load, type Term, type WeakForm } from '../../../fem/forms.js';
import type { KnownValue } from '../../../fem/known.js';
import {
  along,
  div,
  normal,
  TANGENT,
  times,
  transformed,
  value,
  sharing,
  type Operator,
  type QuadraturePoint,
  type Coefficient,
} from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { stokesLoads, type StokesFields } from '../../../fem/stokes.js';
import type { Problem, OnMesh } from '../../problem.js';
import { openBed } from './boundary.js';
import { justInside } from '../../../mesh/mesh.js';
import { determinant, inverse, scaled, squareMatrix } from '../../../linalg/small-matrix.js';
import { caseError } from '../../case-error.js';

/** A tensor whose determinant is below this fraction of the product of its diagonal has no inverse. */
const SINGULAR = 1e-14;

/** μK⁻¹, row by row. It turns the bed's velocity into f − ∇p. */
export function resistance(problem: Problem, { permeability } = problem.bed): Coefficient[] {
  const { flowCase, beds } = problem;
  const entries = [...Array(flowCase.dimension ** 2).keys()];
  if (beds.length === 0) return entries.map(() => 0);
  function inverted(tensor: readonly number[]): number[] {
    const K = squareMatrix(tensor);
    const diagonal = K.reduce((product, row, k) => product * row[k], 1);
    if (determinant(K) > SINGULAR * diagonal) return scaled(inverse(K), flowCase.fluid.viscosity).flat();
    throw caseError(
      flowCase,
      'method.scheme',
      'it needs K⁻¹, and the bed is sealed in one direction. Take taylor-hood',
    );
  }
  if (permeability.constant) return inverted(permeability.constant);
  const tensorAt = sharing(({ x }) => inverted(permeability(x)));
  return entries.map((k) => (point) => tensorAt(point)[k]);
}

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

/** Darcy's law and the mass balance over the bed, with its force and source. */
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

// K/μ beside an edge, across which K may jump.

/** The point as each of its cells sees it. */
export function sidesOf(point: QuadraturePoint): QuadraturePoint[] {
  return point.sides?.map((side) => side.pointAt(point.index ?? 0)) ?? [point];
}

/** K/μ in the point's own cell, row by row. */
export function mobilityIn({ bed: { permeability }, flowCase }: Problem, { x, cell }: QuadraturePoint): number[] {
  const K = permeability.constant ?? permeability(justInside(cell, x));
  return K.map((entry) => entry / flowCase.fluid.viscosity);
}

/** The mean of the principal values of K/μ. */
export function meanMobility(problem: Problem, point: QuadraturePoint): number {
  const [a, , , d] = mobilityIn(problem, point);
  return (a + d) / 2;
}
