import type { Workspace } from '../../kernels/dense.js';
import { solveDiscretisation, UnsettledError, type SolvedFlow, type Stepping } from '../physics/solve.js';
import type { Problem } from '../problem.js';
import { SCHEMES } from '../schemes/schemes.js';
import type { Method } from '../solve.js';
import { History } from './history.js';
import type { Task } from './solver.js';
import { SOLVERS } from './solvers.js';

export interface Outcome extends SolvedFlow {
  unknowns: number;
  /** The relative residual after each iteration, unless the solver is direct. */
  history?: number[];
}

function hintFor({ robin }: Method): string {
  return robin
    ? 'Leave out method.robin, or make its fluid value well below its bed value'
    : 'Raise method.maxIterations or method.tolerance, or take direct';
}

function runTask(
  problem: Problem,
  method: Method,
  workspace: Workspace,
  history: History,
  stepping?: Stepping,
): Outcome {
  return workspace.scope(() => {
    const discretisation = SCHEMES[method.scheme].discretise(workspace, problem, method);
    const unknowns = discretisation.system.matrix.size;
    const task: Task = {
      problem,
      method,
      discretisation,
      history,
      closers: [],
      solveBy: (solver, start) => solveDiscretisation(problem, discretisation, solver, method, { ...stepping, start }),
      solveAgain: (changes) => runTask(problem, { ...method, ...changes }, workspace, history),
    };
    try {
      return { ...SOLVERS[method.solver].solve(task), unknowns };
    } catch (error) {
      if (!(error instanceof UnsettledError)) throw error;
      return { ...error.last, unknowns, failure: error.message };
    } finally {
      for (const close of task.closers) close();
    }
  });
}

/** Discretises a problem, and solves it with the method's solver. */
export function runSolver(problem: Problem, method: Method, workspace: Workspace, stepping?: Stepping): Outcome {
  const history = new History(method);
  const outcome = runTask(problem, method, workspace, history, stepping);
  if (method.solver === 'direct') return outcome;
  const failure =
    history.failure &&
    `${problem.flowCase.name}: method.solver: ${method.solver} ${history.failure}. ${hintFor(method)}.`;
  return { ...outcome, history: history.residuals, failure: failure ?? outcome.failure };
}
