// A flow in time, as the solute meets it. The flow is solved again in step with the solute, so that only the last
// three steps are kept.
import { unreachable } from '../../base/errors.js';
import { differenceWeights } from '../../fem/time-steps.js';
import type { Workspace } from '../../kernels/dense.js';
import { dot } from '../../linalg/vector.js';
import type { Evolution, Field } from '../../model/case.js';
import type { Schedule } from '../../model/time.js';
import { inEitherRegion, requireConverged, solveWith } from '../solve.js';
import type { Flow, Instant } from './on-flow.js';

/** `visit` sees the flow at the end of each of the solute's steps. The flow keeps its own scheme in time. */
export function followFlow(
  workspace: Workspace,
  { problem, method }: Flow,
  own: Evolution,
  { end, steps }: Schedule,
  visit: (instant: Instant) => void,
): void {
  const time = { ...own, end, steps, saves: steps };
  const { storage } = problem.bed;
  /** The bed's pressure at the last steps, the latest first. */
  let pressures: Field[] = [own.initial.pressure ?? (() => 0)];
  let taken = 0;
  const solution = solveWith(problem.withData({ ...problem.flowCase, time }), method, workspace, {
    onSave(flow) {
      const pressure: Field = (x) => flow.at(x, 'bed')?.pressure ?? unreachable('a point of the bed has no pressure');
      const weights = differenceWeights(time, taken++);
      const levels = [pressure, ...pressures].slice(0, weights.length);
      const changeAt: Field = (x) =>
        dot(
          weights,
          levels.map((level) => level(x, 0)),
        );
      const storing: Field | undefined = storage ? (x) => (storage * changeAt(x) * steps) / end : undefined;
      visit({ problem, at: inEitherRegion(flow).at, time: flow.time, storing });
      pressures = levels;
    },
  });
  requireConverged(solution);
}
