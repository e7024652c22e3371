// The matrix of a dual-porosity bed (Hou et al., 2016), as far as it bears on whether a problem has one solution.
import type { FlowCase } from '../../model/case.js';
import { caseError } from '../case-error.js';
import type { Problem } from '../problem.js';

/** Whether the matrix can take up fluid otherwise than from the fractures. */
export function isMatrixOpen({ bedModel, boundary, time }: FlowCase): boolean {
  return boundary.some(({ matrixPressure }) => matrixPressure) || Boolean(time && bedModel?.matrix?.storage);
}

export function checkMatrix({ flowCase, coarseMesh }: Problem): void {
  const stray = flowCase.boundary.findIndex(
    ({ matrixPressure }, k) => matrixPressure && coarseMesh.pieces[k].bed.length === 0,
  );
  if (stray >= 0)
    throw caseError(flowCase, `boundary[${stray}].matrixPressure`, 'the piece does not touch the bed. Leave it out');
  if (flowCase.bedModel?.matrix?.shapeFactor === 0 && !isMatrixOpen(flowCase)) {
    const hint = 'Give some boundary a matrixPressure, or take the darcy model';
    throw caseError(
      flowCase,
      'bed.matrix.shapeFactor',
      `with no exchange, nothing sets the matrix's pressure. ${hint}`,
    );
  }
}
