// The driver of a solve: checks, then the discretisation, then the flow.
import { ComputationError } from '../base/errors.js';
import { OutOfMemoryError } from '../kernels/arena.js';
import { Workspace } from '../kernels/dense.js';
import { total } from '../linalg/vector.js';
import type { Region } from '../model/case.js';
import { fitToData, unresolvedWarnings } from './accuracy/fit.js';
import { cornerWarnings } from './accuracy/corners.js';
import { pressureStepWarnings } from './accuracy/pressure-steps.js';
import { solveAdaptively, type Adaptation } from './adapt.js';
import { checkBalance } from './balance.js';
import { checkPoints, checkProblem } from './checks.js';
import { REGIONS } from './meshes/coupled-mesh.js';
import { methodFor, type Method } from './method.js';
import { curvedSlipWarnings } from './physics/curved-slip.js';
import { withoutHydrostatic } from './physics/hydrostatic.js';
import { withDevelopedInflows } from './physics/inflow.js';
import { layerWarnings } from './physics/mesh-warnings.js';
import { timeWarnings } from './physics/time-sampling.js';
import type { Problem } from './problem.js';
import type { FlowValues, Scheme } from './schemes/scheme.js';
import { SCHEMES } from './schemes/schemes.js';
import { directFits, limitPassed, sizeError, withSolver } from './size.js';
import { solveFlow, type SolvedFlow, type Stepping } from './solve-flow.js';
import { factoring } from './solvers/direct.js';
import { History, stopsShort, type Solver, type SolverContext } from './solvers/solver.js';
import { SOLVERS } from './solvers/solvers.js';

/** Check `failure` before the values are taken for a solution. */
export interface Solution extends Omit<SolvedFlow, 'at'> {
  unknowns: number;
  /** The relative residual after each iteration, unless the solver is direct. */
  history?: number[];
  problem: Problem;
  method: Method;
  /** Undefined outside the domain, or outside `region`. On the interface, the fluid's values come first. */
  at(point: ArrayLike<number>, region?: Region): (FlowValues & { region: Region }) | undefined;
}

/** A problem that has passed its checks, on a mesh that follows its data. */
export interface PreparedSolve {
  problem: Problem;
  method: Method;
  warnings: string[];
  /** The problem before its mesh was changed. */
  original: Problem;
  /** The relative error that may come of what the mesh misses of the data. */
  missedError: number;
}

export interface MacroSolution extends Solution, PreparedSolve {
  /** On a mesh that was refined. Then `problem` holds the last mesh. */
  adaptation?: Adaptation;
}

/** Discretises the problem and solves it. A multilevel solver gets the flow on its coarser grid first. */
function solveOnGrid(
  problem: Problem,
  method: Method,
  workspace: Workspace,
  history: History,
  stepping?: Stepping,
): SolvedFlow & { unknowns: number } {
  const { linearSolver, multilevel, defersBlocks }: Solver = SOLVERS[method.solver];
  const coarser = multilevel?.coarser(method);
  const coarse = coarser && solveOnGrid(problem, { ...method, ...coarser }, workspace, history);

  return workspace.scope(() => {
    const discretisation = SCHEMES[method.scheme].discretise(workspace, problem, { ...method, defersBlocks });
    const unknowns = discretisation.system.matrix.size;
    workspace.onStep?.({ stage: `${unknowns} unknowns` });
    const fallback = method.choosesSolver && directFits(problem, method) ? factoring : undefined;
    const context: SolverContext = { problem, method, discretisation, history, closers: [], fallback };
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

function solverFailure({ flowCase }: Problem, method: Method, { failure }: History): string | undefined {
  const { solver, robin, choosesSolver } = method;
  const ofChoice =
    'The direct solver does not fit in memory. Take a coarser mesh, or one whose cells are less stretched';
  const hint = robin
    ? 'Leave out method.robin, or make its fluid value well below its bed value'
    : choosesSolver
      ? ofChoice
      : 'Raise method.maxIterations or method.tolerance, or take direct';
  return failure && `${flowCase.name}: method.solver: ${solver} ${failure}. ${hint}.`;
}

/** Solves with a method that is taken as it is. The solution's method names the solver that ran. */
export function solveWith(problem: Problem, given: Method, workspace: Workspace, stepping?: Stepping): Solution {
  const method = withSolver(problem, given);
  const excess = limitPassed(problem, method);
  if (excess) throw new OutOfMemoryError(`The unknowns of a further solve ${excess}.`);
  const history = new History(method);
  const { problem: reduced, restore } = withoutHydrostatic(workspace, withDevelopedInflows(workspace, problem, method));
  const { onSave } = stepping ?? {};
  const saving = { ...stepping, onSave: onSave && ((saved: SolvedFlow) => onSave(restore(saved))) };
  const flow = restore(solveOnGrid(reduced, method, workspace, history, saving));
  const solver = history.hasFallenBack ? 'direct' : method.solver;
  return {
    ...inEitherRegion(flow),
    problem,
    method: { ...method, solver },
    unknowns: flow.unknowns,
    history: solver === 'direct' ? undefined : history.residuals,
    failure: solverFailure(problem, method, history) ?? flow.failure,
  };
}

/** For a caller that has no use for a failed iteration: throws a ComputationError if there was one. */
export function requireConverged<Flow extends Pick<SolvedFlow, 'failure'>>(flow: Flow): Flow {
  if (flow.failure) throw new ComputationError(flow.failure);
  return flow;
}

export function inEitherRegion(flow: SolvedFlow): Pick<Solution, keyof SolvedFlow> {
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

function methodWarnings(problem: Problem, method: Method): string[] {
  const scheme: Scheme = SCHEMES[method.scheme];
  const onePass =
    `${method.solver} solves each region once, with data from a coarser mesh. So the flux through the interface is only as ` +
    'good as that mesh, and mass is not conserved across it. The error estimates include this.';
  return [
    ...pressureStepWarnings(problem),
    ...(stopsShort(method) ? [onePass] : []),
    ...timeWarnings(problem),
    ...(scheme.hasCurvedSlip ? [] : curvedSlipWarnings(problem, method.scheme)),
    ...(scheme.warnings?.(method) ?? []),
  ];
}

/** An InputError says that this law or method cannot take the case. */
export function prepareSolve(
  original: Problem,
  given: Partial<Method> | undefined,
  workspace: Workspace,
): PreparedSolve {
  const method = methodFor(original, given);
  checkPoints(original, method.degree);
  const ofLaws = checkProblem(original);
  const { problem, unresolved } = fitToData(original, method);
  const ofData = [...checkBalance(workspace, problem), ...unresolvedWarnings(unresolved, method)];
  const warnings = [...ofLaws, ...ofData, ...methodWarnings(problem, method)];
  return { problem, method, warnings, original, missedError: total(unresolved.map(({ error }) => error)) };
}

/** Checks a problem, and solves it on one mesh. Many solves should share one `workspace`, which each leaves as it found it. */
export function solveProblem(
  original: Problem,
  given?: Partial<Method>,
  workspace = new Workspace(),
  stepping?: Stepping,
): MacroSolution {
  const prepared = prepareSolve(original, given, workspace);
  const { problem, method } = prepared;
  const warnings = [...prepared.warnings, ...layerWarnings(problem, method), ...cornerWarnings(problem)];
  const solve = (one: Problem): Solution => solveWith(one, method, workspace, stepping);
  try {
    if (!method.adapt) return { ...prepared, ...solve(problem), warnings };
    const adapted = solveAdaptively(problem, method.adapt, solve);
    return { ...prepared, ...adapted, warnings: [...warnings, ...adapted.warnings] };
  } catch (error) {
    throw error instanceof OutOfMemoryError ? sizeError(problem, method) : error;
  }
}
