// The macroscale solves of a validation: one case under many laws, on a series of meshes.
import { ComputationError, InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { Workspace } from '../../kernels/dense.js';
import type { InterfaceChoice } from '../../macro/bed.js';
import { resolutionFor } from '../../macro/meshes/grid.js';
import type { Method } from '../../macro/method.js';
import type { Problem } from '../../macro/problem.js';
import { requireConverged, solveProblem, type MacroSolution } from '../../macro/solve.js';
import { SOLVERS } from '../../macro/solvers/solvers.js';
import type { FlowCase } from '../../model/case.js';

/** Dozens of solves are made, so by default they take a high degree on a coarse mesh. */
const [DEGREE, DEGREE_IN_3D, STEPS] = [4, 3, 20];
/** By dimension: how much finer each level of mesh is than the one before, and how many follow the first. */
const LEVELS: Record<number, { ratio: number; most: number }> = {
  2: { ratio: 2, most: 2 },
  3: { ratio: 1.5, most: 1 },
};

/** No law's error depends on the solver, and the comparison refines its own mesh. So these keys of a `method` are dropped. */
const IDLE_KEYS: string[] = [
  ...['solver', 'estimate', 'tol', 'adapt'],
  ...Object.values(SOLVERS).flatMap(({ options }) => options),
];

/** Whether an error says that a law or a mesh cannot take the case, or that its iteration did not converge. */
export const isFailedSolve = (error: unknown): error is Error =>
  error instanceof InputError || error instanceof ComputationError;

export class LawSolver {
  private readonly solutions = new Map<string, MacroSolution>();
  private readonly workspace = new Workspace();
  private readonly method: Partial<Method>;
  /** The finest level. A case that gives the resolution, or on its own mesh the degree, is not refined. */
  lastLevel: number;

  constructor(
    private readonly flowCase: FlowCase,
    private readonly problemOf: (choice: InterfaceChoice) => Problem,
    caseMethod: Partial<Method>,
  ) {
    const { domain, dimension } = flowCase;
    const kept = Object.entries(caseMethod).filter(([key]) => !IDLE_KEYS.includes(key));
    const given: Partial<Method> = Object.fromEntries(kept);
    if (domain.kind === 'mesh') {
      // Only the degree can show the error on the user's mesh, so the default scheme serves, with a degree to spare below.
      this.method = { degree: Math.max(3, given.degree ?? DEGREE), nonlinear: given.nonlinear };
      this.lastLevel = given.degree === undefined ? LEVELS[dimension].most : 0;
    } else {
      const hasScheme = given.scheme !== undefined && given.scheme !== 'taylor-hood';
      const degree = dimension === 3 ? DEGREE_IN_3D : DEGREE;
      const isChosen = hasScheme || given.resolution !== undefined || given.degree !== undefined;
      this.method = isChosen ? given : { ...given, degree, resolution: resolutionFor(domain, STEPS) };
      this.lastLevel = isChosen ? 0 : LEVELS[dimension].most;
    }
  }

  private methodAt(choice: InterfaceChoice, level: number): Partial<Method> {
    if (level === 0) return this.method;
    const { domain, dimension } = this.flowCase;
    const { degree, resolution } = this.solve(choice).method;
    if (domain.kind === 'mesh') return { ...this.method, degree: degree + level };
    const ratio = level < 0 ? 2 : LEVELS[dimension].ratio;
    return { ...this.method, resolution: Math.ceil(resolution * ratio ** level) };
  }

  /** Solves under each choice at a level. If that fails, as for lack of memory, the level below becomes the last. */
  reaches(level: number, choices: readonly InterfaceChoice[], beforeEach: () => void): boolean {
    try {
      for (const choice of choices) {
        beforeEach();
        this.solve(choice, level);
      }
      return true;
    } catch (error) {
      if (!isFailedSolve(error)) throw error;
      this.lastLevel = level - 1;
      return false;
    }
  }

  /** Solves the case under one choice of law and parameters, or returns the earlier solution. Level −1 is coarser than the first mesh. */
  solve(choice: InterfaceChoice, level = 0): MacroSolution {
    return memo(this.solutions, JSON.stringify([choice, level]), () =>
      requireConverged(solveProblem(this.problemOf(choice), this.methodAt(choice, level), this.workspace)),
    );
  }
}
