// The weak forms of the hybrid schemes. The test functions are w and w̄ for velocities, and q and q̄ for pressures.
import { acrossFacets, aroundCells } from '../../../fem/domains.js';
import { load, plusTranspose, term, type Load, type Term, type WeakForm } from '../../../fem/forms.js';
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
import { coefficientOf, stokesLoads, stokesTerms } from '../../../fem/stokes.js';
import { cross, minus, type Point } from '../../../geometry/plane/point.js';
import { diameter, type Cell } from '../../../mesh/mesh.js';
import { fluidStates, lawForm } from '../parts/coupling.js';
import { darcySlope, darcyTerms } from '../parts/darcy-velocity.js';
import { viscousRate } from '../parts/stokes.js';
import type { Continuum, HybridSetting } from './setting.js';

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
export function hybridStokesForm(setting: HybridSetting): WeakForm {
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

export const hybridDarcyForm = (setting: HybridSetting): WeakForm => porousForm(setting, setting.continua.bed);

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
export function edgeInterfaceForm({
  problem,
  mesh,
  interface: pairs,
  continua,
  edgeVelocity,
}: HybridSetting): WeakForm {
  const { fluid, bed } = continua;
  const slope = darcySlope(problem, bed.velocity);
  const states = {
    ...fluidStates(fluid, edgeVelocity),
    bedPressure: value(bed.edgePressure),
    bedPressureSlope: slope.operator,
  };
  return lawForm(problem, acrossFacets(mesh, pairs), states, [slope.known]);
}
