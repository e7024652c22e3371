// Backward differences in equal steps. Only two past states are kept.
import type { Schedule } from '../model/time.js';
import type { Workspace } from '../kernels/dense.js';

export interface TimeStep {
  time: number;
  /** ∂u/∂t is taken as rate × (u − past). */
  past: Float64Array;
  /** Whether it is one of the schedule's `saves`. The last step is. */
  isSaved: boolean;
}

/**
 * Steps a state from t = 0 to the end. `prepare` is called once for each rate, so that a matrix is
 * factored at most twice. The function that it returns gives the state after a step, as an array outside the workspace:
 * what either takes from the workspace is freed. If it gives none, the step has failed, and is the last.
 */
export function march(
  workspace: Workspace,
  { end, steps, scheme, saves }: Schedule,
  initial: Float64Array,
  prepare: (rate: number) => (step: TimeStep) => Float64Array | undefined,
): void {
  let [before, state] = [initial, initial];
  const savesBy = (step: number): number => Math.floor((step * saves) / steps);

  /** Returns whether every step succeeded. */
  function run(first: number, last: number, rate: number, pastOf: () => Float64Array): boolean {
    return workspace.scope(() => {
      const advance = prepare(rate);
      for (let step = first; step <= last; step++) {
        const now = { time: (end * step) / steps, past: pastOf(), isSaved: savesBy(step) > savesBy(step - 1) };
        const next = workspace.scope(() => advance(now));
        if (!next) return false;
        [before, state] = [state, next];
      }
      return true;
    });
  }

  // (uⁿ − uⁿ⁻¹)/Δt; then for BDF2, (3uⁿ − 4uⁿ⁻¹ + uⁿ⁻²)/(2Δt).
  const eulerSteps = scheme === 'bdf2' ? 1 : steps;
  const succeeded = run(1, eulerSteps, steps / end, () => state);
  if (!succeeded || eulerSteps === steps) return;
  run(eulerSteps + 1, steps, (1.5 * steps) / end, () => state.map((entry, k) => (4 * entry - before[k]) / 3));
}
