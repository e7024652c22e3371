import { Workspace } from '../../src/kernels/dense.js';
import type { Method } from '../../src/macro/method.js';
import { requireConverged, solveProblem, type Solution } from '../../src/macro/solve.js';
import { boxCase, CROSS_FLOW, DEAD_END, differenceOf, LID, problemOf } from '../solvers/multigrid-cases.js';
import { checksOf, type Check } from './check.js';

const PERMEABILITIES = [1e-2, 1e-4, 1e-8, 1e-12];
const FLOWS = { 'cross-flow': CROSS_FLOW, 'dead end': DEAD_END, 'closed box': [LID] };

const spreadOf = (steps: number[]): number => Math.max(...steps) / Math.min(...steps);

/** The steps of the multigrid solver as K and the mesh change, and its answers beside the direct solver's. */
export async function* multigridSolver(): AsyncIterable<Check> {
  const workspace = new Workspace();
  const solved = async (description: object, method: Partial<Method>): Promise<Solution> =>
    requireConverged(
      solveProblem(await problemOf(description), { solver: 'multigrid', threads: 1, ...method }, workspace),
    );
  const [own, direct] = ['A threshold of ours', 'The direct solver'].map((source) => checksOf('consistency', source));

  for (const [name, boundary] of Object.entries(FLOWS)) {
    const steps: number[] = [];
    for (const K of PERMEABILITIES) {
      const found = await solved(boxCase(K, boundary), { resolution: 8 });
      steps.push(found.history.length);
      // Before a dead end the viscous stress is K times the pressure, so rounding leaves either solver few digits of it.
      if (boundary === DEAD_END && K < 1e-6) continue;
      const expected = await solved(boxCase(K, boundary), { resolution: 8, solver: 'direct' });
      yield direct.atMost(
        `${name}, K/L² = ${K.toExponential()}: largest relative difference`,
        differenceOf(found, expected),
        1e-7,
      );
    }
    yield own.atMost(
      `${name}, K/L² from 1e-2 to 1e-12: the most of ${steps.join(', ')} steps over the fewest`,
      spreadOf(steps),
      2,
    );
  }

  const description = boxCase(1e-6, CROSS_FLOW);
  const [small, large] = [await solved(description, { resolution: 15 }), await solved(description, { resolution: 24 })];
  const steps = [small, large].map(({ history }) => history.length);
  const sizes = `${small.unknowns} and ${large.unknowns} unknowns`;
  yield own.atMost(`cross-flow, ${sizes}: the most of ${steps.join(', ')} steps over the fewest`, spreadOf(steps), 2);
  const onAllCores = await solved(description, { resolution: 15, threads: undefined });
  yield own.atMost('cross-flow on all cores: difference from one', differenceOf(onAllCores, small), 0);
}
