import { option } from '../../base/option-names.js';
import { join } from 'node:path';
import { BASIS_FILE, writeBases } from '../../results/basis-file.js';
import { basisResult, type BasisResult } from '../../results/basis.js';
import { readCase } from '../../input/case/read.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { keys, validate } from '../../io/schema.js';
import { keepInCache, prepareInCache } from '../../io/disk/cache.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { prepareFolder } from '../../io/disk/files.js';
import { OutputFolder } from '../../io/disk/output-folder.js';
import { withUnsaved } from '../../io/disk/result-file.js';
import { fitToData, unresolvedWarnings } from '../../macro/accuracy/fit.js';
import { cornerWarnings } from '../../macro/accuracy/corners.js';
import { methodFor } from '../../macro/method.js';
import { buildBases, layoutsFor, placeInCache } from './bases.js';
import { modelOf } from '../model.js';
import { fileOf, RUN_OPTIONS, type RunOptions } from '../options.js';
import { caseError } from '../../macro/case-error.js';
import { listsBeds } from '../../model/case.js';

export interface BasisOptions extends RunOptions {
  /** A folder for the basis, `result.json` and the upscaled tensors. By default the case's `method.basis`. */
  out?: string;
}

const basisOptions = keys({ ...RUN_OPTIONS });

/**
 * Builds the multiscale basis of a case's bed, and stores it for solves with the scheme `msfem`. `source` is the path of
 * a case file, or what such a file holds. The result has the upscaled tensor of each coarse block.
 */
export async function buildBasis(source: string | CaseDescription, options: BasisOptions = {}): Promise<BasisResult> {
  const { out: named, threads, onProgress } = validate(basisOptions, options, 'options');
  const given = await readCase(source);
  if (listsBeds(given.flowCase))
    throw caseError(
      given.flowCase,
      'beds',
      'a multiscale basis is for one bed under the fluid. Give it as "bed", with its "top"',
    );
  const out = named ?? given.basisFolder;
  if (out !== undefined) prepareFolder(out);
  const model = await modelOf(given, { threads, onProgress });
  const problem = model.problem();
  const { scheme, estimate = true, resolution, subdivisions, oversampling } = given.description.method ?? {};
  const method = methodFor(problem, { scheme: 'msfem', resolution, subdivisions, oversampling });
  const layouts = layoutsFor(problem, method, estimate);
  const place = placeInCache(problem, layouts[0]);
  const folder = out ?? prepareInCache(place, `, or give ${option('out')}`);
  const bases = await buildBases(problem, layouts, { threads, onProgress });

  const result = basisResult(bases[0], method, {
    converged: model.cells.every((cell) => cell.result.converged),
    warnings: [
      ...given.warnings,
      ...model.cells.flatMap((cell) => cell.result.warnings),
      ...unresolvedWarnings(fitToData(problem, method).unresolved, method),
      ...cornerWarnings(problem),
    ],
    input: { file: fileOf(source), case: given.description },
  });
  if (scheme !== 'msfem') result.warnings.push('A solve uses this basis only with method.scheme: msfem.');
  const writeBasis = (into: string): void => writeBases(join(into, BASIS_FILE), problem, bases, result.input);
  if (out === undefined) {
    try {
      writeBasis(folder);
    } catch (error) {
      throw withUnsaved(result, error);
    }
  } else {
    await new OutputFolder(out, 'basis').save(result, async (draft) => {
      const { upscaledDeck } = await import('../../export/upscaled-deck.js');
      writeBasis(draft);
      writeWhole(join(draft, 'upscaled.grdecl'), [upscaledDeck(result)]);
    });
    keepInCache(place, writeBasis);
  }
  return result;
}
