// Xu and Zuo (2025): Robin–Robin sweeps to the end on the coarsest mesh, and then one sweep on each finer one.
// The corrections go on from there with the same factors, so that the result is that of the coupled system.
import { correcting } from './correcting.js';
import { decoupledValues } from './decoupled.js';
import { Regions } from './regions.js';
import { robinCoupling } from './robin.js';
import type { SolverEntry } from './solver.js';

const COARSEST = 4;

/** Each is half the next. */
function levelsBelow(resolution: number): number[] {
  const half = Math.ceil(resolution / 2);
  return half < COARSEST || half === resolution ? [] : [...levelsBelow(half), half];
}

export const nested: SolverEntry = {
  needs: { schemes: ['taylor-hood', 'mini', 'mixed'], law: 'continuous-flux', boxes: true },
  options: ['tolerance', 'maxIterations', 'robin', 'levels', 'corrections'],
  solve(task) {
    const { resolution, levels = levelsBelow(resolution), corrections = true } = task.method;
    if (levels.length === 0) return task.solveAgain({ solver: 'robin-robin' });
    const coarse = task.solveAgain({ resolution: levels.at(-1), levels: levels.slice(0, -1), corrections: false });
    if (corrections) return task.solveBy(correcting(task, coarse));
    const regions = new Regions(task, task.discretisation.system);
    return task.discretisation.flowOf(decoupledValues(regions, robinCoupling(regions).pair.subdomains, coarse));
  },
};
