// The resolved flow that laws are judged by: computed once, averaged, and kept in the cache.
import type { ProgressListener } from '../../base/progress.js';
import { cached, type CacheSection } from '../../io/disk/cache.js';
import { flowContent } from '../../input/case/flow-content.js';
import type { ValidationSettings } from '../../study/validation/result.js';
import { meansOver, ensembleMeans, ensembleOf, type Means } from '../../pore/averaging/average.js';
import type { Plan } from '../../study/validation/plan.js';
import { PORE_METHODS } from '../pore/method.js';
import type { PoreOptions, ResolvableCase } from '../pore/resolve.js';

const DEFAULT_MEMBERS = 8;

/** The means of a resolved flow, as the cache keeps them. */
interface StoredReference extends Means {
  format: 'interstice/reference';
  version: 1;
  converged: boolean;
  warnings: string[];
}

/** One that missed its tolerance is kept too: a second run would only miss it again, and it says so. */
const REFERENCES: CacheSection<StoredReference> = {
  name: 'references',
  isWorthKeeping: () => true,
};

type Options = ValidationSettings & Pick<PoreOptions, 'threads' | 'onProgress'>;

/** The progress of one bed of an ensemble. `secondsEach` is what the earlier ones took. */
function ofMember(listener: ProgressListener, member: number, members: number, secondsEach: number): ProgressListener {
  const minutes = Math.round(((members - member) * secondsEach) / 60);
  const label = `bed ${member + 1} of ${members}${minutes > 0 ? `, about ${minutes} min left` : ''}`;
  return ({ stage, error }) => listener({ stage: `${label}: ${stage}`, error });
}

async function compute(given: ResolvableCase, plan: Plan, options: Options): Promise<StoredReference> {
  const { method = 'lbm', tol, resolution, threads, averaging, members = DEFAULT_MEMBERS } = options;
  const ensemble = ensembleOf(given.flow.beds, averaging === 'ensemble' ? members : 1);
  const means: Means[] = [];
  const warnings = new Set<string>();
  let converged = true;
  const start = performance.now();
  for (const [member, beds] of ensemble.entries()) {
    let { onProgress } = options;
    const secondsEach = member && (performance.now() - start) / (1000 * member);
    if (onProgress && ensemble.length > 1) onProgress = ofMember(onProgress, member, ensemble.length, secondsEach);
    const flow = { ...given.flow, beds };
    const solution = await PORE_METHODS[method]({ ...given, flow }, { tol, resolution, threads, onProgress });
    onProgress?.({ stage: 'averaging the resolved flow' });
    means.push(meansOver(solution, plan.windows));
    converged &&= solution.converged;
    for (const warning of solution.warnings) warnings.add(warning);
  }
  return { format: 'interstice/reference', version: 1, converged, warnings: [...warnings], ...ensembleMeans(means) };
}

/** The law, its parameters and the macroscale method have no part in the key, so trying another costs no new run. */
export async function referenceFor(
  given: ResolvableCase,
  plan: Plan,
  options: Options,
): Promise<{ result: StoredReference; wasCached: boolean }> {
  const { method = 'lbm', tol, resolution, averaging, members } = options;
  const content = [...flowContent(given), JSON.stringify([method, tol, resolution, averaging, members, plan.windows])];
  return cached(REFERENCES, content, () => compute(given, plan, options));
}
