import { InputError } from '../../base/errors.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { asksForFlow, parseCell } from '../../input/cell/file.js';
import { cellResult } from '../../results/cell.js';
import { PLANE_TOLERANCE } from '../../input/cell/settings.js';
import { MeshTooLargeError } from '../../mesh/plane/mesher.js';
import { fieldsOf } from '../../offline/plane/fields.js';
import { solvePlaneCell, type PlaneOptions } from '../../offline/plane/solve.js';
import type { PlaneSolution } from '../../offline/plane/summary.js';
import { acceptShapes, nameOf, type CellJob, type SolvedCell } from './job.js';
import { turnedPlaneCell } from '../../geometry/quarter-turns.js';

function solveOrRefuse(cell: PlaneCell, options: PlaneOptions, name: string): PlaneSolution {
  try {
    return solvePlaneCell(cell, options);
  } catch (error) {
    if (error instanceof GeometryError || error instanceof MeshTooLargeError)
      throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}

export async function solvePlaneShapes(document: unknown, job: CellJob): Promise<SolvedCell> {
  const { settings, onProgress } = job;
  const name = nameOf(job);
  const { cell, length } = parseCell(document, name);
  const record = acceptShapes(document, '2D shapes', job);

  const flowCurve = asksForFlow(document) && (await import('./rheology.js')).flowCurveFor(document, cell, length, job);
  const { tol: tolerance = PLANE_TOLERANCE, offset = 0 } = settings;
  const solution = solveOrRefuse(
    job.turn ? turnedPlaneCell(cell, job.turn) : cell,
    { tolerance, offset, onProgress },
    name,
  );
  const result = cellResult(solution, { ...record, length, method: 'finite-elements' });
  return { result: flowCurve ? await flowCurve(result) : result, fields: () => fieldsOf(solution.level) };
}
