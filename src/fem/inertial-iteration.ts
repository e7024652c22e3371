// Picard's and Newton's iterations for a flow with inertia. Each step solves for the whole flow, not for a correction.
import type { ProgressListener } from '../base/progress.js';
import type { Linearisation } from './convection.js';
import { known } from './known.js';
import type { Field } from './space.js';
import type { StokesFields } from './stokes.js';

export const ITERATIONS = ['newton', 'picard'] as const;

export interface IterationSettings {
  iteration?: (typeof ITERATIONS)[number];
  /** The largest relative change of the velocity that counts as converged. */
  tolerance?: number;
  maxSteps?: number;
}

export interface IterationRecord {
  /** The method: Newton's or Picard's. */
  iteration: (typeof ITERATIONS)[number];
  converged: boolean;
  /** For each step, the velocity's relative change, and the fraction of the density that it took. */
  history: { change: number; share: number }[];
}

export interface InertialFlow extends StokesFields {
  density: number;
  /** The domain's size over the viscosity, which turns a pressure into a speed. */
  speedPerPressure: number;
  /** Without a linearisation, the creeping flow. */
  solve(about?: Linearisation): Float64Array;
  /** Whether the other nonlinear terms have converged, if `solve` iterates on some as well. */
  isRestSolved?(): boolean;
  onStep?: ProgressListener;
}

export const DEFAULT_ITERATION = { iteration: 'newton', tolerance: 1e-8, maxSteps: 50 } as const;
/** A flow with a part of the density is only a start for the next, and is left at this change. */
export const ROUGHLY = 0.02;
/** A flow that is driven by this fraction of the pressure is rounding, as in a fluid at rest under its weight. */
const ROUNDING = 1e-15;

function largest({ start, end }: Field, entry: (unknown: number) => number): number {
  let most = 0;
  for (let unknown = start; unknown < end; unknown++) most = Math.max(most, Math.abs(entry(unknown)));
  return most;
}

/**
 * Iterates from `start`, or else from the creeping flow. Where Newton's steps grow, it goes back to the last flow that
 * it reached, and raises the density from there in smaller strides.
 */
export function iterateInertia(
  flow: InertialFlow,
  settings: IterationSettings = {},
  start?: Float64Array,
): { values: Float64Array; record: IterationRecord } {
  const {
    iteration = DEFAULT_ITERATION.iteration,
    tolerance = DEFAULT_ITERATION.tolerance,
    maxSteps = DEFAULT_ITERATION.maxSteps,
  } = settings;
  const isNewton = iteration === 'newton';
  const record: IterationRecord = { iteration, converged: false, history: [] };
  let values = start ?? flow.solve();
  let reached = { values, fraction: 0 };
  let fraction = 1;
  let lastChange: number | undefined;

  while (!record.converged && record.history.length < maxSteps) {
    const last = values;
    const next = flow.solve({ of: (operator) => known(operator, last), isNewton, density: fraction * flow.density });
    const step = largest(flow.velocity, (k) => next[k] - last[k]);
    const change = step && step / largest(flow.velocity, (k) => next[k] || last[k]);
    const gain = change / (lastChange ?? change);
    const isRounding = gain > 0.5 && step <= ROUNDING * flow.speedPerPressure * largest(flow.pressure, (k) => next[k]);
    // Newton's next change is smaller by at least the factor that this one was.
    const hasConverged =
      isRounding || change * (isNewton && change < ROUGHLY ? Math.min(1, gain || 1) : 1) <= tolerance;
    // A first step may be large in its own right, as where a flow in time turns round.
    const isGrowing = lastChange !== undefined && change > Math.max(ROUGHLY, Math.min(1, lastChange));
    record.history.push({ change, share: fraction });
    flow.onStep?.({ stage: `nonlinear step ${record.history.length}`, error: change });
    record.converged = fraction === 1 && hasConverged && (flow.isRestSolved?.() ?? true);
    [values, lastChange] = [next, change];

    if (fraction < 1 && (hasConverged || change < ROUGHLY)) {
      [reached, fraction, lastChange] = [
        { values, fraction },
        Math.min(1, 3 * fraction - 2 * reached.fraction),
        undefined,
      ];
    } else if (isNewton && !hasConverged && isGrowing) {
      [values, fraction, lastChange] = [
        reached.values,
        reached.fraction + (fraction - reached.fraction) / 3,
        undefined,
      ];
    }
  }
  return { values, record };
}

/** Why an iteration that did not converge is no answer, with its history. */
export function failureText({ iteration, history }: IterationRecord): string {
  const changes = history.map(
    ({ change, share }) => `${change.toExponential(0)}${share < 1 ? ` (at ${share.toPrecision(2)} ρ)` : ''}`,
  );
  const name = iteration === 'newton' ? "Newton's" : "Picard's";
  return `${name} iteration did not converge in ${history.length} steps. The velocity changed by ${changes.join(', ')}.`;
}
