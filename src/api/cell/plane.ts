import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { hasDrag, type PlaneCell } from '../../geometry/plane/cell.js';
import { GeometryError } from '../../geometry/plane/outline.js';
import { asksForFlow, parseCell } from '../../input/cell/file.js';
import { cellResult } from '../../results/cell.js';
import { asksForMore, PLANE_TOLERANCE } from '../../input/cell/settings.js';
import { MeshTooLargeError } from '../../mesh/plane/mesher.js';
import { fieldsOf, type PlaneFields } from '../../offline/plane/fields.js';
import { solvePlaneCell } from '../../offline/plane/solve.js';
import type { PlaneSolution } from '../../offline/plane/summary.js';
import { acceptShapes, nameOf, type CellJob, type SolvedCell } from './job.js';
import { turnedPlaneCell } from '../../geometry/quarter-turns.js';

/** Refuses what only a cell without drag can give. */
function checkWithDrag(document: unknown, { settings }: CellJob, name: string): void {
  const cause = 'a cell with a depth or with porous shapes';
  if (asksForFlow(document))
    throw new InputError(`${name}: fluid: ${cause} takes Newtonian fluids only. Leave it out.`);
  if (settings.interface || settings.offset !== undefined) {
    const key = option(settings.interface ? 'interface' : 'offset');
    throw new InputError(`${name}: ${key}: interface coefficients are not computed for ${cause}. Leave it out.`);
  }
}

function solveWithInterface(
  cell: PlaneCell,
  { settings, onProgress }: CellJob,
): { found: PlaneSolution; fields(): PlaneFields } {
  const { tol: tolerance = PLANE_TOLERANCE, offset = 0 } = settings;
  const found = solvePlaneCell(cell, { tolerance, offset, onProgress });
  return { found, fields: () => fieldsOf(found.level) };
}

export async function solvePlaneShapes(given: unknown, job: CellJob): Promise<SolvedCell> {
  const name = nameOf(job);
  const { depth } = job.settings;
  // The result records the cell with the depth that was used.
  const document = depth === undefined ? given : { ...(given as object), depth };
  const { cell: upright, length } = parseCell(document, name);
  const cell = job.turn ? turnedPlaneCell(upright, job.turn) : upright;
  const record = acceptShapes(document, '2D shapes', job);
  if (hasDrag(cell)) checkWithDrag(document, job, name);
  const addFlowCurve =
    asksForFlow(document) && (await import('./rheology.js')).flowCurveFor(document, cell, length, job);
  const addMore =
    asksForMore(job.settings, '2D shapes') && (await import('./plane-more.js')).moreCoefficientsFor(cell, length, job);
  const solve = hasDrag(cell) ? (await import('./plane-more.js')).solveWithDrag : solveWithInterface;

  try {
    const { found, fields } = solve(cell, job);
    const creeping = cellResult(found, { ...record, length, method: 'finite-elements' });
    const result = addMore ? addMore(creeping) : creeping;
    return { result: addFlowCurve ? await addFlowCurve(result) : result, fields };
  } catch (error) {
    if (error instanceof GeometryError || error instanceof MeshTooLargeError)
      throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}
