// Backward differences in equal steps. Only two past states are kept.
import { countdown } from '../base/progress.js';
import type { Schedule } from '../model/time.js';
import type { Workspace } from '../kernels/dense.js';

export interface TimeStep {
  time: number;
  /** ∂u/∂t is taken as rate × (u − past). */
  past: Float64Array;
  /** Whether it is one of the schedule's `saves`. The last step is. */
  isSaved: boolean;
}

/** The states that backward differences keep, for a caller that is handed its steps one by one. */
export class BackwardDifferences {
  private taken = 0;
  private before: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    private state: Float64Array,
  ) {
    this.before = state;
  }

  get isFinished(): boolean {
    return this.taken === this.schedule.steps;
  }

  /** That of the next step. */
  get rate(): number {
    return (differenceWeights(this.schedule, this.taken)[0] * this.schedule.steps) / this.schedule.end;
  }

  next(): TimeStep {
    const { schedule, taken, state, before } = this;
    const { end, steps, saves } = schedule;
    const savesBy = (step: number): number => Math.floor((step * saves) / steps);
    const past = isSecondOrder(schedule, taken) ? state.map((entry, k) => (4 * entry - before[k]) / 3) : state;
    return { time: (end * (taken + 1)) / steps, past, isSaved: savesBy(taken + 1) > savesBy(taken) };
  }

  accept(state: Float64Array): void {
    [this.before, this.state] = [this.state, state];
    this.taken++;
  }
}

/** BDF2 begins with a step of backward Euler. */
const isSecondOrder = ({ scheme }: Schedule, taken: number): boolean => scheme === 'bdf2' && taken > 0;

/** The factors of uⁿ, uⁿ⁻¹, … in Δt ∂u/∂t, after so many steps were `taken`. */
export function differenceWeights(schedule: Schedule, taken: number): number[] {
  return isSecondOrder(schedule, taken) ? [1.5, -2, 0.5] : [1, -1];
}

/**
 * Steps a state from t = 0 to the end. `prepare` is called once for each rate, so that a matrix is
 * factored at most twice. The function that it returns gives the state after a step, as an array outside the workspace:
 * what either takes from the workspace is freed. If it gives none, the step has failed, and is the last.
 */
export function march(
  workspace: Workspace,
  schedule: Schedule,
  initial: Float64Array,
  prepare: (rate: number) => (step: TimeStep) => Float64Array | undefined,
): void {
  const differences = new BackwardDifferences(schedule, initial);
  const secondsAfter = countdown(schedule.steps);
  let done = 0;

  /** Takes the steps that share a rate. Returns whether every one succeeded. */
  function run(): boolean {
    const { rate } = differences;
    const advance = prepare(rate);
    while (!differences.isFinished && differences.rate === rate) {
      const next = workspace.scope(() => advance(differences.next()));
      if (!next) return false;
      differences.accept(next);
      workspace.onStep?.({ stage: 'time step', part: [++done, schedule.steps], secondsLeft: secondsAfter(done) });
    }
    return true;
  }

  let succeeded = true;
  while (succeeded && !differences.isFinished) succeeded = workspace.scope(run);
}
