// From a scheme's equations to its flow: by one linear solve, by iteration, or step by step in time.
import { ComputationError, unreachable } from '../../base/errors.js';
import { failureText, type IterationRecord } from '../../fem/inertial-iteration.js';
import { unsettledText } from '../../fem/nonlinear/newton.js';
import type { Clock } from '../../model/time.js';
import { checkBalance } from '../balance.js';
import { prepareAtLevel, solveAtLevel } from '../pressure-level.js';
import type { Problem } from '../problem.js';
import type { RheologyMethod } from '../rheology/method.js';
import { solveTwoScale, type RheologyRecord } from '../rheology/two-scale.js';
import type { DiscreteFlow, Discretisation, LinearSystem } from '../schemes/scheme.js';
import type { Solver } from '../solvers/solver.js';
import { evolve } from './evolution.js';
import { solveWithInertia } from './inertia.js';

export interface SolvedFlow extends DiscreteFlow {
  /** With inertia; in time, that of the last step. */
  nonlinear?: IterationRecord;
  /** With a non-Newtonian fluid. */
  rheology?: RheologyRecord;
  /** The time at which it holds, unless it is steady. */
  time?: number;
  /** Why it is no solution, if an iteration failed. */
  failure?: string;
}

export interface Stepping {
  /** In place of the case's number. */
  timeSteps?: number;
  onSave?(flow: SolvedFlow): void;
}

/** An iteration that did not converge. `last` is where it stopped, which is no solution. */
export class UnsettledError<Flow extends SolvedFlow = SolvedFlow> extends ComputationError {
  constructor(
    message: string,
    readonly last: Flow,
  ) {
    super(message);
  }
}

function settled({ flowCase: { name } }: Problem, flow: SolvedFlow): SolvedFlow {
  const { nonlinear, time } = flow;
  if (!nonlinear || nonlinear.converged) return flow;
  const hint =
    time === undefined
      ? `There may be no steady flow. Try ${nonlinear.iteration === 'picard' ? 'newton, ' : ''}a higher resolution, or a flow in time.`
      : `That was at t = ${Number(time.toPrecision(6))}. Take a shorter time.step.`;
  throw new UnsettledError(`${name}: fluid.inertia: ${failureText(nonlinear)} ${hint}`, flow);
}

/** A bed's velocity is found from its force when it is asked for, so the clock is put back for that. */
function atTime(flow: DiscreteFlow, clock: Clock, time: number): SolvedFlow {
  function then(): DiscreteFlow {
    clock.now = time;
    return flow;
  }
  return { ...flow, time, at: (point, region) => then().at(point, region), fields: () => then().fields() };
}

export function solveDiscretisation(
  problem: Problem,
  { system: steady, flowOf, inertia, storage, setting }: Discretisation,
  solver: Solver,
  method: RheologyMethod,
  { timeSteps, onSave, start }: Stepping & { start?: Float64Array },
): SolvedFlow {
  const { fluid, time } = problem.flowCase;
  const solveLinear = (system: LinearSystem): Float64Array => solveAtLevel(problem, system, solver);
  if (fluid.rheology) {
    const fields = setting ?? unreachable('a scheme claims non-Newtonian fluids, and lacks its fields');
    const flow = solveTwoScale(fields, { ...fluid, rheology: fluid.rheology }, steady, solveLinear, method);
    if (flow.rheology.converged) return flow;
    const hint = 'Raise method.nonlinear.maxSteps, or take a smoother rheology.';
    throw new UnsettledError(`${problem.flowCase.name}: fluid.rheology: ${unsettledText(flow.rheology)} ${hint}`, flow);
  }
  let last: { values: Float64Array; record: IterationRecord } | undefined;
  function iterate(system: LinearSystem): Float64Array {
    const terms = inertia ?? unreachable('a scheme claims inertia, and lacks its terms');
    last = solveWithInertia(problem, terms, system, solveLinear, method.nonlinear, last?.values ?? start);
    return last.values;
  }
  if (!time) {
    const values = (fluid.inertia ? iterate : solveLinear)(steady);
    return settled(problem, { ...flowOf(values), nonlinear: last?.record });
  }

  let flow: SolvedFlow | undefined;
  evolve(
    { ...time, steps: timeSteps ?? time.steps },
    steady,
    storage ?? unreachable('a scheme claims time, and lacks its storage'),
    (system) => (fluid.inertia ? iterate : prepareAtLevel(problem, system, solver)),
    ({ time: now, isSaved, system, values, stored }) => {
      checkBalance(system.matrix.workspace, problem);
      if (!isSaved && last?.record.converged !== false) return;
      const state = atTime(flowOf(values, system), time.clock, now);
      flow = settled(problem, { ...state, balance: { ...state.balance, stored }, nonlinear: last?.record });
      onSave?.(flow);
    },
  );
  return flow ?? unreachable('the last step was not saved');
}
