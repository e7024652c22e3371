// Refines the mesh until the fluxes and the probes meet `method.tol`: solve, estimate, mark, refine.
import { locator } from '../../fem/evaluate.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import type { Workspace } from '../../kernels/dense.js';
import { total } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import type { Adaptation } from '../adapt.js';
import { refusalOf } from '../compatibility.js';
import { edgesOf, bisected, RING_RATIO } from '../meshes/refine.js';
import { methodFor, requestOf, withDefaultSolver, type Method } from '../method.js';
import { layerWarnings } from '../physics/mesh-warnings.js';
import type { Problem } from '../problem.js';
import { SCHEMES } from '../schemes/schemes.js';
import { limitPassed, needsOf, sizeError } from '../size.js';
import type { Stepping } from '../solve-flow.js';
import { prepareSolve, solveWith, type MacroSolution, type Solution } from '../solve.js';
import { estimateFrom, wallComparisons, type Comparison, type ErrorEstimate } from './estimate.js';
import { DEFAULT_TOLERANCE } from './fit.js';
import { goalsOf, type Goal } from './goals.js';
import { indicatorsOf, refinedWhereWorst, type Indicators, type Marks } from './indicators.js';
import { cornerWidening, singularWidening } from './corners.js';

export interface Target {
  tolerance: number;
  /** Whether the case asks for it. If not, refinement ends after a few seconds' work. */
  isRequired: boolean;
  /** The relative error of the bed's coefficients, which no mesh removes. */
  dataError: number;
  onMesh?(unknowns: number, relativeError: number): void;
}

/** The last solve of a series of meshes. Unless it failed, it comes with its comparison to a poorer one. */
export interface Refinement<Last = MacroSolution> {
  solution: Last;
  comparison?: Comparison;
  indicators?: Indicators;
  /** On a mesh of tetrahedra, what shows the error of its shape, which no degree removes. */
  ofShape?: Comparison[];
}

/** The most work, in unknowns summed over all meshes; and the most meshes. */
const BUDGET = { aim: 150_000, required: 6_000_000, meshes: 30 };
/** The fluid's whole field is refined to this error as well, for a case that has no probe in it. */
const FIELD_ERROR = 1e-2;
/** Where the default target is missed, an error above this draws a warning. */
const NOTABLE_ERROR = 1e-2;
/** A round has gained little if it leaves more than this fraction of the error. */
const SLOW = 0.4;
/** In 3D the whole grid is refined, by this factor along each axis. A mesh file takes the next degree instead. */
const FINER_IN_SPACE = 1.35;
/** From this widening by the corners of K on, the mixed scheme is the better check. */
const SHARP_CORNERS = 1.5;

type Start = Pick<Solution, 'problem' | 'method'>;

/** A first mesh with more unknowns than this takes a lower degree. */
const FIRST_UNKNOWNS = 60_000;

/**
 * The target of a case: its `method.tol`, or the default one if its `method` chooses nothing. A flow in time, in 3D or of
 * a non-Newtonian fluid takes too long for that, and a solute is carried on the flow's mesh, which must then be even.
 */
export function targetOf(
  problem: Problem,
  given: Partial<Method>,
  hasSolute: boolean,
): Pick<Target, 'tolerance' | 'isRequired'> | undefined {
  if (given.tol) return { tolerance: given.tol, isRequired: true };
  const { time, dimension, fluid } = problem.flowCase;
  const choosesNothing = Object.entries(given).every(
    ([key, value]) => value === undefined || ['threads', 'nonlinear'].includes(key),
  );
  if (!choosesNothing || time || dimension === 3 || fluid.rheology || hasSolute) return undefined;
  const isTooLarge = limitPassed(problem, { ...methodFor(problem), degree: 3, resolution: 1 }, 2.5);
  return isTooLarge ? undefined : { tolerance: DEFAULT_TOLERANCE, isRequired: false };
}

/** The degree at which a series of meshes reaches a tolerance soonest. */
function degreeFor({ problem, method }: Start, tolerance: number): number {
  if (problem.flowCase.dimension === 3 || problem.flowCase.fluid.rheology) return 3;
  const degree = 4 + [3e-5, 1e-6, 3e-8].filter((limit) => tolerance < limit).length;
  return needsOf(problem, { ...method, degree: 4 }).unknowns > FIRST_UNKNOWNS ? degree - 1 : degree;
}

/**
 * Returns the poorer solve that checks each mesh, and the error over the difference of the two. Where high K touches at
 * a corner, a lower degree errs in nearly the same way. The mixed scheme errs the other way, so the true flux lies between.
 */
function checkerOf(problem: Problem): (method: Method) => { method: Method; factor: number } {
  const takesMixed = cornerWidening(problem) > SHARP_CORNERS && !refusalOf(requestOf(problem, { scheme: 'mixed' }));
  const widening = singularWidening(problem);
  return (own) => {
    const method = withDefaultSolver(own);
    if (takesMixed) return { method: { ...method, scheme: 'mixed', degree: Math.min(own.degree - 1, 6) }, factor: 0.8 };
    // At a corner the error falls only as (degree + 1)⁻².
    const degree = own.degree > 2 ? own.degree - 1 : own.degree + 1;
    return {
      method: { ...method, degree },
      factor: widening / Math.abs(((own.degree + 1) / (degree + 1)) ** 2 - 1),
    };
  };
}

/** The cells that share a vertex with the cell of a probe. */
function cellsAround({ problem, method }: Start, goals: readonly Goal[]): number[] {
  const { mesh } = problem.meshAt(method.resolution);
  const locate = locator(mesh, method.degree);
  const holding = goals.flatMap(({ probe }) => (probe && locate(probe.at, probe.region)?.cell) ?? []);
  const vertices = new Set(holding.flatMap((cell) => mesh.cells[cell].vertices));
  return [...mesh.cells.keys()].filter((cell) => mesh.cells[cell].vertices.some((vertex) => vertices.has(vertex)));
}

/** A corner is graded if the flux that it misses is this fraction of the tolerance, and by at most so many rings at once. */
const CORNER = { ofTolerance: 0.1, rings: 10 };

/** The rings that take each notable step in the bed's pressure down to √K, and on until the tolerance is met. */
function ringsAtSteps({ balance }: Solution, { cornerSteps }: ErrorEstimate, tolerance: number): Map<number, number> {
  const allowed = CORNER.ofTolerance * tolerance * total(Array.from(balance.interface, Math.abs));
  const notable = cornerSteps.filter(({ flux }) => Math.abs(flux) > allowed);
  const ringsFor = (coarseness: number): number => Math.log(Math.sqrt(tolerance) / coarseness) / Math.log(RING_RATIO);
  return new Map(
    notable.map(({ vertex, coarseness }) => [vertex, Math.min(CORNER.rings, Math.ceil(ringsFor(coarseness)))]),
  );
}

/** Without marks, the whole mesh is refined. */
function finer({ problem, method }: Start, marks?: Marks): Start {
  if (problem.flowCase.dimension === 3) {
    const change = problem.gridAt(1)
      ? { resolution: Math.ceil(FINER_IN_SPACE * method.resolution) }
      : { degree: Math.min(method.degree + 1, SCHEMES[method.scheme].degrees?.[1] ?? 0) };
    return { problem, method: { ...method, ...change } };
  }
  const coupled = problem.meshAt(method.resolution);
  const everyEdge = (): Facet[] => [...coupled.mesh.cells.keys()].flatMap(edgesOf);
  const next = marks ? refinedWhereWorst(coupled, marks, problem.size) : bisected(coupled, everyEdge());
  return { problem: problem.onMesh(next), method };
}

/** A time step that reuses the factors costs about this fraction of a solve. */
const TIME_STEP_COST = 0.1;

/** A nonlinear flow is given as many unknowns as a linear one, and so takes longer. */
const workOf = ({ unknowns, problem }: Solution): number =>
  unknowns * (1 + (problem.flowCase.time?.steps ?? 0) * TIME_STEP_COST);

/** Solves on one mesh, and compares that with the poorer solve. */
function solveAndCompare(
  start: Start,
  checker: ReturnType<typeof checkerOf>,
  workspace: Workspace,
  guess?: Solution,
): Refinement<Solution> {
  const { method } = start;
  // The mesh is built once, for both solves and the indicators. In 3D it stays a grid, which is refined as a whole.
  const problem =
    start.problem.flowCase.dimension === 2
      ? start.problem.onMesh(start.problem.meshAt(method.resolution))
      : start.problem;
  const solution = solveWith(problem, method, workspace, { guess });
  if (solution.failure) return { solution };
  const { method: other, factor } = checker(method);
  // Where the degree rises on one mesh, the solve before is the poorer one.
  const isKnown =
    guess?.problem === problem && guess.method.resolution === other.resolution && guess.method.degree === other.degree;
  const poorer = isKnown ? guess : solveWith(problem, other, workspace, { guess: solution });
  if (poorer.failure) return { solution };
  return { solution, comparison: { from: solution, to: poorer, factor }, indicators: indicatorsOf(solution, poorer) };
}

/** Whether the mesh's shape makes most of a goal's error, and alone keeps it from the tolerance. */
function isBoundByShape({ label, error, relativeError }: Goal, ofShapeAlone: Goal[], tolerance: number): boolean {
  const fraction = (ofShapeAlone.find((goal) => goal.label === label)?.error ?? 0) / error;
  return fraction > 1 / 2 && fraction * relativeError > tolerance;
}

function refineUntilMet(
  start: Start,
  target: Target,
  workspace: Workspace,
  ofShape: Comparison[] = [],
): Refinement<Solution> & { adaptation: Adaptation } {
  // A mesh that is much better than the data gains nothing.
  const tolerance = Math.max(target.tolerance, target.dataError / 2);
  const dataError = target.dataError < target.tolerance ? Math.min(target.dataError, 0.9 * tolerance) : 0;
  const checker = checkerOf(start.problem);
  const adaptation: Adaptation = { converged: false, history: [] };
  let budget = target.isRequired ? BUDGET.required : BUDGET.aim;
  let last = solveAndCompare(start, checker, workspace);
  // The first mesh may be too coarse to carry the inertia.
  if (!last.comparison) last = solveAndCompare(finer(last.solution), checker, workspace);

  while (last.comparison && last.indicators) {
    const { solution, comparison, indicators } = last;
    const estimate = estimateFrom(solution, [comparison, ...ofShape], dataError);
    const goals = goalsOf(solution, estimate, indicators, true);
    const unmet = goals.filter(({ relativeError }) => relativeError > tolerance);
    adaptation.converged = unmet.length === 0;
    adaptation.history.push({ unknowns: solution.unknowns, estimate: goals[0].relativeError });
    target.onMesh?.(solution.unknowns, goals[0].relativeError);
    if (adaptation.converged && indicators.fluidError <= Math.max(FIELD_ERROR, tolerance)) break;

    if (ofShape.length > 0) {
      const ofShapeAlone = goalsOf(solution, estimateFrom(solution, ofShape, dataError), indicators, true);
      if (isBoundByShape(goals[0], ofShapeAlone, tolerance)) break;
    }
    budget -= workOf(solution);
    if (adaptation.history.length === BUDGET.meshes || workOf(solution) > budget) break;
    const isSlow = goals[0].relativeError > SLOW * (adaptation.history.at(-2)?.estimate ?? Infinity);
    const wanted = cellsAround(solution, unmet);
    const finerStart = finer(solution, {
      indicators,
      wanted,
      rings: ringsAtSteps(solution, estimate, tolerance),
      isSlow,
    });
    const [now, then] = [solution, finerStart].map(({ problem, method }) => needsOf(problem, method).unknowns);
    if (then === now || (then / now) * workOf(solution) > budget) break;
    try {
      const next = solveAndCompare(finerStart, checker, workspace, solution);
      if (!next.comparison) break;
      last = next;
    } catch (error) {
      if (!(error instanceof OutOfMemoryError)) throw error;
      break;
    }
  }
  return { ...last, adaptation };
}

/** Checks a problem, and solves it on ever finer meshes. */
export function solveToTolerance(
  original: Problem,
  given: Partial<Method>,
  target: Target,
  workspace: Workspace,
  stepping?: Stepping,
): Refinement {
  const prepared = prepareSolve(original, { ...given, tol: target.tolerance }, workspace);
  const method = { ...prepared.method, degree: given.degree ?? degreeFor(prepared, target.tolerance) };
  const dataError = target.dataError + prepared.missedError;
  try {
    const ofShape = original.flowCase.dimension === 3 ? wallComparisons(original, method, workspace) : undefined;
    const { solution, adaptation, ...compared } = refineUntilMet(
      { problem: prepared.problem, method },
      { ...target, dataError },
      workspace,
      ofShape,
    );
    // Only the last mesh's steps in time are saved.
    if (original.flowCase.time && stepping?.onSave) solveWith(solution.problem, solution.method, workspace, stepping);
    const warnings = [...prepared.warnings, ...layerWarnings(solution.problem, solution.method)];
    return { ...compared, ofShape, solution: { ...prepared, ...solution, adaptation, warnings } };
  } catch (error) {
    throw error instanceof OutOfMemoryError ? sizeError(prepared.problem, method) : error;
  }
}

/**
 * Whether the errors as they are stated meet the target, and a warning if they do not. The default target concerns the
 * mesh alone.
 */
export function checkTolerance(
  { solution, indicators }: Refinement,
  estimate: ErrorEstimate | undefined,
  target: Target,
): { isMet: boolean; warnings: string[] } {
  if (!estimate || !indicators) return { isMet: false, warnings: [] };
  const [{ label, relativeError }] = goalsOf(solution, estimate, indicators);
  const isMeshFine = Boolean(solution.adaptation?.converged);
  const reached = `the relative error of ${label} is ${relativeError.toExponential(1)}, with ${solution.unknowns} unknowns`;
  if (!target.isRequired) {
    const isNotable = !isMeshFine && (solution.adaptation?.history.at(-1)?.estimate ?? 0) > NOTABLE_ERROR;
    return {
      isMet: isMeshFine,
      warnings: isNotable ? [`Refinement stopped early: ${reached}. Give method.tol to go on.`] : [],
    };
  }
  if (relativeError <= target.tolerance) return { isMet: true, warnings: [] };
  const { time, domain } = solution.problem.flowCase;
  const isTetrahedral = domain.kind === 'mesh' && domain.tetrahedra;
  const others = `${time ? 'the time step, ' : ''}the cell`;
  const hint = isMeshFine
    ? `The flow's mesh is fine enough: the rest comes from ${others}, or what another warning names`
    : `Raise method.tol${isTetrahedral ? ', or give a finer mesh of the second order' : ''}. No mesh can reach it for a probe on a corner, or where a given pressure jumps`;
  return { isMet: false, warnings: [`method.tol: ${reached}. ${hint}.`] };
}
