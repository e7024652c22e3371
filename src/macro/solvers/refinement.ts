// A small residual on the interface does not make every field right: over a tight bed, the flux is tiny beside the
// pressure. So the true residual is solved for again, roughly, until that changes no field any more.
import type { Field } from '../../fem/space.js';
import { addMultiple, largest } from '../../linalg/vector.js';
import { chordOf } from '../meshes/coupled-mesh.js';
import { Regions, chordLength, mobilityAt } from './regions.js';
import type { Solve, Solver } from './solver.js';

/** Solves A x = residual with no given values. It hands its iteration to `follow`, which runs it as far as is needed. */
export type Correction = (residual: Float64Array, follow: (norms: Iterable<number>) => void) => Float64Array;

/** A pass after the first lowers the residual by this factor. It leaves an error of about that fraction of its change. */
const ROUGHLY = 1e-3;
/** After a pass that has not converged, the next goes that much further again, down to this. */
const DEEPEST = 1e-9;
const SAFETY = 10;
const MAX_PASSES = 8;
/** A flow that is driven by this fraction of the pressure is rounding. */
const ROUNDING = 1e-13;

const within = (values: Float64Array, { start, end }: Field): Float64Array => values.subarray(start, end);

/** Returns a function that gives the size of each field, without a pressure's level, and that of the flux. */
function measurer(regions: Regions): (x: Float64Array) => number[] {
  const { partition, system, coupling } = regions;
  const { space } = partition;
  return (x) => {
    const sizes = space.fields.map((field) => {
      const [values, unit] = [within(x, field), within(system.unitPressure, field)];
      const level = values[unit.indexOf(1)] ?? 0;
      return largest(values.map((entry, k) => entry - level * unit[k]));
    });
    return [...sizes, largest(regions.onTrace(regions.product(x, coupling)))];
  };
}

/** Whether a change is small on the scale of the whole flow. A field that is zero has no scale of its own. */
function isSmall({ partition, context }: Regions, change: Float64Array, x: Float64Array, fraction: number): boolean {
  const { velocity, pressure, trace } = partition;
  const stressPerSpeed = context.problem.flowCase.fluid.viscosity / context.problem.size;
  const [[speedChange, stressChange], [speed, stress]] = [change, x].map((values) => [
    stressPerSpeed * largest(within(values, velocity)),
    Math.max(largest(within(values, pressure)), largest(within(values, trace))),
  ]);
  return speedChange <= fraction * speed + ROUNDING * stress && stressChange <= fraction * Math.max(speed, stress);
}

/** Whether the same flux leaves one region as enters the other. This does not rest on the solver's own measures. */
function isBalanced(regions: Regions, residual: Float64Array, change: Float64Array, x: Float64Array): boolean {
  const { partition, context, coupling } = regions;
  const { mesh, interface: pairs, velocity, trace } = partition;
  const { tolerance } = context.history;
  // In a fluid at rest, each change is as large as the velocity itself.
  const speed = ROUNDING * largest(within(x, velocity)) + tolerance * largest(within(change, velocity));
  const stress = ROUNDING * largest(within(x, trace));
  const roundings = Float64Array.from(
    pairs,
    ([facet]) => speed * chordLength(mesh, facet) + stress * mobilityAt(context.problem, chordOf(mesh, facet).middle),
  );
  const flux = largest(regions.onTrace(regions.product(x, coupling)));
  return largest(regions.onTrace(residual)) <= tolerance * flux + largest(roundings);
}

/** Improves x in place. With `isNear`, x is a good start and needs no exact first pass. */
export function refine(
  regions: Regions,
  correct: Correction,
  load: Float64Array,
  x: Float64Array,
  isNear = false,
): void {
  const { history } = regions.context;
  const allowed = history.tolerance / (SAFETY * ROUGHLY);
  const measure = measurer(regions);
  let hasConverged = false;
  let depth = ROUGHLY;
  let changes: number[] = [];
  /** A change that no longer falls is rounding. */
  const stalled = new Set<number>();
  let residual = regions.residual(load, x);
  history.startSystem();
  for (let pass = 0; pass < MAX_PASSES && !history.failure; pass++) {
    const isFirst = pass === 0 && !isNear;
    let gain = 1;
    const change = correct(residual, (norms) => {
      gain = history.follow(norms, isFirst ? Math.min(ROUGHLY, history.tolerance / SAFETY) : depth);
    });
    if (change.every(Number.isFinite)) addMultiple(x, 1, change);
    else history.failure ??= 'broke down';
    residual = regions.residual(load, x);
    if (isFirst) continue;
    const [last, sizes] = [changes, measure(x)];
    changes = measure(change);
    for (const k of changes.keys()) if (changes[k] > last[k] / 2) stalled.add(k);
    hasConverged =
      gain < 1 / SAFETY && isSmall(regions, change, x, allowed) && isBalanced(regions, residual, change, x);
    if (hasConverged && changes.every((size, k) => size <= allowed * sizes[k] || stalled.has(k))) return;
    if (!hasConverged) depth = Math.max(DEEPEST, depth * ROUGHLY);
  }
  if (!hasConverged) history.failure ??= 'stalled above its tolerance';
}

export function refining(regions: Regions, correct: Correction): Solve {
  return (load, given, tieValues) => {
    const x = regions.padded(given);
    refine(regions, correct, regions.padded(load, tieValues), x);
    return x.subarray(0, load.length);
  };
}

/** Solves each linear system with the correction that `prepare` makes for it. */
export function iterating(prepare: (regions: Regions) => Correction): Solver['linearSolver'] {
  return (context) => (system) => {
    const regions = new Regions(context, system);
    return refining(regions, prepare(regions));
  };
}
