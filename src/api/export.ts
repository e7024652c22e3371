import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { ProgressListener } from '../base/progress.js';
import { RESULT_FILE } from '../io/disk/result-file.js';
import { principalAxes } from '../offline/principal.js';
import { naming } from '../io/disk/bytes.js';
import { lengthText } from '../results/cell-facts.js';
import type { CellDescription } from '../input/cell/file.js';
import { bareLengthWarnings, inPhysicalUnits, type CellResult } from '../results/cell.js';
import { moreInPhysicalUnits } from '../results/cell-more.js';
import { count, expecting, keys, length, listener, oneOf, validate } from '../io/schema.js';
import { readDocument } from '../io/text/document.js';
import { TARGET_NAMES, type TargetName } from '../export/names.js';
import type { TargetSettings } from '../export/sheet.js';
import { TARGETS, writeExport, type CellExport } from '../export/targets.js';
import { isImageName } from '../io/images/formats.js';
import { NO_VOXEL_SIZE } from '../scan/voxel-size.js';
import { isResult, parseCellResult } from '../input/cell/stored.js';

export interface ExportOptions extends TargetSettings {
  /** The program, or the kind of table, whose syntax is wanted. */
  to: TargetName;
  /** What one cell unit or voxel measures: metres, or text with a unit. By default the result's own. */
  length?: number | string;
  /** Gets each step of the computation, if the source is a cell. */
  onProgress?: ProgressListener;
}

const word = expecting('a name of letters, digits and underscores, such as "filter"');
const exportOptions = keys({
  to: oneOf('target', TARGET_NAMES),
  length: z.optional(length),
  zone: z.optional(z.string(word).check(z.regex(/^[A-Za-z_][\w.-]*$/, word))),
  cells: z.optional(count),
  onProgress: z.optional(listener),
});

type Source = string | CellResult | CellDescription;

async function readSource(path: string): Promise<unknown> {
  if (isImageName(path)) {
    throw new InputError(`${path}: this is an image. Run "interstice cell" on it with --out DIR, then export DIR.`);
  }
  const isFolder = await naming(path, () => statSync(path).isDirectory());
  return readDocument(isFolder ? join(path, RESULT_FILE) : path);
}

async function resultOf(source: Source, name: string, onProgress?: ProgressListener): Promise<CellResult> {
  const document = typeof source === 'string' ? await readSource(source) : source;
  if (isResult(document)) return parseCellResult(document, name);
  return (await import('./cell/compute.js')).computeCell(source as string | CellDescription, { onProgress });
}

/** The result with this length, and with all that follows from K derived afresh. */
function measured(result: CellResult, metres = result.length): CellResult {
  const { permeability } = result;
  const warnings = result.warnings.filter((warning) => metres === null || !warning.includes(NO_VOXEL_SIZE));
  if (result.length !== null && metres !== result.length) {
    warnings.push(`${option('length')} replaces the result's own ${lengthText(result.length)}.`);
  }
  const derived = { ...inPhysicalUnits(permeability.value, metres), principal: principalAxes(permeability) };
  const further = moreInPhysicalUnits(result, metres);
  return { ...result, ...further, length: metres, permeability: { ...permeability, ...derived }, warnings };
}

/**
 * A cell's coefficients in another program's syntax. `source` is a result, or a cell that is then computed with the
 * default options; or the path of either, or of a folder that `out` filled.
 */
export async function exportCell(source: Source, options: ExportOptions): Promise<CellExport> {
  const { to, length: metres, onProgress, ...settings } = validate(exportOptions, options, 'options');
  for (const key of ['zone', 'cells'] as const) {
    if (settings[key] === undefined || TARGETS[to].setting === key) continue;
    const takers = TARGET_NAMES.filter((target) => TARGETS[target].setting === key);
    throw new InputError(`${option(key)} applies only to ${takers.join(', ')}. Leave it out.`);
  }
  const name = typeof source === 'string' ? source : 'result';
  let found = await resultOf(source, name, onProgress);
  if (TARGETS[to].needsAxial && found.dimension === 2)
    found = (await import('./cell/plane-more.js')).withAxialPermeability(found, name, onProgress);
  const result = measured(found, metres);
  result.warnings.push(...bareLengthWarnings(option('length'), options.length));
  return naming(name, () => writeExport(result, to, settings));
}
