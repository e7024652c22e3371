// Xu and Zuo (2025): Robin–Robin sweeps to the end on the coarsest mesh, and then one sweep on each finer one.
// The corrections go on from there with the same factors, so that the result is that of the coupled system.
import type { DiscreteFlow } from '../schemes/scheme.js';
import { decouple, decoupledValues, valuesOf } from './decoupled.js';
import { refine, refining } from './refinement.js';
import { Regions } from './regions.js';
import { robinCoupling } from './robin.js';
import type { Solver, SolverEntry, Task } from './solver.js';

const COARSEST = 4;

/** Each is half the next. */
function levelsBelow(resolution: number): number[] {
  const half = Math.ceil(resolution / 2);
  return half < COARSEST || half === resolution ? [] : [...levelsBelow(half), half];
}

/** An enclosed fluid's pressure is pinned at one vertex, to any value. That of the coarse flow suits its data. */
function pinToCoarse(
  { partition: { mesh, cells, pressure }, fixed }: Regions,
  coarse: DiscreteFlow,
  x: Float64Array,
): void {
  for (const cell of cells.fluid) {
    mesh.cells[cell].corners.forEach((corner, vertex) => {
      const unknown = pressure.unknown(cell, vertex);
      if (fixed[unknown]) x[unknown] = valuesOf(coarse, corner, 'fluid').pressure;
    });
  }
}

function correcting(task: Task, coarse: DiscreteFlow): Solver {
  return (system) => {
    const regions = new Regions(task, system);
    const { pair, correct } = robinCoupling(regions);
    return (load, given, tieValues) => {
      if (load !== system.load) return refining(regions, correct)(load, given, tieValues);
      const [wholeLoad, x] = [regions.padded(load, tieValues), regions.padded(given)];
      pinToCoarse(regions, coarse, x);
      decouple(regions, pair.subdomains, coarse, wholeLoad, x);
      refine(regions, correct, wholeLoad, x, true);
      return x.subarray(0, load.length);
    };
  };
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
