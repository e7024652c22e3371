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

/** The unknown at which an enclosed fluid's pressure is pinned, and the coarse pressure there. */
function pinOf({ partition, fixed }: Regions, coarse: DiscreteFlow): { unknown: number; level: number } | undefined {
  const { mesh, cells, pressure } = partition;
  for (const cell of cells.fluid) {
    for (const [vertex, corner] of mesh.cells[cell].corners.entries()) {
      const unknown = pressure.unknown(cell, vertex);
      if (fixed[unknown]) return { unknown, level: valuesOf(coarse, corner, 'fluid').pressure };
    }
  }
  return undefined;
}

function lowered(flow: DiscreteFlow, level: number): DiscreteFlow {
  return {
    ...flow,
    at(point, region) {
      const values = flow.at(point, region);
      return values && { ...values, pressure: values.pressure - level };
    },
  };
}

function correcting(task: Task, coarse: DiscreteFlow): Solver {
  return (system) => {
    const regions = new Regions(task, system);
    const { pair, correct } = robinCoupling(regions);
    return (load, given, tieValues) => {
      if (load !== system.load) return refining(regions, correct)(load, given, tieValues);
      // Any pinned pressure will do, and the coarse flow's suits its data. It may be huge, so it is added afterwards.
      const { unknown: pin, level = 0 } = pinOf(regions, coarse) ?? {};
      const start = given.map((value, k) =>
        regions.fixed[k] && k !== pin ? value - level * system.unitPressure[k] : 0,
      );
      const [wholeLoad, x] = [regions.padded(load, tieValues), regions.padded(start)];
      decouple(regions, pair.subdomains, lowered(coarse, level), wholeLoad, x);
      refine(regions, correct, wholeLoad, x, true);
      return system.unitPressure.map((unit, k) => x[k] + level * unit);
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
