// The matrix of a dual-porosity bed, on continuous elements. Its test function is q_m.
import { overCells, type Domain } from '../../../fem/domains.js';
import { joined, term, type WeakForm } from '../../../fem/forms.js';
import { grad, product, sum, times, value, type Coefficient, type Operator } from '../../../fem/operators.js';
import { coefficientOf, dataLoads } from '../../../fem/stokes.js';
import type { RockMatrix } from '../../../model/case.js';
import { bedsOf, type BedOnMesh, type Setting } from './setting.js';

/** Its `pressure` is that of the matrix. */
export interface MatrixOnMesh extends RockMatrix, BedOnMesh {
  inside: Domain;
  /** −k/μ */
  negatedMobility: Coefficient;
  /** p_m − p */
  excess: Operator;
  /** σk/μ */
  transfer: Coefficient;
}

/** One for each dual-porosity bed. */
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
