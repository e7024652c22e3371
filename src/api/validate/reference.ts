// The resolved flow that laws are judged by: computed once, averaged, and kept in the cache.
import { InputError } from '../../base/errors.js';
import type { ProgressListener } from '../../base/progress.js';
import { flowContent } from '../../input/case/flow-content.js';
import { cached, type CacheSection } from '../../io/disk/cache.js';
import { meansOver, ensembleMeans, ensembleOf, type Means } from '../../pore/averaging/average.js';
import { elementsObstacle } from '../../pore/pore-case.js';
import type { MethodChoice } from '../../results/pore.js';
import { storedPicture, type StoredPicture } from '../../study/validation/pictures.js';
import type { Plan } from '../../study/validation/plan.js';
import type { ValidationSettings } from '../../study/validation/result.js';
import { resolveFlow, type ChosenSolution } from '../pore/method.js';
import type { PoreOptions, ResolvableCase } from '../pore/job.js';

const DEFAULT_MEMBERS = 8;
/** By dimension, the first tolerance of a case that only a lattice takes. The verdict may ask for less. */
const LATTICE_TOLERANCE: Record<number, number> = { 2: 1e-2, 3: 3e-2 };
/** A finer reference aims at this fraction of the error of the one before. */
const REFINEMENT = 1 / 3;
/** None is sought with an error below this, nor after one with more unknowns than these. */
const LEAST_TOLERANCE = 1e-5;
const MOST_UNKNOWNS = { fem: 1e6, lbm: 1e7 };
/** In 3D the next lattice has eight times as many or more. */
const MOST_UNKNOWNS_IN_3D = 4e6;

/** The means of a resolved flow, as the cache keeps them. */
interface StoredReference extends Means {
  format: 'interstice/reference';
  version: 2;
  converged: boolean;
  warnings: string[];
  method: MethodChoice;
  unknowns: number;
  /** The mean relative error of the velocity in the pores. */
  error: number;
  picture: StoredPicture;
}

export interface Reference extends StoredReference {
  wasCached: boolean;
}

/** One that missed its tolerance is kept too: a second run would only miss it again, and it says so. */
const REFERENCES: CacheSection<StoredReference> = {
  name: 'references',
  isWorthKeeping: () => true,
};

type Options = ValidationSettings & Pick<PoreOptions, 'threads' | 'onProgress'>;

/** The progress of one bed of an ensemble. `secondsEach` is what the earlier ones took. */
function ofMember(listener: ProgressListener, member: number, members: number, secondsEach: number): ProgressListener {
  return (progress) => {
    if (progress.isNotice) return member === 0 ? listener(progress) : undefined;
    const secondsLeft = member > 0 ? (members - member) * secondsEach : undefined;
    listener({ stage: `bed ${member + 1} of ${members}: ${progress.stage}`, error: progress.error, secondsLeft });
  };
}

async function compute(given: ResolvableCase, plan: Plan, options: Options): Promise<StoredReference> {
  const { method, tol, resolution, threads, averaging, members = DEFAULT_MEMBERS, onProgress } = options;
  const ensemble = ensembleOf(given.flow.beds, averaging === 'ensemble' ? members : 1);
  const start = performance.now();
  const means: Means[] = [];
  const warnings = new Set<string>();
  let converged = true;

  async function resolveMember(member: number): Promise<ChosenSolution> {
    const secondsEach = member && (performance.now() - start) / (1000 * member);
    const listener =
      onProgress && ensemble.length > 1 ? ofMember(onProgress, member, members, secondsEach) : onProgress;
    const flow = { ...given.flow, beds: ensemble[member] };
    const solution = await resolveFlow({ ...given, flow }, { method, tol, resolution, threads, onProgress: listener });
    listener?.({ stage: 'averaging the resolved flow' });
    means.push(meansOver(solution, plan.windows));
    converged &&= solution.converged;
    for (const warning of solution.warnings) warnings.add(warning);
    return solution;
  }

  const first = await resolveMember(0);
  const facts = { method: first.method, unknowns: first.unknowns, error: first.errors.velocity };
  const picture = storedPicture(plan, first.flow);
  for (let member = 1; member < ensemble.length; member++) await resolveMember(member);
  const stored = { converged, warnings: [...warnings], ...facts, picture, ...ensembleMeans(means) };
  return { format: 'interstice/reference', version: 2, ...stored };
}

/** The law, its parameters and the macroscale method have no part in the key, so trying another costs no new run. */
async function referenceAt(given: ResolvableCase, plan: Plan, options: Options): Promise<Reference> {
  const { method, tol, resolution, averaging, members } = options;
  const settings = JSON.stringify([2, method, tol, resolution, averaging, members, plan.windows]);
  const { result, wasCached } = await cached(REFERENCES, [...(await flowContent(given)), settings], () =>
    compute(given, plan, options),
  );
  return { ...result, wasCached };
}

export function firstReference(given: ResolvableCase, plan: Plan, options: Options): Promise<Reference> {
  const { flow } = given;
  const { method, resolution, tol } = options;
  const isOpen = flow.dimension === 3 || (method === undefined && resolution === undefined);
  const loose = isOpen && elementsObstacle(flow) ? LATTICE_TOLERANCE[flow.dimension] : undefined;
  return referenceAt(given, plan, { ...options, tol: tol ?? loose });
}

/**
 * Undefined if the options fix the reference, or if a finer one is out of reach. Where the method is open, elements
 * refine, since their cost grows far more slowly with the accuracy than a lattice's.
 */
export async function finerReference(
  given: ResolvableCase,
  plan: Plan,
  options: Options,
  last: Reference,
): Promise<Reference | undefined> {
  const tol = Number((REFINEMENT * last.error).toPrecision(1));
  const method = options.method ?? (elementsObstacle(given.flow) ? 'lbm' : 'fem');
  const isFixed = options.tol !== undefined || options.resolution !== undefined;
  const most = given.flow.dimension === 3 ? MOST_UNKNOWNS_IN_3D : MOST_UNKNOWNS[method];
  const isTooLarge = method === last.method.name && last.unknowns > most;
  if (isFixed || isTooLarge || !last.converged || tol < LEAST_TOLERANCE) return undefined;

  const reason = 'the first reference did not tell the leading laws apart';
  const stage = `The leading laws are not yet told apart: refining the reference to ${tol.toExponential()}, by ${method}.`;
  let isAnnounced = false;
  const onProgress: ProgressListener = (progress) => {
    // A reference that comes from the cache needs no notice.
    if (!isAnnounced) options.onProgress?.({ stage, isNotice: true });
    isAnnounced = true;
    options.onProgress?.(progress);
  };
  try {
    const finer = await referenceAt(given, plan, { ...options, method, tol, onProgress });
    const choice = method === last.method.name ? last.method : { name: method, reason };
    return finer.converged ? { ...finer, method: choice } : undefined;
  } catch (error) {
    // Elements may be unable to mesh what a lattice took.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
