// A flow in time. The state that is stepped is M u, what the unknowns hold of momentum and of stored fluid.
import { assemble, assembleSum, withForm } from '../../fem/assemble.js';
import { march } from '../../fem/time-steps.js';
import type { Evolution } from '../../model/time.js';
import { dot } from '../../linalg/vector.js';
import type { LinearSystem, Storage } from '../schemes/scheme.js';

export interface Instant {
  time: number;
  isSaved: boolean;
  /** That of the step, with its storage. */
  system: LinearSystem;
  values: Float64Array;
  /** The rate at which the bed stores fluid. */
  stored: number;
}

/**
 * Steps a steady system with its storage to the end. `prepare` gets each matrix once, and returns the solver for the
 * steps that share it. An instant holds only during its `visit`.
 */
export function evolve(
  time: Evolution,
  steady: LinearSystem,
  { space, form, dataNow }: Storage,
  prepare: (system: LinearSystem) => (system: LinearSystem) => Float64Array,
  visit: (instant: Instant) => void,
): void {
  const { workspace } = steady.matrix;
  const mass = assemble(workspace, space, form(1).terms);
  const held = (values: Float64Array): Float64Array => mass.residual(values).map((entry) => -entry);

  time.clock.now = 0;
  march(workspace, time, assembleSum(workspace, space, form(1).loads).slice(), (rate) => {
    const levelLoad = held(steady.unitPressure).map((entry) => -rate * entry);
    const stepping = { ...withForm(steady, space, { terms: form(rate).terms, loads: [] }), levelLoad };
    const solve = prepare(stepping);
    return ({ time: now, past, isSaved }) => {
      time.clock.now = now;
      const system = { ...stepping, ...dataNow() };
      for (let k = 0; k < past.length; k++) system.load[k] += rate * past[k];
      const values = solve(system);
      const state = held(values);
      const stored =
        rate *
        dot(
          steady.unitPressure,
          past.map((entry, k) => entry - state[k]),
        );
      visit({ time: now, isSaved, system, values, stored });
      return state;
    };
  });
}
