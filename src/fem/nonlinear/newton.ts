// Newton's iteration for a linear system plus terms ∫ σ(e)·Bw with e = Bu, where each σ rises with its e.
import { BlockMatrix } from '../../linalg/block-matrix.js';
import { predicted, statesOf, type Material, type State } from './material.js';
import { residualAt, search } from './step.js';

interface System {
  matrix: BlockMatrix;
  load: Float64Array;
}

export interface NewtonRecord {
  converged: boolean;
  /** For each step, the relative residual that it left, and the multiple of Newton's step that was taken. */
  history: { residual: number; length: number }[];
}

interface NewtonGoal {
  tolerance: number;
  maxSteps: number;
}

/** The system with each term linearised about its state. Its solution is the next flow, not a correction. */
export function linearised<Linear extends System>(linear: Linear, materials: Material[], states: State[]): Linear {
  const { workspace, size, blocks, symmetric } = linear.matrix;
  const load = workspace.copy(Float64Array, linear.load);
  const more = materials.flatMap(({ term, offsets }, k) => {
    term.subtractFrom(load, predicted(states[k], offsets ?? new Float64Array(states[k].rates.length)));
    return term.blocksFor(states[k].tangents);
  });
  return { ...linear, load, matrix: new BlockMatrix(workspace, size, blocks.concat(more), symmetric) };
}

/**
 * Iterates from `start`, which must meet the constraints and the mass balance. `solve` solves the system that is
 * linearised about some states. The last of those is `about`, and gave `values`, whose own are `states`.
 */
export function iterateNewton(
  materials: Material[],
  start: Float64Array,
  solve: (states: State[]) => Float64Array,
  goal: NewtonGoal,
): { values: Float64Array; about: State[]; states: State[]; record: NewtonRecord } {
  const record: NewtonRecord = { converged: false, history: [] };
  for (let about = statesOf(materials, start); ;) {
    const values = solve(about);
    const states = statesOf(materials, values);
    const rates = states.map((state) => state.rates);
    const step = { materials, states: about, rates, stresses: about.map((state, k) => predicted(state, rates[k])) };
    const residual = residualAt(step, states);
    record.converged = residual <= goal.tolerance;
    const isLast = record.converged || record.history.length + 1 >= goal.maxSteps;
    const next = isLast ? { states, length: 1 } : search(step, states);
    record.history.push({ residual, length: next.length });
    if (isLast) return { values, about, states, record };
    about = next.states;
  }
}

/** Why an iteration that did not converge is no answer, with its history. */
export function newtonFailureText({ history }: NewtonRecord): string {
  const residuals = history.map(({ residual }) => residual.toExponential(0)).join(', ');
  return `Newton's iteration did not converge in ${history.length} steps. Its residuals were ${residuals}.`;
}
