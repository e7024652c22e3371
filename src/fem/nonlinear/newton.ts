// Newton's iteration for a linear system plus terms ∫ σ(e)·Bw with e = Bu, where each σ rises with its e.
import type { ProgressListener } from '../../base/progress.js';
import { BlockMatrix } from '../../linalg/block-matrix.js';
import { predicted, statesOf, type Material, type State } from './material.js';

/** A search ends where the energy's slope has fallen to this fraction. */
const FLAT = 0.3;
const MAX_TRIALS = 25;
/** The factor by which a search widens. */
const STRIDE = 4;
/** A term counts as if it took at least this fraction of the whole power, so that rounding in an idle one is not chased. */
const LEAST_FRACTION = 1e-8;

/** One step of Newton's, from `states` to `rates`. The `stresses` that it predicts are in balance. */
interface Step {
  materials: Material[];
  states: State[];
  rates: Float64Array[];
  stresses: Float64Array[];
}

function statesAlong({ materials, states, rates }: Step, length: number): State[] {
  return materials.map((material, k) => {
    const between = rates[k].slice();
    const from = states[k].rates;
    for (let i = 0; length !== 1 && i < between.length; i++) between[i] = from[i] + length * (between[i] - from[i]);
    return { rates: between, ...material.respond(between) };
  });
}

/** The work of the stresses that are out of balance, on the step. It rises along the step, from below zero. */
function slopeAt({ materials, states, rates, stresses }: Step, trial: State[]): number {
  let sum = 0;
  materials.forEach(({ term: { size, weights } }, k) => {
    const [from, to, actual, balanced] = [states[k].rates, rates[k], trial[k].stresses, stresses[k]];
    for (let i = 0; i < to.length; i++)
      sum += Math.abs(weights[Math.floor(i / size)]) * (actual[i] - balanced[i]) * (to[i] - from[i]);
  });
  return sum;
}

/** How far the stresses at the step's end are from balance, in the norm of their power; for the worst term. */
function residualAt({ materials, stresses }: Step, end: State[]): number {
  const sums = materials.map(({ term: { size, weights } }, k) => {
    const [{ rates, stresses: actual }, balanced] = [end[k], stresses[k]];
    let [defect, power] = [0, 0];
    for (let point = 0; point < weights.length; point++) {
      let [imbalance, stress, work] = [0, 0, 0];
      for (let i = size * point; i < size * (point + 1); i++) {
        imbalance += (actual[i] - balanced[i]) ** 2;
        stress += actual[i] ** 2;
        work += Math.abs(weights[point]) * actual[i] * rates[i];
      }
      power += work;
      if (stress > 0) defect += (work * imbalance) / stress;
    }
    return { defect, power };
  });
  const least = LEAST_FRACTION * sums.reduce((sum, { power }) => sum + power, 0);
  return Math.sqrt(Math.max(...sums.map(({ defect, power }) => defect && defect / (power + least))));
}

/** Where the slope is nearly zero. That may be orders of magnitude from 1, as the viscosity varies as much. */
function search(step: Step, end: State[]): { states: State[]; length: number } {
  const first = slopeAt(step, step.states);
  let below = { length: 0, slope: first };
  let above: typeof below | undefined;
  let [states, length] = [end, 1];
  for (let trial = 0; trial < MAX_TRIALS && first < 0; trial++) {
    const slope = slopeAt(step, states);
    if (Math.abs(slope) <= -FLAT * first) break;
    if (slope < 0) below = { length, slope };
    else above = { length, slope };
    const secant = (from: typeof below, to: typeof below): number => from.slope / (from.slope - to.slope) || 0;
    if (!above) length *= Math.min(STRIDE ** 2, Math.max(1.2, secant({ length: 0, slope: first }, below)));
    else
      length = below.length + (above.length - below.length) * Math.min(0.8, Math.max(1 / STRIDE, secant(below, above)));
    states = statesAlong(step, length);
  }
  return { states, length };
}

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
  onStep?: ProgressListener,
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
    onStep?.({ stage: `nonlinear step ${record.history.length}`, error: residual });
    if (isLast) return { values, about, states, record };
    about = next.states;
  }
}

/** Why an iteration that did not converge is no answer, with its history. */
export function newtonFailureText({ history }: NewtonRecord): string {
  const residuals = history.map(({ residual }) => residual.toExponential(0)).join(', ');
  return `Newton's iteration did not converge in ${history.length} steps. Its residuals were ${residuals}.`;
}
