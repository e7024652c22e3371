// The error of a solute's curves, from runs that each change one thing, so that errors cannot cancel: the coupling,
// then the mesh and the flow on it, then the time step.
import type { Workspace } from '../../kernels/dense.js';
import { largest, total } from '../../linalg/vector.js';
import { otherSteps, SAFETY } from '../accuracy/estimate.js';
import { REGIONS } from '../meshes/coupled-mesh.js';
import { inRegion, onPiece, worstSampled, type Sampling } from '../physics/time-sampling.js';
import { historyOf, type History, type Reading } from './history.js';
import { isTight, type Flow, type SoluteCase } from './on-flow.js';

export type Measure = (reading: Reading) => number;

/** Two curves may cross, so they are compared over this fraction of the run on either side of a reading. */
const WINDOW = 0.03;
/** Relative to the curve's largest value: what the tight penalty leaves. */
const LEAST_ERROR = 2e-6;

/** Linear between the readings. `times` rise. */
function curveAt(times: number[], { readings }: History, measure: Measure): number[] {
  let next = 1;
  return times.map((time) => {
    while (next < readings.length - 1 && readings[next].time < time) next++;
    const [from, to] = [readings[next - 1], readings[next]];
    return measure(from) + ((measure(to) - measure(from)) * (time - from.time)) / (to.time - from.time);
  });
}

/** Of the solute's data, the one of which the steps miss most. */
export function worstSupply({ problem }: Flow, { boundary, media, schedule }: SoluteCase): Sampling {
  const data = [
    ...boundary.flatMap((condition, piece) => onPiece(problem, piece, [condition?.value])),
    ...REGIONS.flatMap((region) => inRegion(problem, region, [media[region].source])),
  ];
  return worstSampled(data, schedule);
}

/**
 * `comparisons` are the further solves of the flow's own estimate. The problem is linear, so a fraction of the data that is
 * `missed` is about that fraction of each curve. Returns the errors of a measure at each reading.
 */
export function estimateCurves(
  workspace: Workspace,
  flow: Flow,
  solute: SoluteCase,
  history: History,
  comparisons: readonly { to: Flow; factor: number }[],
  missed: number,
): (measure: Measure) => number[] {
  const { schedule, method } = solute;
  const runs = [{ history, factor: 0 }];
  const run = (on: Flow, changes: Partial<SoluteCase>, factor: number): number =>
    runs.push({ history: historyOf(workspace, on, { ...solute, ...changes }), factor });

  const tight = { coupling: 'monolithic', degree: method.degree } as const;
  if (!isTight(method)) run(flow, { method: tight }, 1);
  // Where the flow's estimate keeps the mesh, the degree is raised on it.
  const { to: last } = comparisons[comparisons.length - 1];
  const isMeshKept = last.method.resolution === flow.method.resolution;
  const other = { ...tight, degree: method.degree + Number(isMeshKept) };
  const leastFactor = isMeshKept ? 1 / (1 - (method.degree / other.degree) ** 2) : 0;
  // The estimate of a flow in time ends with other steps. Here the flow takes the solute's, which change last.
  const ofMesh = flow.problem.flowCase.time ? comparisons.slice(0, -1) : comparisons;
  for (const { to, factor } of ofMesh) run(to, { method: other }, Math.max(factor, leastFactor));
  const { timeSteps, factor } = otherSteps(schedule.steps);
  run(last, { method: other, schedule: { ...schedule, steps: timeSteps, saves: 1 } }, factor);

  const times = history.readings.map(({ time }) => time);
  const reach = Math.ceil(WINDOW * times.length);
  return (measure) => {
    const curves = runs.map((one) => curveAt(times, one.history, measure));
    const differences = times.map((_, i) =>
      total(runs.slice(1).map((one, k) => one.factor * Math.abs(curves[k][i] - curves[k + 1][i]))),
    );
    const least = (LEAST_ERROR + SAFETY * missed) * largest(curves[0]);
    return times.map((_, i) => least + SAFETY * Math.max(...differences.slice(Math.max(0, i - reach), i + reach + 1)));
  };
}
