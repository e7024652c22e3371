// The matrix of a dual-porosity bed, on continuous elements. Its test function is q_m.
import { overCells } from '../../../fem/domains.js';
import { load, term, type WeakForm } from '../../../fem/forms.js';
import { grad, product, sum, times, value, type Coefficient, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { RockMatrix } from '../../../model/case.js';
import type { Setting } from './setting.js';

export interface MatrixSetting extends RockMatrix {
  bedPressure: Field;
  /** −k/μ */
  negatedMobility: Coefficient;
  /** p_m − p */
  excess: Operator;
  /** σk/μ */
  transfer: Coefficient;
}

export function rockMatrix({ problem: { flowCase }, bedPressure, rockPressure }: Setting): MatrixSetting | undefined {
  const matrix = flowCase.bedModel?.matrix;
  if (!matrix || !rockPressure) return undefined;
  const negatedMobility = product(-1 / flowCase.fluid.viscosity, coefficientOf(matrix.permeability));
  const excess = sum(value(rockPressure), times(-1, value(bedPressure)));
  return {
    ...matrix,
    bedPressure: rockPressure,
    negatedMobility,
    excess,
    transfer: product(-matrix.shapeFactor, negatedMobility),
  };
}

export function matrixForm(setting: Setting): WeakForm {
  const matrix = rockMatrix(setting);
  if (!matrix) return { terms: [], loads: [] };
  const { bedPressure, negatedMobility, excess, transfer, source } = matrix;
  const { force } = setting.problem.flowCase.loads.bed;
  const bed = overCells(setting.mesh, setting.cells.bed);
  return {
    terms: [
      term(bed, grad(bedPressure), grad(bedPressure), negatedMobility), //  −(k∇p_m, ∇q_m)/μ
      term(bed, excess, excess, product(-1, transfer)), //    −σk (p_m − p, q_m − q)/μ
    ],
    loads: [
      ...(force ? [load(bed, times(negatedMobility, grad(bedPressure)), force.map(coefficientOf))] : []),
      ...(source ? [load(bed, times(-1, value(bedPressure)), [coefficientOf(source)])] : []),
    ],
  };
}
