// From a scheme's equations to its flow. The time loop calls the nonlinear iteration, which calls the linear solver.
import { unreachable } from '../base/errors.js';
import { assemble, assembleSum, withForm } from '../fem/assemble.js';
import { failureText, type IterationRecord } from '../fem/inertial-iteration.js';
import { newtonFailureText } from '../fem/nonlinear/newton.js';
import { march } from '../fem/time-steps.js';
import { dot } from '../linalg/vector.js';
import { hasForchheimer, type FlowCase } from '../model/case.js';
import type { NonNewtonian } from '../model/rheology.js';
import type { Schedule } from '../model/time.js';
import { checkBalance } from './balance.js';
import { ForchheimerTerms } from './physics/forchheimer.js';
import { carriedBy, solveWithForchheimer, solveWithInertia } from './physics/inertia.js';
import { prepareAtLevel, solveAtLevel } from './pressure-level.js';
import type { Problem } from './problem.js';
import type { RheologyMethod } from './rheology/method.js';
import { solveTwoScale, type RheologyRecord } from './rheology/two-scale.js';
import type { DiscreteFlow, Discretisation } from './schemes/scheme.js';
import type { LinearSolver } from './solvers/solver.js';
import type { LinearSystem } from './schemes/parts/system.js';
import type { WeakForm } from '../fem/forms.js';
import type { Space } from '../fem/space.js';

export interface SolvedFlow extends DiscreteFlow {
  /** The iteration on inertia; in time, that of the last step. */
  nonlinear?: IterationRecord;
  /** The iteration on a non-Newtonian fluid. */
  rheology?: RheologyRecord;
  /** The time at which the flow holds, unless it is steady. */
  time?: number;
  /** Why the flow is no solution, if an iteration failed. */
  failure?: string;
}

export interface Stepping {
  /** The number of time steps, in place of the case's. */
  timeSteps?: number;
  onSave?(flow: SolvedFlow): void;
  /** For a steady flow with inertia: the flow on another mesh, from which the iteration starts. */
  guess?: Pick<DiscreteFlow, 'at'>;
}

export interface FlowEquations {
  problem: Problem;
  discretisation: Discretisation;
  method: RheologyMethod;
  linearSolver: LinearSolver;
}

/** The unknowns that solve a system, and the iteration that found them if it is nonlinear. */
interface SolvedSystem extends Pick<SolvedFlow, 'nonlinear'> {
  values: Float64Array;
  /** Builds the system whose mass balances they meet, if that has more terms than the given one. */
  linearised?(): LinearSystem;
}

function startFrom(
  { problem, discretisation, linearSolver }: FlowEquations,
  { guess }: Stepping,
): Float64Array | undefined {
  const { fluid, time } = problem.flowCase;
  if (!guess || !fluid.inertia || time || hasForchheimer(problem)) return undefined;
  return discretisation.system.matrix.workspace.scope(() =>
    solveAtLevel(problem, carriedBy(guess, problem, discretisation), linearSolver).slice(),
  );
}

/** `start` is a first guess for a steady flow with inertia. */
export function solveFlow(
  equations: FlowEquations,
  stepping: Stepping = {},
  start = startFrom(equations, stepping),
): SolvedFlow {
  const { problem, discretisation } = equations;
  const { fluid, time } = problem.flowCase;
  if (time) return solveInTime(equations, { ...time, steps: stepping.timeSteps ?? time.steps }, stepping);
  if (fluid.rheology) return solveNonNewtonian(equations, { ...fluid, rheology: fluid.rheology });
  const { values, nonlinear, linearised } = systemSolver(equations, discretisation.system)(
    discretisation.system,
    start,
  );
  return { ...discretisation.flowOf(values, linearised?.()), nonlinear, failure: iterationFailure(problem, nonlinear) };
}

/** The fluid that a bed stores, with its sign reversed: at first, and as the weight of each unknown. */
function storedFluid(
  { matrix: { workspace }, unitPressure }: LinearSystem,
  space: Space,
  { terms, loads }: WeakForm,
): { initial: number; weights: Float64Array } {
  return workspace.scope(() => ({
    initial: dot(unitPressure, assembleSum(workspace, space, loads)),
    weights: assemble(workspace, space, terms)
      .residual(unitPressure)
      .map((entry) => -entry),
  }));
}

/**
 * The state that is stepped is M u: what the unknowns u hold of momentum and of stored fluid. For a list of beds, the sum
 * of the latter over each bed follows.
 */
function solveInTime(equations: FlowEquations, schedule: Schedule, { onSave }: Stepping): SolvedFlow {
  const { problem, discretisation } = equations;
  const { system: steady, storage = unreachable('a scheme claims time, and lacks its storage') } = discretisation;
  const { workspace } = steady.matrix;
  const { space, form, ofBeds = [] } = storage;
  const mass = assemble(workspace, space, form(1).terms);
  const inBeds = ofBeds.map((own) => storedFluid(steady, space, own));
  function extended(held: Float64Array, sums: number[]): Float64Array {
    const state = new Float64Array(space.size + sums.length);
    state.set(held);
    state.set(sums, space.size);
    return state;
  }
  const heldBy = (values: Float64Array): Float64Array => mass.residual(values).map((entry) => -entry);
  const stateOf = (values: Float64Array): Float64Array =>
    extended(
      heldBy(values),
      inBeds.map(({ weights }) => dot(weights, values)),
    );
  const initial = extended(
    assembleSum(workspace, space, form(1).loads),
    inBeds.map((bed) => bed.initial),
  );
  let flow: SolvedFlow | undefined;
  let start: Float64Array | undefined;

  march(workspace, schedule, initial, (rate) => {
    const levelLoad = heldBy(steady.unitPressure).map((entry) => -rate * entry);
    const shared = { ...withForm(steady, space, { terms: form(rate).terms, loads: [] }), levelLoad };
    const solveStep = systemSolver(equations, shared);
    return ({ time, past, isSaved }) => {
      const instant = problem.withData(caseAt(problem.flowCase, time));
      checkBalance(workspace, instant);
      const { load, constraints, flowOf } = storage.at(instant);
      for (let k = 0; k < space.size; k++) load[k] += rate * past[k];
      const system = { ...shared, load, constraints };
      const { values, nonlinear, linearised } = solveStep(system, start, instant);
      start = nonlinear && values;

      const state = stateOf(values);
      const failure = iterationFailure(problem, nonlinear, time);
      if (!isSaved && !failure) return state;
      const released = past.map((entry, k) => entry - state[k]);
      const byBed = released.slice(space.size).map((sum) => rate * sum);
      const { balance, ...fields } = flowOf(values, linearised?.() ?? system, byBed);
      const stored = rate * dot(steady.unitPressure, released);
      flow = { ...fields, balance: { ...balance, stored }, time, nonlinear, failure };
      if (failure) return undefined;
      onSave?.(flow);
      return state;
    };
  });
  return flow ?? unreachable('the last step was not saved');
}

/** Returns a solver for the systems that share the matrix of `first`. Without inertia, it is factored once. */
function systemSolver(
  { problem, discretisation, method, linearSolver }: FlowEquations,
  first: LinearSystem,
): (system: LinearSystem, start?: Float64Array, instant?: Problem) => SolvedSystem {
  const solveLinear = (system: LinearSystem): Float64Array => solveAtLevel(problem, system, linearSolver);
  if (hasForchheimer(problem)) {
    const { setting = unreachable("a scheme claims Forchheimer's law, and lacks its fields") } = discretisation;
    const beds = new ForchheimerTerms(first.matrix.workspace, setting);
    const terms = { beds, inertia: problem.flowCase.fluid.inertia ? discretisation.inertia : undefined };
    return (system, start, instant = problem) => {
      const { values, record } = solveWithForchheimer(instant, terms, system, solveLinear, method.nonlinear, start);
      return { values, nonlinear: record, linearised: () => beds.addTo(system, instant) };
    };
  }
  if (!problem.flowCase.fluid.inertia) {
    const solve = prepareAtLevel(problem, first, linearSolver);
    return (system) => ({ values: solve(system) });
  }
  const { inertia = unreachable('a scheme claims inertia, and lacks its terms') } = discretisation;
  return (system, start) => {
    const { values, record } = solveWithInertia(problem, inertia, system, solveLinear, method.nonlinear, start);
    return { values, nonlinear: record };
  };
}

function solveNonNewtonian(equations: FlowEquations, fluid: NonNewtonian): SolvedFlow {
  const { problem, discretisation, method, linearSolver } = equations;
  const { setting = unreachable('a scheme claims non-Newtonian fluids, and lacks its fields') } = discretisation;
  const solveLinear = (system: LinearSystem): Float64Array => solveAtLevel(problem, system, linearSolver);
  const flow = solveTwoScale(setting, fluid, discretisation.system, solveLinear, method);
  if (flow.rheology.converged) return flow;
  const hint = 'Raise method.nonlinear.maxSteps, or take a smoother rheology.';
  return { ...flow, failure: `${problem.flowCase.name}: fluid.rheology: ${newtonFailureText(flow.rheology)} ${hint}` };
}

function iterationFailure({ flowCase }: Problem, record?: IterationRecord, time?: number): string | undefined {
  if (!record || record.converged) return undefined;
  const bed = flowCase.beds.find(({ forchheimer }) => forchheimer);
  if (bed && !flowCase.fluid.inertia)
    return `${flowCase.name}: ${bed.key}.forchheimer: ${failureText(record)} Raise method.nonlinear.maxSteps, or check the units of β.`;
  const hint =
    time === undefined
      ? `There may be no steady flow. Try ${record.iteration === 'picard' ? 'newton, ' : ''}a higher resolution, or a flow in time.`
      : `That was at t = ${Number(time.toPrecision(6))}. Take a shorter time.step.`;
  return `${flowCase.name}: fluid.inertia: ${failureText(record)} ${hint}`;
}

/** The case with the data that it has at one time. */
function caseAt(flowCase: FlowCase, time: number): FlowCase {
  function frozen(part: unknown): unknown {
    if (typeof part === 'function' && !('constant' in part))
      return Object.assign((point: ArrayLike<number>): unknown => part(point, time), part);
    if (Array.isArray(part)) return part.map(frozen);
    if (!part || Object.getPrototypeOf(part) !== Object.prototype) return part;
    return Object.fromEntries(Object.entries(part).map(([key, entry]) => [key, frozen(entry)]));
  }
  const { boundary, loads } = flowCase;
  const beds = flowCase.beds.map((bed) => ({
    ...bed,
    ...(frozen({ loads: bed.loads, matrix: bed.matrix }) as object),
  }));
  return { ...flowCase, ...(frozen({ boundary, loads }) as Partial<FlowCase>), beds };
}
