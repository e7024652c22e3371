import type { Region } from '../geometry/case/case.js';
import { Workspace } from '../kernels/dense.js';
import { checkBalance } from './balance.js';
import { checkPoints, checkProblem } from './checks.js';
import { caseFault } from './fault.js';
import { REGIONS } from './meshes/coupled-mesh.js';
import { resolutionFor } from './meshes/grid.js';
import { checkPhysics } from './physics/table.js';
import { solveAtLevel } from './pressure-level.js';
import type { Problem } from './problem.js';
import type { DiscreteFlow, Fineness, FlowValues, Scheme } from './schemes/scheme.js';
import { SCHEMES, type SchemeName } from './schemes/table.js';
import { SOLVERS, type SolverName } from './solvers/table.js';

/** `resolution` is 0 on the user's mesh, and `degree` is 0 for a scheme that has none. */
export interface Method extends Fineness {
  scheme: SchemeName;
  solver: SolverName;
}

export interface MacroSolution extends Omit<DiscreteFlow, 'at'> {
  problem: Problem;
  method: Method;
  unknowns: number;
  warnings: string[];
  /** Undefined outside the domain, or outside `region`. On the interface, the fluid's values come first. */
  at(point: ArrayLike<number>, region?: Region): (FlowValues & { region: Region }) | undefined;
}

/** No grid with more points than this, counting those within its elements, fits in a solve's memory. */
const MAX_POINTS = 2.5e6;

/** The `method` of a case file, checked and with its defaults. */
export function methodFor(problem: Problem, given: Partial<Method> = {}): Method {
  const { flow } = problem;
  const { domain } = flow;
  const { scheme = 'taylor-hood', solver = 'direct' } = given;
  checkPhysics(flow, 'method.scheme', scheme, SCHEMES);
  checkPhysics(flow, 'method.solver', solver, SOLVERS);
  const { degrees, usualDegree, steps, takesMeshes }: Scheme = SCHEMES[scheme];
  const { degree = usualDegree ?? degrees?.[0] ?? 0 } = given;
  if (!degrees && given.degree !== undefined)
    throw caseFault(flow, 'method.degree', `${scheme} has none. Leave it out`);
  if (degrees && (degree < degrees[0] || degree > degrees[1]))
    throw caseFault(flow, 'method.degree', `must be from ${degrees[0]} to ${degrees[1]} for ${scheme}, not ${degree}`);

  if (domain.kind === 'mesh') {
    if (!takesMeshes) throw caseFault(flow, 'method.scheme', `${scheme} needs a domain of boxes. Take taylor-hood`);
    if (given.resolution === undefined) return { scheme, solver, degree, resolution: 0 };
    throw caseFault(flow, 'method.resolution', 'the mesh sets it. Refine the mesh, or raise method.degree');
  }
  const { resolution = resolutionFor(domain, degrees ? (steps * degrees[0]) / degree : steps) } = given;
  const [columns, bedRows, fluidRows] = problem.gridAt(resolution)?.stepCounts() ?? [];
  const rectangles = columns * (bedRows + fluidRows);
  if (rectangles * Math.max(1, degree) ** 2 > MAX_POINTS)
    throw caseFault(flow, 'method.resolution', `${rectangles} rectangles do not fit in memory. Lower it`);
  return { scheme, solver, degree, resolution };
}

/** Solves with a method that is taken as it is. */
export function solveWith(problem: Problem, method: Method, workspace: Workspace): Omit<MacroSolution, 'warnings'> {
  return workspace.scope(() => {
    const { system, flowOf } = SCHEMES[method.scheme].discretise(workspace, problem, method);
    const flow = flowOf(solveAtLevel(problem, system, SOLVERS[method.solver]));
    return { problem, method, unknowns: system.matrix.size, ...inEitherRegion(flow) };
  });
}

function inEitherRegion(flow: DiscreteFlow): Pick<MacroSolution, keyof DiscreteFlow> {
  return {
    balance: flow.balance,
    fields: () => flow.fields(),
    at(point, wanted) {
      for (const region of wanted ? [wanted] : REGIONS) {
        const values = flow.at(point, region);
        if (values) return { velocity: values.velocity, pressure: values.pressure, region };
      }
      return undefined;
    },
  };
}

/**
 * Checks and solves a problem. An InputError says that this law or method cannot take the case.
 * Many solves should share one `workspace`, which each leaves as it found it.
 */
export function solveProblem(problem: Problem, given?: Partial<Method>, workspace = new Workspace()): MacroSolution {
  const method = methodFor(problem, given);
  checkPoints(problem, method.degree);
  const warnings = [...checkProblem(problem), ...checkBalance(workspace, problem)];
  return { ...solveWith(problem, method, workspace), warnings };
}
