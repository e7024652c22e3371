import { statSync } from 'node:fs';
import type { NdArray } from 'ndarray';
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import type { Progress, ProgressListener } from '../../base/progress.js';
import { isSolidCell, planeCellFile, respeltCell, type CellDescription } from '../../input/cell/file.js';
import type { CellResult } from '../../results/cell.js';
import { CELL_SETTINGS, type CellSettings } from '../../input/cell/settings.js';
import { keys } from '../../io/schema.js';
import { readDocument } from '../../io/text/document.js';
import { MAX_DOCUMENT_BYTES } from '../../io/limits.js';
import { decodeText } from '../../io/text/characters.js';
import { onFile, readBytes } from '../../io/disk/files.js';
import { cellUnitIn, quantitiesIn, validateTyped } from '../../io/typed-input.js';
import { fileOf, RUN_OPTIONS, stated, type RunOptions } from '../options.js';
import { nameOf, type CellJob, type SolvedCell } from './job.js';
import { solvePlaneShapes } from './plane.js';

export interface CellOptions extends CellSettings, RunOptions {
  /** A folder for `result.json`, the fields and `report.html`. */
  out?: string;
}

/** A path, what a cell file holds, or an image indexed [z, y, x] (in 2D [row, column], the first row on top). */
export type CellSource = string | CellDescription | NdArray;

const cellOptions = keys({
  ...CELL_SETTINGS,
  ...RUN_OPTIONS,
});

function isArray(source: CellSource): source is NdArray {
  return typeof (source as Partial<NdArray> | null)?.pick === 'function';
}

/** A file with an ending that we do not know is an image if the options speak of one. */
async function isImageFile(path: string, { pore, shape, header }: CellSettings): Promise<boolean> {
  if (/\.(json|ya?ml)$/i.test(path)) return false;
  if ((pore ?? shape ?? header) !== undefined || onFile(path, 'read it', () => statSync(path)).isDirectory())
    return true;
  if ((await import('../../io/images/formats.js')).isImageName(path)) return true;
  return (await import('../../io/images/other-formats.js')).otherFormatOf(path) !== undefined;
}

/** Whether the file is an STL surface or a table of spheres. A cell file may have any name, and names its solids. */
function isGeometryFile(path: string): boolean {
  if (/\.(stl|csv|tsv|xyzr)$/i.test(path)) return true;
  return /\.txt$/i.test(path) && !/solids["']?\s*:/i.test(decodeText(readBytes(path, MAX_DOCUMENT_BYTES)));
}

async function solveShapes(document: unknown, job: CellJob): Promise<SolvedCell> {
  if (job.settings.method) return (await import('./lattice.js')).solveShapesOnLattice(document, job);
  if (!isSolidCell(document)) return solvePlaneShapes(document, job);
  return (await import('./solids.js')).solveSolidShapes(document, job);
}

async function solveGeometryFile(path: string, job: CellJob): Promise<SolvedCell> {
  const { readGeometryFile } = await import('../../input/cell/geometry-file.js');
  const { document, warnings } = await readGeometryFile(path, job.settings);
  const solved = await solveShapes(document, job);
  solved.result.warnings.unshift(...warnings);
  return solved;
}

export async function solveSource(source: CellSource, job: CellJob): Promise<SolvedCell> {
  if (isArray(source) || (typeof source === 'string' && (await isImageFile(source, job.settings)))) {
    return (await import('./image.js')).solveScan(source, job);
  }
  if (typeof source === 'string' && isGeometryFile(source)) return solveGeometryFile(source, job);
  if (job.settings.box ?? job.settings.unit) {
    throw new InputError(
      `${nameOf(job)}: ${option('box')} and ${option('unit')} apply to an STL file or a list of spheres. ` +
        'Give "size" and "length" in the cell file.',
    );
  }
  return solveShapes(respeltCell(typeof source === 'string' ? await readDocument(source) : source, nameOf(job)), job);
}

/** The `length` of a cell file, if an option in cell units was typed with a unit and so needs it. */
async function cellUnitFor(source: CellSource, options: CellOptions): Promise<number | undefined> {
  const isNeeded = quantitiesIn(cellOptions, options).some((key) => key.inCellUnits && typeof key.given === 'string');
  if (!isNeeded || isArray(source) || (typeof source === 'string' && !/\.(json|ya?ml)$/i.test(source)))
    return undefined;
  const document = typeof source === 'string' ? await readDocument(source) : source;
  return cellUnitIn(quantitiesIn(planeCellFile, respeltCell(document, fileOf(source) ?? 'cell')));
}

/**
 * The porosity, permeability and interface coefficients of a cell or an image, each with an error estimate.
 * Check `converged` in the result.
 */
export async function computeCell(source: CellSource, options: CellOptions = {}): Promise<CellResult> {
  const { out, threads, onProgress, ...given } = validateTyped(
    cellOptions,
    options,
    'options',
    await cellUnitFor(source, options),
  );
  const settings = stated(given);
  const file = fileOf(source);
  const history: Progress[] = [];
  const follow: ProgressListener = (progress) => {
    history.push(progress);
    onProgress?.(progress);
  };
  const solved = await solveSource(source, { file, settings, out, threads, onProgress: follow });
  if (out !== undefined) {
    onProgress?.({ stage: 'writing the fields and the report' });
    await (await import('./output.js')).saveCell(out, solved, history);
  }
  return solved.result;
}
