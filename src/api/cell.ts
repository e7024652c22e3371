import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { NdArray } from 'ndarray';
import * as z from 'zod/mini';
import type { Progress, ProgressListener } from '../base/progress.js';
import { isSolidCell, type CellDescription } from '../io/cell-file.js';
import type { CellResult } from '../io/cell-result.js';
import { CELL_SETTINGS, count, type CellSettings } from '../io/cell-settings.js';
import { readDocument } from '../io/document.js';
import { onFile, writeWhole } from '../io/files.js';
import { resultText } from '../io/result-file.js';
import { keys, listener, text, validate } from '../io/schema.js';
import type { CellJob, SolvedCell } from './cell-job.js';
import { solvePlaneShapes } from './cell-plane.js';

export interface CellOptions extends CellSettings {
  /** A folder for `result.json`, the fields and `report.html`. */
  out?: string;
  /** The most cores to use. */
  threads?: number;
  onProgress?: ProgressListener;
}

/** A path, what a cell file holds, or an image indexed [z, y, x] (in 2D [row, column], the first row on top). */
export type CellSource = string | CellDescription | NdArray;

const cellOptions = keys({
  ...CELL_SETTINGS,
  out: z.optional(text),
  threads: z.optional(count),
  onProgress: z.optional(listener),
});

function isArray(source: CellSource): source is NdArray {
  return typeof (source as Partial<NdArray> | null)?.pick === 'function';
}

/** A file with an ending that we do not know is an image if the options speak of one. */
async function isImageFile(path: string, { pore, shape }: CellSettings): Promise<boolean> {
  if (/\.(json|ya?ml)$/i.test(path)) return false;
  if (pore !== undefined || shape !== undefined || onFile(path, 'read it', () => statSync(path)).isDirectory())
    return true;
  return (await import('../io/images/formats.js')).formatOf(path) !== undefined;
}

async function solveSource(source: CellSource, job: CellJob): Promise<SolvedCell> {
  if (isArray(source) || (typeof source === 'string' && (await isImageFile(source, job.settings)))) {
    return (await import('./cell-image.js')).solveScan(source, job);
  }
  const document = typeof source === 'string' ? await readDocument(source) : source;
  if (job.settings.method) return (await import('./cell-lattice.js')).solveShapesOnLattice(document, job);
  if (!isSolidCell(document)) return solvePlaneShapes(document, job);
  return (await import('./cell-solids.js')).solveSolidShapes(document, job);
}

/**
 * The porosity, permeability and interface coefficients of a cell or an image, each with an error estimate.
 * Check `converged` in the result.
 */
export async function computeCell(source: CellSource, options: CellOptions = {}): Promise<CellResult> {
  const { out, threads, onProgress, ...given } = validate(cellOptions, options, 'options');
  const settings = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const file = typeof source === 'string' ? source : null;
  const history: Progress[] = [];
  const follow: ProgressListener = (progress) => {
    history.push(progress);
    onProgress?.(progress);
  };
  const solved = await solveSource(source, { file, settings, out, threads, onProgress: follow });
  if (out !== undefined) {
    writeWhole(join(out, 'result.json'), [resultText(solved.result)]);
    onProgress?.({ stage: 'writing the fields and the report' });
    await (await import('./cell-output.js')).writeCellOutput(out, solved, history);
  }
  return solved.result;
}
