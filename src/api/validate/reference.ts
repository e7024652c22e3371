// The resolved flow that laws are judged by: computed once, averaged, and kept in the cache.
import { cached } from '../../io/disk/cache.js';
import { flowContent } from '../../io/case/flow-content.js';
import type { Case } from '../../io/case/read.js';
import { REFERENCES, type StoredReference } from '../../io/validation/reference.js';
import type { ValidationSettings } from '../../io/validation/result.js';
import { meansOver, type Means } from '../../pore/averaging/average.js';
import { ensembleMeans, ensembleOf } from '../../pore/averaging/ensemble.js';
import type { Plan } from '../../study/validation/plan.js';
import { PORE_METHODS, type PoreOptions } from '../pore/resolve.js';

const DEFAULT_MEMBERS = 8;

type Options = ValidationSettings & Pick<PoreOptions, 'threads' | 'onProgress'>;

async function compute(given: Case, plan: Plan, options: Options): Promise<StoredReference> {
  const { method = 'lbm', tol, resolution, threads, onProgress, averaging, members = DEFAULT_MEMBERS } = options;
  const flows = ensembleOf(given.flow, plan.bed, averaging === 'ensemble' ? members : 1);
  const means: Means[] = [];
  const warnings = new Set<string>();
  let converged = true;
  for (const flow of flows) {
    const solution = await PORE_METHODS[method]({ ...given, flow }, { tol, resolution, threads, onProgress });
    onProgress?.({ stage: 'averaging the resolved flow' });
    means.push(meansOver(solution, plan.windows, plan.pattern.grains));
    converged &&= solution.converged;
    for (const warning of solution.warnings) warnings.add(warning);
  }
  return { format: 'interstice/reference', version: 1, converged, warnings: [...warnings], ...ensembleMeans(means) };
}

/** The law, its parameters and the macroscale method have no part in the key, so trying another costs no new run. */
export async function referenceFor(
  given: Case,
  plan: Plan,
  options: Options,
): Promise<{ result: StoredReference; wasCached: boolean }> {
  const { method = 'lbm', tol, resolution, averaging, members } = options;
  const content = [...flowContent(given), JSON.stringify([method, tol, resolution, averaging, members, plan.windows])];
  return cached(REFERENCES, content, () => compute(given, plan, options));
}
