// The matrix of a dual-porosity bed (Hou et al., 2016), as far as it bears on whether a problem has one solution.
import type { MacroBed } from '../bed.js';
import { caseError } from '../case-error.js';
import { inBed } from '../meshes/coupled-mesh.js';
import type { Problem } from '../problem.js';

/** Whether a bed has a matrix that a boundary piece touches. */
function touchesMatrix({ coarseMesh: { mesh, pieces } }: Problem, bed: MacroBed, piece: number): boolean {
  return bed.matrix !== undefined && inBed(mesh, bed.number, pieces[piece].bed).length > 0;
}

/** Whether a bed's matrix can take up fluid otherwise than from the fractures. */
export function isMatrixOpen(problem: Problem, bed: MacroBed): boolean {
  const { boundary, time } = problem.flowCase;
  if (time && bed.matrix?.storage) return true;
  return boundary.some(({ matrixPressure }, piece) => matrixPressure && touchesMatrix(problem, bed, piece));
}

export function checkMatrix(problem: Problem): void {
  const { flowCase, beds } = problem;
  const stray = flowCase.boundary.findIndex(
    ({ matrixPressure }, piece) => matrixPressure && !beds.some((bed) => touchesMatrix(problem, bed, piece)),
  );
  if (stray >= 0)
    throw caseError(
      flowCase,
      `boundary[${stray}].matrixPressure`,
      'the piece does not touch the bed that has a matrix. Leave it out',
    );
  const sealed = beds.find((bed) => bed.matrix?.shapeFactor === 0 && !isMatrixOpen(problem, bed));
  if (!sealed) return;
  const hint = 'Give some boundary a matrixPressure, or take the darcy model';
  throw caseError(
    flowCase,
    `${sealed.key}.matrix.shapeFactor`,
    `with no exchange, nothing sets the matrix's pressure. ${hint}`,
  );
}
