import { ComputationError } from '../base/errors.js';
import type { Region } from '../model/case.js';
import { OutOfMemoryError } from '../kernels/arena.js';
import { Workspace } from '../kernels/dense.js';
import { solveAdaptively, type Adaptation } from './adapt.js';
import { checkBalance } from './balance.js';
import { checkPoints, checkProblem } from './checks.js';
import { caseError } from './case-error.js';
import { pressureStepWarnings } from './junctions.js';
import { REGIONS } from './meshes/coupled-mesh.js';
import { resolutionFor } from './meshes/grid.js';
import { layerDoubts } from './physics/brinkman.js';
import { cornerWarnings, samplingWarnings } from './physics/gridded-bed.js';
import { checkPhysics } from './physics/physics.js';
import { timeWarnings } from './physics/time-sampling.js';
import type { Problem } from './problem.js';
import { checkRheology, resolutionShare, type RheologyMethod } from './rheology/method.js';
import { checkScheme } from './schemes/choice.js';
import { checkMultiscale } from './schemes/multiscale/method.js';
import type { SchemeSettings, FlowValues, Scheme } from './schemes/scheme.js';
import { SCHEMES, type SchemeName } from './schemes/schemes.js';
import { excessOf, sizeError } from './size.js';
import { checkSolver, solverWarnings, defaultScheme } from './solvers/choice.js';
import { solveFlow, type SolvedFlow, type Stepping } from './solve-flow.js';
import { History, stopsShort, type Solver, type SolverContext, type SolverSettings } from './solvers/solver.js';
import { SOLVERS, type SolverName } from './solvers/solvers.js';

/** `resolution` is 0 on the user's mesh, and `degree` is 0 for a scheme that has none. */
export interface Method extends SchemeSettings, SolverSettings, RheologyMethod {
  scheme: SchemeName;
  solver: SolverName;
}

/** Check `failure` before the values are taken for a solution. */
export interface MacroSolution extends Omit<SolvedFlow, 'at'> {
  unknowns: number;
  /** The relative residual after each iteration, unless the solver is direct. */
  history?: number[];
  problem: Problem;
  method: Method;
  warnings: string[];
  /** With `method.adapt`. Then `problem` holds the last mesh. */
  adaptation?: Adaptation;
  /** Undefined outside the domain, or outside `region`. On the interface, the fluid's values come first. */
  at(point: ArrayLike<number>, region?: Region): (FlowValues & { region: Region }) | undefined;
}

/** A flow in time takes many solves, so its default resolution is lower. */
const SHARE_IN_TIME = 1 / 3;

/** Across the first of a series of adapted meshes. */
const STEPS_TO_ADAPT = 16;

/** The `method` of a case file, checked and with its defaults. */
export function methodFor(problem: Problem, given: Partial<Method> = {}): Method {
  const { flowCase } = problem;
  const { domain } = flowCase;
  const { solver = 'direct', scheme = defaultScheme(solver), nonlinear } = given;
  if (nonlinear && !flowCase.fluid.inertia && !flowCase.fluid.rheology)
    throw caseError(flowCase, 'method.nonlinear', 'the flow has no inertia, and the fluid is Newtonian. Leave it out');
  checkRheology(problem, given);
  checkMultiscale(problem, scheme, given);
  checkPhysics(flowCase, 'method.scheme', scheme, SCHEMES);
  checkPhysics(flowCase, 'method.solver', solver, SOLVERS);
  checkScheme(problem, scheme, given);
  const { degrees, defaultDegree, steps, takesMeshes }: Scheme = SCHEMES[scheme];
  const { degree = defaultDegree ?? degrees?.[0] ?? 0 } = given;
  if (!degrees && given.degree !== undefined)
    throw caseError(flowCase, 'method.degree', `${scheme} has none. Leave it out`);
  if (degrees && (degree < degrees[0] || degree > degrees[1]))
    throw caseError(
      flowCase,
      'method.degree',
      `must be from ${degrees[0]} to ${degrees[1]} for ${scheme}, not ${degree}`,
    );

  if (domain.kind === 'mesh' && !takesMeshes)
    throw caseError(flowCase, 'method.scheme', `${scheme} needs a domain of boxes. Take taylor-hood`);
  if (domain.kind === 'mesh' && given.resolution !== undefined)
    throw caseError(flowCase, 'method.resolution', 'the mesh sets it. Refine the mesh, or raise method.degree');
  const defaultSteps =
    steps * (degrees ? degrees[0] / degree : 1) * (flowCase.time ? SHARE_IN_TIME : 1) * resolutionShare(flowCase);
  const {
    resolution = domain.kind === 'mesh' ? 0 : resolutionFor(domain, given.adapt ? STEPS_TO_ADAPT : defaultSteps),
  } = given;
  const method = { ...given, scheme, solver, degree, resolution };
  const excess = excessOf(problem, method);
  if (excess) throw sizeError(problem, method, excess);
  return { ...method, ...SCHEMES[scheme].multiscaleFor?.(problem, resolution, given) };
}

/** Discretises the problem and solves it. A multilevel solver gets the flow on its coarser grid first. */
function solveOnGrid(
  problem: Problem,
  method: Method,
  workspace: Workspace,
  history: History,
  stepping?: Stepping,
): SolvedFlow & { unknowns: number } {
  const { linearSolver, multilevel }: Solver = SOLVERS[method.solver];
  const coarser = multilevel?.coarser(method);
  const coarse = coarser && solveOnGrid(problem, { ...method, ...coarser }, workspace, history);

  return workspace.scope(() => {
    const discretisation = SCHEMES[method.scheme].discretise(workspace, problem, method);
    const unknowns = discretisation.system.matrix.size;
    const context: SolverContext = { problem, method, discretisation, history, closers: [] };
    try {
      if (multilevel && coarse && stopsShort(method)) {
        const flow = discretisation.flowOf(multilevel.decoupled(context, coarse));
        return { ...flow, nonlinear: coarse.nonlinear, failure: coarse.failure, unknowns };
      }
      // The coarse grid may hold no steady flow where the fine one does.
      const guess = coarse?.failure ? undefined : coarse;
      const start = guess?.nonlinear && multilevel?.decoupled(context, guess);
      return {
        ...solveFlow({ ...context, method, linearSolver: linearSolver(context, guess) }, stepping, start),
        unknowns,
      };
    } finally {
      for (const close of context.closers) close();
    }
  });
}

function solverFailure({ flowCase }: Problem, { solver, robin }: Method, { failure }: History): string | undefined {
  const hint = robin
    ? 'Leave out method.robin, or make its fluid value well below its bed value'
    : 'Raise method.maxIterations or method.tolerance, or take direct';
  return failure && `${flowCase.name}: method.solver: ${solver} ${failure}. ${hint}.`;
}

/** Solves with a method that is taken as it is. */
export function solveWith(
  problem: Problem,
  method: Method,
  workspace: Workspace,
  stepping?: Stepping,
): Omit<MacroSolution, 'warnings'> {
  const excess = excessOf(problem, method);
  if (excess) throw new OutOfMemoryError(`The unknowns of a further solve ${excess}.`);
  const history = new History(method);
  const flow = solveOnGrid(problem, method, workspace, history, stepping);
  return {
    ...inEitherRegion(flow),
    problem,
    method,
    unknowns: flow.unknowns,
    history: method.solver === 'direct' ? undefined : history.residuals,
    failure: solverFailure(problem, method, history) ?? flow.failure,
  };
}

/** For a caller that has no use for a failed iteration: throws a ComputationError if there was one. */
export function requireConverged<Flow extends Pick<SolvedFlow, 'failure'>>(flow: Flow): Flow {
  if (flow.failure) throw new ComputationError(flow.failure);
  return flow;
}

export function inEitherRegion(flow: SolvedFlow): Pick<MacroSolution, keyof SolvedFlow> {
  return {
    ...flow,
    at(point, wanted) {
      for (const region of wanted ? [wanted] : REGIONS) {
        const values = flow.at(point, region);
        if (values) return { ...values, region };
      }
      return undefined;
    },
  };
}

/**
 * Checks and solves a problem. An InputError says that this law or method cannot take the case.
 * Many solves should share one `workspace`, which each leaves as it found it.
 */
export function solveProblem(
  problem: Problem,
  given?: Partial<Method>,
  workspace = new Workspace(),
  stepping?: Stepping,
): MacroSolution {
  const method = methodFor(problem, given);
  checkPoints(problem, method.degree);
  const warnings = [...checkProblem(problem), ...checkBalance(workspace, problem), ...layerDoubts(problem, method)];
  checkSolver(problem, method);
  warnings.push(...pressureStepWarnings(problem));
  warnings.push(...solverWarnings(method), ...samplingWarnings(problem, method), ...cornerWarnings(problem));
  warnings.push(...timeWarnings(problem));
  const scheme: Scheme = SCHEMES[method.scheme];
  warnings.push(...(scheme.warnings?.(method) ?? []));
  const solve = (one: Problem): Omit<MacroSolution, 'warnings'> => solveWith(one, method, workspace, stepping);
  try {
    if (!method.adapt) return { ...solve(problem), warnings };
    const adapted = solveAdaptively(problem, method.adapt, solve);
    return { ...adapted, warnings: [...warnings, ...adapted.warnings] };
  } catch (error) {
    throw error instanceof OutOfMemoryError ? sizeError(problem, method) : error;
  }
}
