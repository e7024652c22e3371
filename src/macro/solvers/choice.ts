// Whether a solver, a scheme, a law and the solver's options go together.
import { caseError } from '../case-error.js';
import type { Problem } from '../problem.js';
import type { Scheme } from '../schemes/scheme.js';
import { SCHEMES, type SchemeName } from '../schemes/schemes.js';
import { LAW_KINDS } from './laws.js';
import { stopsShort, type Solver, type SolverOptions, type SolverSettings } from './solver.js';
import { SOLVERS, type SolverName } from './solvers.js';

type Method = SolverSettings & { scheme: SchemeName; solver: SolverName };

const entryOf = (solver: SolverName): Solver => SOLVERS[solver];
const solversThat = (holds: (entry: Solver) => boolean): string =>
  (Object.keys(SOLVERS) as SolverName[]).filter((name) => holds(entryOf(name))).join(', ');

function schemesFor({ needs }: Solver): readonly SchemeName[] {
  const isTaken = (name: SchemeName): boolean => !needs || Boolean((SCHEMES[name] as Scheme).partitioned);
  return needs?.schemes ?? (Object.keys(SCHEMES) as SchemeName[]).filter(isTaken);
}

export const defaultScheme = (solver: SolverName): SchemeName => schemesFor(entryOf(solver))[0];

function checkOptions({ flowCase }: Problem, method: Method): void {
  const { solver, resolution, levels = [], coarse = 0 } = method;
  for (const key of new Set(
    Object.values(SOLVERS).flatMap(({ options }): readonly (keyof SolverOptions)[] => options),
  )) {
    if (method[key] === undefined || entryOf(solver).options.includes(key)) continue;
    const takers = solversThat(({ options }) => options.includes(key));
    throw caseError(flowCase, `method.${key}`, `the ${solver} solver does not take it. These do: ${takers}`);
  }
  const idle = (['tolerance', 'maxIterations'] as const).find((key) => method[key] !== undefined);
  if (idle && solver === 'two-grid' && stopsShort(method))
    throw caseError(flowCase, `method.${idle}`, 'without corrections, two-grid does not iterate. Leave it out');
  if (levels.some((level, k) => level >= (levels[k + 1] ?? resolution)))
    throw caseError(flowCase, 'method.levels', `must rise, and stay below the resolution of ${resolution}`);
  if (coarse > 0 && coarse >= resolution)
    throw caseError(flowCase, 'method.coarse', `must be below the resolution of ${resolution}`);
}

/** Throws an InputError that names what would work. */
export function checkSolver(problem: Problem, method: Method): void {
  const { flowCase, coarseMesh, lawName } = problem;
  const { solver, scheme } = method;
  const { needs } = entryOf(solver);
  const fault = (message: string): Error => caseError(flowCase, 'method.solver', `${solver} ${message}`);
  if (needs && coarseMesh.interface.length === 0) throw fault('needs a fluid and a bed that meet. Take direct');
  const schemes = schemesFor(entryOf(solver));
  if (!schemes.includes(scheme)) {
    const others = solversThat((entry) => schemesFor(entry).includes(scheme));
    throw fault(`does not take the ${scheme} scheme. It takes ${schemes.join(', ')}. These take ${scheme}: ${others}`);
  }
  if (needs && !LAW_KINDS[needs.law].holds(problem)) {
    const { lack, laws } = LAW_KINDS[needs.law];
    const others = solversThat((entry) => !entry.needs || LAW_KINDS[entry.needs.law].holds(problem));
    throw fault(`does not take the ${lawName} law, ${lack}. It takes ${laws}. These take ${lawName}: ${others}`);
  }
  if (needs?.boxes && flowCase.domain.kind === 'mesh')
    throw fault(`needs a domain of boxes. These take a mesh: ${solversThat((entry) => !entry.needs?.boxes)}`);
  checkOptions(problem, method);
}

export function solverWarnings(method: Method): string[] {
  if (!stopsShort(method)) return [];
  return [
    `${method.solver} solves each region once, with data from a coarser mesh. So the flux through the interface is only as ` +
      'good as that mesh, and mass is not conserved across it. The error estimates include this.',
  ];
}
