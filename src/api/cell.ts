import { join } from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../base/errors.js';
import type { ProgressListener } from '../base/progress.js';
import { GeometryError } from '../geometry/plane/outline.js';
import { parseCell, type CellDescription } from '../io/cell-file.js';
import { cellResult, type CellResult } from '../io/cell-result.js';
import { readDocument } from '../io/document.js';
import { prepareFolder, writeWhole } from '../io/files.js';
import { resultText } from '../io/result-file.js';
import { expecting, keys, number, text, validate } from '../io/schema.js';
import { writeVtu } from '../io/vtk/vtu.js';
import { MeshTooLargeError } from '../mesh/plane/mesher.js';
import { fieldsOf } from '../offline/plane/fields.js';
import { solvePlaneCell, type PlaneOptions } from '../offline/plane/solve.js';
import type { PlaneSolution } from '../offline/plane/summary.js';

export interface CellOptions {
  /** The relative error wanted; 1e-6 by default. */
  tol?: number;
  /** The interface's height above the highest solid point, in cell units; 0 by default. */
  offset?: number;
  /** A folder for `result.json` and the fields. */
  out?: string;
  /** The most cores to use. */
  threads?: number;
  onProgress?: ProgressListener;
}

const fraction = expecting('a number between 0 and 1, such as 1e-6');
const count = expecting('a whole number from 1 up');
const cellOptions = keys({
  tol: z.optional(z.number(fraction).check(z.gt(0, fraction), z.lt(1, fraction))),
  offset: z.optional(number),
  out: z.optional(text),
  threads: z.optional(z.int(count).check(z.gte(1, count))),
  onProgress: z.optional(
    z.custom<ProgressListener>((listener) => typeof listener === 'function', expecting('a function')),
  ),
});

function solveOrRefuse(cell: Parameters<typeof solvePlaneCell>[0], options: PlaneOptions, name: string): PlaneSolution {
  try {
    return solvePlaneCell(cell, options);
  } catch (error) {
    if (error instanceof GeometryError || error instanceof MeshTooLargeError)
      throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}

/**
 * The porosity, permeability and interface coefficients of a cell, each with an error estimate.
 * `source` is the path of a cell file, or what such a file holds. Check `converged` in the result.
 */
export async function computeCell(source: string | CellDescription, options: CellOptions = {}): Promise<CellResult> {
  const { tol: tolerance = 1e-6, offset = 0, out, onProgress } = validate(cellOptions, options, 'options');
  const file = typeof source === 'string' ? source : null;
  const name = file ?? 'cell';
  const description = file === null ? source : await readDocument(file);
  const { cell, length } = parseCell(description, name);
  if (out !== undefined) prepareFolder(out);

  const solution = solveOrRefuse(cell, { tolerance, offset, onProgress }, name);
  const result = cellResult(solution, length, {
    file,
    cell: structuredClone(description as CellDescription),
    tolerance,
    offset,
  });
  if (out !== undefined) {
    const fields = fieldsOf(solution.level);
    writeWhole(join(out, 'result.json'), [resultText(result)]);
    writeVtu(join(out, 'cell.vtu'), fields.cell);
    writeVtu(join(out, 'boundary-layer.vtu'), fields.stripe);
  }
  return result;
}
