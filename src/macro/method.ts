// A case's `method`: its checks and its defaults.
import { hasForchheimer } from '../model/case.js';
import type { MacroBed } from './bed.js';
import { caseError, keyIn } from './case-error.js';
import { refusalOf, withDefaultNames, type Request } from './compatibility.js';
import { featuresOf, type FeatureName } from './features.js';
import { resolutionFor } from './meshes/grid.js';
import type { Problem } from './problem.js';
import { cellSetupOf, resolutionFraction, type RheologyMethod } from './rheology/method.js';
import type { Scheme, SchemeSettings } from './schemes/scheme.js';
import { SCHEMES, type SchemeName } from './schemes/schemes.js';
import { limitPassed, sizeError, withSolver } from './size.js';
import { stopsShort, type SolverSettings } from './solvers/solver.js';
import type { SolverName } from './solvers/solvers.js';

/** `resolution` is 0 on the user's mesh, and `degree` is 0 for a scheme that has none. */
export interface Method extends SchemeSettings, SolverSettings, RheologyMethod {
  scheme: SchemeName;
  solver: SolverName;
  /** Set if the case names no solver. Each solve then takes the one that suits its size. */
  choosesSolver?: boolean;
}

/** The method of a further solve, which must not share what the case's own solver leaves. */
export function withDefaultSolver(method: Method): Method {
  return { ...method, solver: 'direct', choosesSolver: true, tolerance: undefined, maxIterations: undefined };
}

/** A flow in time takes many solves, so its default resolution is this fraction of a steady flow's. */
const FRACTION_IN_TIME = 1 / 3;

/** The steps across the first of a series of adapted meshes. */
const STEPS_TO_ADAPT = 16;

/** What the case asks for with one of its beds, or with none. */
export function requestOf(
  problem: Problem,
  method: Partial<Method>,
  more: readonly FeatureName[] = [],
  bed: MacroBed | undefined = problem.beds.at(0),
): Request {
  const law =
    bed && problem.facetsUnderLaw(bed).length > 0 ? { name: bed.lawName, parameters: bed.parameters } : undefined;
  return { features: [...featuresOf(problem, bed), ...more], law, method };
}

/** Refuses the keys that would have no effect on this case. */
function checkIdleKeys({ flowCase }: Problem, given: Partial<Method>): void {
  const { fluid, domain } = flowCase;
  function refuse(key: string, cause: string): never {
    throw caseError(flowCase, `method.${key}`, cause);
  }
  if (given.nonlinear && !fluid.inertia && !fluid.rheology && !hasForchheimer(flowCase))
    refuse('nonlinear', 'the flow has no inertia, and the fluid is Newtonian. Leave it out');
  if (given.nonlinear?.iteration === 'picard' && !fluid.inertia)
    refuse(
      'nonlinear.iteration',
      `${fluid.rheology ? 'a non-Newtonian fluid' : "Forchheimer's law"} takes only newton. Leave it out`,
    );
  if (!cellSetupOf(flowCase, given) && given.cellDegree !== undefined)
    refuse('cellDegree', 'it is for a non-Newtonian fluid in a bed. Leave it out');
  if (domain.kind === 'mesh' && given.resolution !== undefined)
    refuse('resolution', 'the mesh sets it. Refine the mesh, or raise method.degree');
  const idle = (['tolerance', 'maxIterations'] as const).find((key) => given[key] !== undefined);
  if (idle && given.solver === 'two-grid' && stopsShort(given))
    refuse(idle, 'without corrections, two-grid does not iterate. Leave it out');
}

function checkCoarserGrids({ flowCase }: Problem, { resolution, levels = [], coarse = 0 }: Method): void {
  if (levels.some((level, k) => level >= (levels[k + 1] ?? resolution)))
    throw caseError(flowCase, 'method.levels', `must rise, and stay below the resolution of ${resolution}`);
  if (coarse > 0 && coarse >= resolution)
    throw caseError(flowCase, 'method.coarse', `must be below the resolution of ${resolution}`);
}

function defaultResolution({ flowCase }: Problem, { steps, degrees }: Scheme, degree: number, adapts: boolean): number {
  const { domain, time } = flowCase;
  if (domain.kind === 'mesh') return 0;
  if (adapts) return resolutionFor(domain, STEPS_TO_ADAPT * Math.sqrt(resolutionFraction(flowCase)));
  const byDegree = degrees ? degrees[0] / degree : 1;
  return resolutionFor(domain, steps * byDegree * (time ? FRACTION_IN_TIME : 1) * resolutionFraction(flowCase));
}

/**
 * The `method` of a case file, checked and with its defaults. The checks need no cell to be solved. `more` are the
 * case's features that the problem does not show.
 */
export function methodFor(problem: Problem, given: Partial<Method> = {}, more?: readonly FeatureName[]): Method {
  for (const bed of problem.beds.length > 0 ? problem.beds : [undefined]) {
    const refusal = refusalOf(requestOf(problem, given, more, bed));
    if (refusal) throw caseError(problem.flowCase, bed ? keyIn(bed, refusal.key) : refusal.key, refusal.message);
  }
  checkIdleKeys(problem, given);

  const names = withDefaultNames(given);
  const scheme: Scheme = SCHEMES[names.scheme];
  const { degree = scheme.defaultDegree ?? scheme.degrees?.[0] ?? 0 } = given;
  const { resolution = defaultResolution(problem, scheme, degree, Boolean(given.adapt ?? given.tol)) } = given;
  const { choosesSolver = given.solver === undefined } = given;
  const method = withSolver(problem, { ...given, ...names, choosesSolver, degree, resolution });
  checkCoarserGrids(problem, method);
  const excess = limitPassed(problem, method);
  if (excess) throw sizeError(problem, method, excess);
  return { ...method, ...scheme.multiscaleFor?.(problem, resolution, given) };
}
