// The ways to resolve the pores, and the choice between them.
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { errorAt } from '../../io/schema.js';
import { defaultTolerance, elementsObstacle, type PoreCase } from '../../pore/pore-case.js';
import { UnstableOutletError, type ResolvedSolution } from '../../pore/resolved-flow.js';
import type { MethodChoice, PoreSettings } from '../../results/pore.js';
import type { PoreOptions, ResolvableCase } from './job.js';

/** `hasFallback` says that another method follows if this one misses the tolerance. */
type Method = (given: ResolvableCase, options: PoreOptions & { hasFallback?: boolean }) => Promise<ResolvedSolution>;
export type MethodName = NonNullable<PoreSettings['method']>;

const LATTICE_OPTIONS = ['resolution', 'maxIterations', 'checkpoint'] as const;

/** Each method loads its solver when it is called. */
export const PORE_METHODS: Record<MethodName, Method> = {
  lbm: async (given, options) => (await import('./lattice.js')).resolveOnLattice(given, options),
  async fem({ flow }, options) {
    const stray = LATTICE_OPTIONS.find((key) => options[key] !== undefined);
    if (stray)
      throw errorAt('options', [stray], `only a lattice has it. Leave it out, or take ${option('method', 'lbm')}`);
    const { solveOnElements } = await import('../../pore/elements/solve.js');
    return solveOnElements(flow, { tolerance: options.tol, onProgress: options.onProgress });
  },
};

/** Why no lattice takes a case. Undefined if one does. */
function latticeObstacle({ fluid, meshEdges, porousBeds }: PoreCase): string | undefined {
  if (meshEdges) return 'a lattice takes boxes only';
  if (porousBeds.length > 0) return 'a lattice takes solid grains only';
  return fluid.rheology ? 'a lattice takes Newtonian fluids only' : undefined;
}

/** Whether the options and the case leave the method open. */
function mayChoose(flow: PoreCase, options: PoreOptions): boolean {
  const isAsked = options.method !== undefined || LATTICE_OPTIONS.some((key) => options[key] !== undefined);
  return !isAsked && !elementsObstacle(flow);
}

function elementsBecause(reason: string, { onProgress }: PoreOptions): MethodChoice {
  onProgress?.({ stage: `Taking finite elements, since ${reason}.`, isNotice: true });
  return { name: 'fem', reason };
}

/**
 * The method that the options name. If they name none it is the lattice, unless that cannot take the case or meet the
 * tolerance, and elements can take it. This solves no more than one cell of each bed.
 */
export async function chooseMethod(flow: PoreCase, options: PoreOptions): Promise<MethodChoice> {
  // Where neither method takes a case, the refusal of elements is the one that the user can act on.
  const fallback = flow.dimension === 2 && latticeObstacle(flow) ? 'fem' : 'lbm';
  const isLatticeAsked = LATTICE_OPTIONS.some((key) => options[key] !== undefined);
  if (!mayChoose(flow, options)) return { name: options.method ?? (isLatticeAsked ? 'lbm' : fallback) };
  const obstacle = latticeObstacle(flow);
  if (obstacle) return elementsBecause(obstacle, options);
  const { latticeShortfall } = await import('../../pore/lattice/case/outlook.js');
  const shortfall = await latticeShortfall(flow, options.tol ?? defaultTolerance(flow));
  return shortfall ? elementsBecause(shortfall, options) : { name: 'lbm' };
}

export interface ChosenSolution extends ResolvedSolution {
  method: MethodChoice;
}

/** Elements in the place of a lattice. Undefined if they refuse the case, as when its grains cannot be meshed. */
async function tryElements(
  given: ResolvableCase,
  options: PoreOptions,
  method: MethodChoice,
): Promise<ChosenSolution | undefined> {
  try {
    return {
      ...(await PORE_METHODS.fem(given, { ...options, tol: options.tol ?? defaultTolerance(given.flow) })),
      method,
    };
  } catch (error) {
    if (!(error instanceof InputError) || latticeObstacle(given.flow)) throw error;
    options.onProgress?.({ stage: `Taking the lattice after all. ${error.message}`, isNotice: true });
    return undefined;
  }
}

/**
 * The resolved flow by the method of `chooseMethod`. Where the method is open and a lattice misses the tolerance after
 * all, as it may at corners of the domain, or diverges at an outlet, elements follow it.
 */
export async function resolveFlow(given: ResolvableCase, options: PoreOptions): Promise<ChosenSolution> {
  const method = await chooseMethod(given.flow, options);
  if (!mayChoose(given.flow, options)) return { ...(await PORE_METHODS[method.name](given, options)), method };

  const onLattice = async (hasFallback: boolean): Promise<ChosenSolution> => ({
    ...(await PORE_METHODS.lbm(given, { ...options, hasFallback })),
    method: { name: 'lbm' },
  });
  if (method.name === 'fem') return (await tryElements(given, options, method)) ?? onLattice(false);
  let first: ChosenSolution;
  try {
    first = await onLattice(true);
  } catch (error) {
    if (!(error instanceof UnstableOutletError)) throw error;
    const unstable = elementsBecause('the lattice is not stable at this Reynolds number', options);
    return (await tryElements(given, options, unstable)) ?? onLattice(false);
  }
  if (first.converged) return first;
  const reason = `a lattice of ${first.resolution} voxels across did not reach the tolerance`;
  const second = await tryElements(given, options, elementsBecause(reason, options));
  return second && (second.converged || second.errors.velocity < first.errors.velocity) ? second : first;
}
