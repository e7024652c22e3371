import { InputError } from '../../base/errors.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { asksForFlow, parseCell, type CellDescription } from '../../io/cell/file.js';
import { cellResult } from '../../io/cell/result.js';
import { checkSettings } from '../../io/cell/settings.js';
import { prepareFolder } from '../../io/disk/files.js';
import { MeshTooLargeError } from '../../mesh/plane/mesher.js';
import { fieldsOf } from '../../offline/plane/fields.js';
import { solvePlaneCell, type PlaneOptions } from '../../offline/plane/solve.js';
import type { PlaneSolution } from '../../offline/plane/summary.js';
import type { CellJob, SolvedCell } from './job.js';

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
  const { file, settings, out, onProgress } = job;
  const name = file ?? 'cell';
  const { cell, length } = parseCell(document, name);
  checkSettings(settings, '2D shapes', name);
  if (out !== undefined) prepareFolder(out);

  const flowCurve = asksForFlow(document) && (await import('./rheology.js')).flowCurveFor(document, cell, length, job);
  const { tol: tolerance = 1e-6, offset = 0 } = settings;
  const solution = solveOrRefuse(cell, { tolerance, offset, onProgress }, name);
  const input = { file, cell: structuredClone(document as CellDescription), options: settings };
  const result = await cellResult(solution, {
    length,
    method: 'finite-elements',
    boundary: 'periodic',
    image: null,
    input,
  });
  return { result: flowCurve ? await flowCurve(result) : result, fields: () => fieldsOf(solution.level) };
}
