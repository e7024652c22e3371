// The weak forms of the hybrid schemes. The test functions are w and w̄ for velocities, and q and q̄ for pressures.
import { acrossFacets, aroundCells, overFacets } from '../../../fem/domains.js';
import { load, plusTranspose, term, joined, type Load, type Term, type WeakForm } from '../../../fem/forms.js';
import {
  along,
  normal,
  ofShape,
  product,
  sum,
  times,
  value,
  type Coefficient,
  type Operator,
} from '../../../fem/operators.js';
import { coefficientOf, stokesLoads, stokesTerms, tractionLoads } from '../../../fem/stokes.js';
import { cross, minus, type Point } from '../../../geometry/plane/point.js';
import { diameter, type Cell, type Facet } from '../../../mesh/mesh.js';
import { fluidStates, lawForm } from '../parts/coupling.js';
import { darcySlope, darcyTerms } from '../parts/darcy.js';
import { viscousRate } from '../parts/stokes.js';
import type { Continuum, HybridSetting } from './setting.js';
import { imposeDirichlet } from '../../../fem/dirichlet.js';
import { isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import { interfaceOf, REGIONS } from '../../meshes/coupled-mesh.js';
import {
  fluidConditions,
  givenOutflow,
  rockPressureConditions,
  piecesIn,
  bedPressureConditions,
  openFacets,
} from '../parts/boundary.js';

/** What a force's quadrature misses of a gradient drives a flow, which grows as the viscosity falls. */
const EXTRA_LOAD_DEGREE = 8;

/** The diameter; or, on a flat cell, twice the least height, which keeps the penalty strong enough. */
function sizeOf(cell: Cell): number {
  const [a, b, c] = cell.corners as readonly Point[];
  return Math.min(diameter(cell), (2 * Math.abs(cross(minus(b, a), minus(c, a)))) / diameter(cell));
}

/** ⟨p̄, w·n⟩ + ⟨q̄, u·n⟩ around each cell. The second makes u·n continuous. */
function fluxContinuity({ around, velocity, edgePressure }: Continuum): Term[] {
  return around.map((edges) => plusTranspose(term(edges, value(edgePressure), along(value(velocity), normal(2)))));
}

/** (f, w) − (s, q) */
export function volumeLoads({ degree }: HybridSetting, continuum: Continuum): Load[] {
  const finely = { ...continuum.inside, ruleDegree: 2 * degree + EXTRA_LOAD_DEGREE };
  return stokesLoads(finely, continuum, continuum.loads);
}

/** −∇·T = f and ∇·u = s, by symmetric interior penalties. S is the viscous part of T. */
function hybridStokesForm(setting: HybridSetting): WeakForm {
  const { problem, continua, degree, kind, edgeUnknowns } = setting;
  const { inside, velocity } = continua.fluid;
  const { viscosity } = problem.flowCase.fluid;
  const traction = kind.onAxes(along(viscousRate(problem, velocity), normal(2)));
  const difference = kind.difference(edgeUnknowns, velocity);
  const penalty = ofShape(({ cell }) => (kind.penalty(degree) * viscosity) / sizeOf(cell));
  const viscous = aroundCells(inside, kind.ruleDegree(degree)).flatMap((edges) => [
    plusTranspose(term(edges, traction, difference, -viscosity)), //  −⟨S(u) n, w − w̄⟩ − ⟨S(w) n, u − ū⟩
    term(edges, difference, difference, penalty), //                     (βμ/h) ⟨u − ū, w − w̄⟩
  ]);
  return {
    terms: [
      ...stokesTerms(inside, continua.fluid, viscosity, problem.stress),
      ...viscous,
      ...fluxContinuity(continua.fluid),
    ],
    loads: volumeLoads(setting, continua.fluid),
  };
}

/** μK⁻¹u + ∇p = f and ∇·u = s. `drag` is μK⁻¹u, if K is not the bed's. */
function porousForm(setting: HybridSetting, continuum: Continuum, drag?: Operator): WeakForm {
  return {
    terms: [...darcyTerms(setting.problem, continuum.inside, continuum, drag), ...fluxContinuity(continuum)],
    loads: volumeLoads(setting, continuum),
  };
}

/** The matrix's Darcy law, and its exchange σk (p_m − p)/μ with the fractures. Nothing of it crosses the interface. */
export function hybridMatrixForm(setting: HybridSetting): WeakForm & { exchange?: Load } {
  const { problem, matrix, continua } = setting;
  if (!matrix) return { terms: [], loads: [] };
  const { inside, permeability, shapeFactor } = matrix;
  const { viscosity } = problem.flowCase.fluid;
  const drag: Coefficient = permeability.constant
    ? viscosity / permeability.constant
    : ({ x }) => viscosity / permeability(x);
  const transfer = product(shapeFactor / viscosity, coefficientOf(permeability));
  const excess = sum(value(matrix.pressure), times(-1, value(continua.bed.pressure)));
  const { terms, loads } = porousForm(setting, matrix, times(drag, value(matrix.velocity)));
  return {
    terms: [...terms, term(inside, excess, excess, product(-1, transfer))], //  −σk (p_m − p, q_m − q)/μ
    loads,
    exchange: load(inside, excess, [transfer]),
  };
}

/** The law acts on ū and on the bed's p̄. */
function edgeInterfaceForm(setting: HybridSetting): WeakForm {
  const { problem, mesh, continua, edgeVelocity } = setting;
  const { fluid, bed } = continua;
  const slope = darcySlope(problem, bed.velocity);
  const states = {
    ...fluidStates(fluid, edgeVelocity),
    bedPressure: value(bed.edgePressure),
    bedPressureSlope: slope.operator,
  };
  return lawForm(problem, acrossFacets(mesh, setting.interface), states, [slope.known]);
}

/** Given fluxes are integrated to this degree, so that data which balance leave no divergence. */
const DATA_RULE_DEGREE = 25;

/** The fluid's facets on which a stress acts, and u·n is free. */
export function openFluidFacets(setting: HybridSetting): Facet[] {
  return [...openFacets(setting, 'fluid'), ...interfaceOf(setting, 'fluid')];
}

/** ū in the fluid and p̄ in the bed, where they are given. */
export function edgeConstraints(setting: HybridSetting): Constraints {
  const { space, continua, matrix, kind, edgeUnknowns } = setting;
  const constraints = new Constraints(space.size);
  imposeDirichlet(constraints, edgeUnknowns, fluidConditions(setting).map(kind.trace));
  imposeDirichlet(constraints, continua.bed.edgePressure, bedPressureConditions(setting));
  if (matrix) imposeDirichlet(constraints, matrix.edgePressure, rockPressureConditions(setting));
  // Where the stress acts on u·n itself, p̄ has nothing to join.
  if (!kind.crosses)
    for (const unknown of continua.fluid.edgePressure.unknownsOn(openFluidFacets(setting))) constraints.fix(unknown, 0);
  return constraints;
}

/** u·n is the data's where they give it, and ū·n elsewhere on the fluid's boundary. The given stress acts on w̄. */
function boundaryForm(setting: HybridSetting): WeakForm {
  const { problem, mesh, pieces, continua, kind, edgeVelocity } = setting;
  const outflows = problem.flowCase.boundary.flatMap(({ condition }, k) =>
    (isOpen(condition) ? [] : REGIONS).map((region) => {
      const side = { ...overFacets(mesh, pieces[k][region]), ruleDegree: DATA_RULE_DEGREE };
      return load(side, value(continua[region].edgePressure), [givenOutflow(condition)]);
    }),
  );
  const boundaryFacets = overFacets(mesh, openFluidFacets(setting));
  const crossing = plusTranspose(
    term(boundaryFacets, value(continua.fluid.edgePressure), along(edgeVelocity, normal(2)), -1),
  );
  return {
    terms: kind.crosses ? [crossing] : [], //  −⟨p̄, w̄·n⟩ − ⟨q̄, ū·n⟩
    loads: [...outflows, ...tractionLoads(continua.fluid.velocity, piecesIn(setting, 'fluid'), edgeVelocity)],
  };
}

export function hybridForm(setting: HybridSetting): WeakForm {
  const beds = [porousForm(setting, setting.continua.bed), hybridMatrixForm(setting)];
  return joined([hybridStokesForm(setting), ...beds, edgeInterfaceForm(setting), boundaryForm(setting)]);
}
