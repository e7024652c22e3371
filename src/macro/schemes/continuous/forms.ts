// The equations of the beds, and their coupling to the fluid. The test functions are w and q.
import { acrossFacets, overCells, type Domain } from '../../../fem/domains.js';
import { joined, plusTranspose, term, type WeakForm } from '../../../fem/forms.js';
import {
  alongTangents,
  grad,
  sharing,
  times,
  transformed,
  transposed,
  value,
  product,
  sum,
  type Coefficient,
  type Operator,
} from '../../../fem/operators.js';
import { stokesLoads, stokesTerms, dataLoads, coefficientOf } from '../../../fem/stokes.js';
import { isBrinkman, type RockMatrix } from '../../../model/case.js';
import type { MacroBed } from '../../bed.js';
import type { ScalarQuantity } from '../../laws/law.js';
import { bedNumber, chordOf } from '../../meshes/coupled-mesh.js';
import { fluidStates, lawForm } from '../parts/coupling.js';
import { resistance } from '../parts/darcy.js';
import { bedsOf, byEquations, type BedOnMesh, type Setting } from './setting.js';

/** −K/μ, row by row. It turns ∇p − f into the bed's velocity. */
export function negatedMobility(
  { problem: { flowCase }, upscaling }: Setting,
  { permeability }: MacroBed,
): Coefficient[] {
  const factor = -1 / flowCase.fluid.viscosity;
  if (permeability.constant && !upscaling) return permeability.constant.map((entry) => factor * entry);
  const tensorAt = sharing(({ x, cell }) => upscaling?.permeabilityIn(cell) ?? permeability(x));
  return Array.from({ length: flowCase.dimension ** 2 }, (_, k) => (point) => factor * tensorAt(point)[k]);
}

/** v_pm = −K (∇p − f)/μ and ∇·v_pm = s. Under Forchheimer's law, the iteration brings the terms of v_pm. */
function darcyForm(setting: Setting, { bed, cells, pressure }: BedOnMesh): WeakForm {
  const { force, source } = bed.loads;
  const [inside, mobility] = [overCells(setting.mesh, cells), negatedMobility(setting, bed)];
  const [gradient, flux] = [grad(pressure), transformed(mobility, grad(pressure))];
  const supply = dataLoads(inside, times(-1, value(pressure)), source);
  if (bed.forchheimer) return { terms: [], loads: supply };
  return {
    terms: [setting.upscaling ? term(inside, flux, gradient) : plusTranspose(term(inside, flux, gradient, 1 / 2))], // −(K∇p, ∇q)/μ
    loads: [...dataLoads(inside, transformed(transposed(mobility), gradient), force), ...supply],
  };
}

/** −∇·T + μK⁻¹v = f and ∇·v = s, with the effective viscosity in T. */
function brinkmanForm({ problem, mesh, velocity }: Setting, { bed, cells, pressure }: BedOnMesh): WeakForm {
  const [inside, v] = [overCells(mesh, cells), value(velocity)];
  return {
    terms: [
      ...stokesTerms(inside, { velocity, pressure }, bed.effectiveViscosity, problem.stress),
      plusTranspose(term(inside, transformed(resistance(problem, bed), v), v, 1 / 2)), // μ (K⁻¹v, w)
    ],
    loads: stokesLoads(inside, { velocity, pressure }, bed.loads),
  };
}

export function bedForm(setting: Setting): WeakForm {
  return joined(bedsOf(setting).map((part) => (isBrinkman(part.bed) ? brinkmanForm : darcyForm)(setting, part)));
}

/** Whether the law of some bed holds a quantity. One facet of each bed shows that. */
function lawsHold({ problem, mesh, interface: pairs }: Setting, quantity: ScalarQuantity): boolean {
  const facets = new Map(pairs.map(([bedSide]) => [bedNumber(mesh, bedSide), bedSide]));
  return [...facets].some(([bed, facet]) => {
    const { middle, normal } = chordOf(mesh, facet);
    return Object.values(problem.conditionsAt(middle, normal, bed)).some((condition) => quantity in condition);
  });
}

export function interfaceForm(whole: Setting): WeakForm {
  const setting = byEquations(whole);
  const { problem, mesh, bedPressure, upscaling } = setting;
  if (setting.interface.length === 0) return joined([]);
  const states = {
    ...fluidStates(setting),
    bedPressure: value(bedPressure),
    bedPressureSlope: alongTangents(grad(bedPressure)),
  };
  // Most laws hold neither of these, which would be half the work.
  for (const state of ['slipDivergence', 'fluidPressure'] as const) if (!lawsHold(setting, state)) states[state] = [[]];
  return lawForm(upscaling ?? problem, acrossFacets(mesh, setting.interface), states);
}

// The matrix of a dual-porosity bed, on continuous elements. Its test function is q_m.

/** A rock matrix on its cells. Its `pressure` is that of the matrix. */
interface MatrixOnMesh extends RockMatrix, BedOnMesh {
  inside: Domain;
  /** −k/μ */
  negatedMobility: Coefficient;
  /** p_m − p */
  excess: Operator;
  /** σk/μ */
  transfer: Coefficient;
}

/** The rock matrix of each dual-porosity bed. */
export function rockMatrices(setting: Setting): MatrixOnMesh[] {
  const { problem, mesh, bedPressure, rockPressure: pressure } = setting;
  if (!pressure) return [];
  const excess = sum(value(pressure), times(-1, value(bedPressure)));
  return bedsOf(setting).flatMap(({ bed, cells }) => {
    if (!bed.matrix) return [];
    const negatedMobility = product(-1 / problem.flowCase.fluid.viscosity, coefficientOf(bed.matrix.permeability));
    const transfer = product(-bed.matrix.shapeFactor, negatedMobility);
    return { ...bed.matrix, bed, cells, pressure, inside: overCells(mesh, cells), negatedMobility, excess, transfer };
  });
}

function formOf({ bed, inside, pressure, negatedMobility, excess, transfer, source }: MatrixOnMesh): WeakForm {
  return {
    terms: [
      term(inside, grad(pressure), grad(pressure), negatedMobility), // −(k∇p_m, ∇q_m)/μ
      term(inside, excess, excess, product(-1, transfer)), //           −σk (p_m − p, q_m − q)/μ
    ],
    loads: [
      ...dataLoads(inside, times(negatedMobility, grad(pressure)), bed.loads.force),
      ...dataLoads(inside, times(-1, value(pressure)), source),
    ],
  };
}

export const matrixForm = (setting: Setting): WeakForm => joined(rockMatrices(setting).map(formOf));
