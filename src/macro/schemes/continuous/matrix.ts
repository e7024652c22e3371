// The matrix of a dual-porosity bed, on continuous elements. Its test function is q_m.
import { overCells } from '../../../fem/domains.js';
import { load, term, type WeakForm } from '../../../fem/forms.js';
import { grad, product, sum, times, value, type Coefficient, type Operator } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { RockMatrix } from '../../../model/case.js';
import type { Setting } from './setting.js';

export interface MatrixSetting extends RockMatrix {
  head: Field;
  /** −k/μ */
  negatedMobility: Coefficient;
  /** p_m − p */
  excess: Operator;
  /** σk/μ */
  transfer: Coefficient;
}

export function matrixOf({ problem: { flow }, head, matrixHead }: Setting): MatrixSetting | undefined {
  const matrix = flow.bedModel?.matrix;
  if (!matrix || !matrixHead) return undefined;
  const negatedMobility = product(-1 / flow.fluid.viscosity, coefficientOf(matrix.permeability));
  const excess = sum(value(matrixHead), times(-1, value(head)));
  return {
    ...matrix,
    head: matrixHead,
    negatedMobility,
    excess,
    transfer: product(-matrix.shapeFactor, negatedMobility),
  };
}

export function matrixForm(setting: Setting): WeakForm {
  const matrix = matrixOf(setting);
  if (!matrix) return { terms: [], loads: [] };
  const { head, negatedMobility, excess, transfer, source } = matrix;
  const { force } = setting.problem.flow.loads.bed;
  const bed = overCells(setting.mesh, setting.cells.bed);
  return {
    terms: [
      term(bed, grad(head), grad(head), negatedMobility), //  −(k∇p_m, ∇q_m)/μ
      term(bed, excess, excess, product(-1, transfer)), //    −σk (p_m − p, q_m − q)/μ
    ],
    loads: [
      ...(force ? [load(bed, times(negatedMobility, grad(head)), force.map(coefficientOf))] : []),
      ...(source ? [load(bed, times(-1, value(head)), [coefficientOf(source)])] : []),
    ],
  };
}
