// Stokes flow in a continuous velocity and a pressure, with the boundary kinds of a case.
import type { Condition, Field as Data, Fluid, Loads } from '../model/case.js';
import { givenVelocity, isOpen } from '../model/conditions.js';
import { tangentsOf, type Facet, type Mesh } from '../mesh/mesh.js';
import { overFacets, type Domain } from './domains.js';
import { polynomials } from './elements.js';
import { load, plusTranspose, term, type Load, type Term } from './forms.js';
import {
  along,
  div,
  grad,
  hoopStrain,
  normal,
  product,
  strain,
  times,
  transposed,
  value,
  type Coefficient,
  type QuadraturePoint,
  type Operator,
} from './operators.js';
import { createSpace, type Field, type Space } from './space.js';
import type { DirichletCondition } from './dirichlet.js';
import type { PrescribedComponent } from './prescribed.js';

export interface StokesFields {
  velocity: Field;
  pressure: Field;
}

/** Taylor–Hood elements whose velocity has this degree. */
export function stokesSpace(mesh: Mesh, degree: number, shapeDegree = degree): Space {
  return createSpace(mesh, [
    { element: { ...polynomials(mesh.dimension, degree), shapeDegree }, components: mesh.dimension },
    { element: polynomials(mesh.dimension, degree - 1) },
  ]);
}

/** Equal cells share their integrals only where coefficients are plain numbers. */
export function coefficientOf(data: Data): Coefficient {
  return data.constant ?? (({ x }) => data(x));
}

/** ∫ data · test, for a scalar or a vector that a case may leave out. Then there is no load. */
export function dataLoads(domain: Domain, test: Operator, data: Data | Data[] | undefined): Load[] {
  return data ? [load(domain, test, [data].flat().map(coefficientOf))] : [];
}

/** −(p, ∇·w) − (q, ∇·v) */
export function pressureTerm(fluid: Domain, { velocity, pressure }: StokesFields): Term {
  return plusTranspose(term(fluid, value(pressure), div(velocity), -1));
}

/** −∇·T = f and ∇·v = s. The test functions are w and q. */
export function stokesTerms(
  fluid: Domain,
  { velocity, pressure }: StokesFields,
  viscosity = 1,
  stress: Fluid['stress'] = 'gradient',
): Term[] {
  const [inPlane, factor] = stress === 'gradient' ? [grad(velocity), 1] : [strain(velocity), 2];
  const rate = [...inPlane, ...hoopStrain(velocity)];
  return [
    term(fluid, rate, rate, factor * viscosity), // μ (∇v, ∇w) or 2μ (Dv, Dw)
    pressureTerm(fluid, { velocity, pressure }),
  ];
}

/**
 * μ ⟨∇vᵀn − (∇·v) n, w⟩, which frees a curved slip wall of shear under the gradient stress. It holds only derivatives along
 * the wall, and is symmetric. On an arc of curvature κ it is −μκ ⟨v, w⟩; in this form it holds on a polygon that follows
 * the arc too.
 */
export function shearFreeTerms(wall: Domain, velocity: Field, viscosity: Coefficient): Term[] {
  const [n, w] = [normal(velocity.mesh.dimension), value(velocity)];
  return [
    plusTranspose(term(wall, along(transposed(grad(velocity)), n), w, product(1 / 2, viscosity))),
    plusTranspose(term(wall, div(velocity), along(w, n), product(-1 / 2, viscosity))),
  ];
}

/** (f, w) − (s, q) */
export function stokesLoads(fluid: Domain, { velocity, pressure }: StokesFields, { force, source }: Loads): Load[] {
  return [...dataLoads(fluid, value(velocity), force), ...dataLoads(fluid, times(-1, value(pressure)), source)];
}

const wholeVelocity = (velocity: readonly number[]): PrescribedComponent[] =>
  velocity.map((value, axis) => ({ direction: velocity.map((_, other) => Number(other === axis)), value }));

function prescribedVelocity(condition: Condition, { x, normal }: QuadraturePoint): PrescribedComponent[] {
  if (condition.kind === 'slip') return [{ direction: normal, value: 0 }];
  if (condition.kind === 'pressure') return tangentsOf(normal).map((direction) => ({ direction, value: 0 }));
  return wholeVelocity(givenVelocity(condition, x, normal));
}

export interface Stretch {
  condition: Condition;
  facets: readonly Facet[];
}

/** What is given of the velocity. At a corner a wall has its way. */
export function velocityConditions(walls: readonly Facet[], stretches: readonly Stretch[]): DirichletCondition[] {
  const given = stretches.filter(({ condition }) => condition.kind !== 'traction');
  return [
    { facets: walls, prescribedAt: ({ x }) => wholeVelocity(x.map(() => 0)) },
    ...given.map(({ condition, facets }): DirichletCondition => ({
      facets,
      prescribedAt: (at) => prescribedVelocity(condition, at),
    })),
  ];
}

/** ⟨Tn, w⟩ on the open boundaries. `w` is the velocity there, if that is not the field's own. */
export function tractionLoads(velocity: Field, stretches: readonly Stretch[], w = value(velocity)): Load[] {
  const { mesh } = velocity;
  return stretches.flatMap(({ condition, facets }) => {
    const side = overFacets(mesh, facets);
    if (!isOpen(condition)) return [];
    const traction = condition.kind === 'traction' ? condition.traction : undefined;
    const inflow = times(-1, along(w, normal(mesh.dimension)));
    return [...dataLoads(side, w, traction), ...dataLoads(side, inflow, condition.pressure)];
  });
}

/** The unknowns that are 1, while all others are 0, where a pressure is 1 on these cells: those of the vertices. */
export function constantOn(pressure: Field, cells: readonly number[]): Set<number> {
  const vertices = [...Array(pressure.mesh.dimension + 1).keys()];
  return new Set(cells.flatMap((cell) => vertices.map((vertex) => pressure.unknown(cell, vertex))));
}
