import { join } from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../base/errors.js';
import { BASIS_FILE, writeBases } from '../io/basis-file.js';
import { basisResult, type BasisResult } from '../io/basis-result.js';
import { readCase } from '../io/case/read.js';
import type { CaseDescription } from '../io/case/schema.js';
import { count } from '../io/cell-settings.js';
import { prepareFolder, writeWhole } from '../io/files.js';
import { resultText } from '../io/result-file.js';
import { keys, listener, text, validate } from '../io/schema.js';
import { samplingWarnings } from '../macro/schemes/multiscale/method.js';
import { methodFor } from '../macro/solve.js';
import { buildBases, cachedFolder, layoutsFor } from './bases.js';
import { modelOf, type ModelOptions } from './model.js';

export interface BasisOptions extends ModelOptions {
  /** A folder for the basis, `result.json` and the upscaled tensors. By default the case's `method.basis`. */
  out?: string;
}

const basisOptions = keys({ out: z.optional(text), threads: z.optional(count), onProgress: z.optional(listener) });

/**
 * Builds the multiscale basis of a case's bed, and stores it for solves with the scheme `msfem`. `source` is the path of
 * a case file, or what such a file holds. The result has the upscaled tensor of each coarse block.
 */
export async function buildBasis(source: string | CaseDescription, options: BasisOptions = {}): Promise<BasisResult> {
  const { out: named, threads, onProgress } = validate(basisOptions, options, 'options');
  const given = await readCase(source);
  const out = named ?? given.basisFolder;
  if (out !== undefined) prepareFolder(out);
  const model = await modelOf(given, { threads, onProgress });
  const problem = model.problem();
  const { scheme, estimate = true, resolution, subdivisions, oversampling } = given.description.method ?? {};
  const method = methodFor(problem, { scheme: 'msfem', resolution, subdivisions, oversampling });
  const bases = await buildBases(problem, layoutsFor(problem, method, estimate), { threads, onProgress });

  const result = basisResult(bases[0], method, {
    converged: model.cells.every((cell) => cell.result.converged),
    warnings: [...model.cells.flatMap((cell) => cell.result.warnings), ...samplingWarnings(problem, method)],
    input: { file: typeof source === 'string' ? source : null, case: given.description },
  });
  if (scheme !== 'msfem') result.warnings.push('A solve uses this basis only with method.scheme: msfem.');
  if (out !== undefined) {
    const { upscaledDeck } = await import('../io/grdecl/write.js');
    writeBases(join(out, BASIS_FILE), problem, bases, result.input);
    writeWhole(join(out, 'upscaled.grdecl'), [upscaledDeck(result)]);
    writeWhole(join(out, 'result.json'), [resultText(result)]);
  }
  try {
    const cache = cachedFolder(problem, bases[0].layout);
    prepareFolder(cache);
    writeBases(join(cache, BASIS_FILE), problem, bases, result.input);
  } catch (error) {
    if (out === undefined || !(error instanceof InputError)) throw error;
  }
  return result;
}
