// Xu and Zuo (2025): Robin–Robin sweeps to the end on the coarsest mesh, and then one sweep on each finer one.
// The corrections go on from there with the same factors, so that the result is that of the coupled system.
import { correcting, decoupledValues } from './coarse-start.js';
import { Regions } from './regions.js';
import { robinCoupling } from './robin.js';
import { MULTILEVEL, type Solver } from './solver.js';

const COARSEST = 4;

/** The resolutions of the coarser grids. Each is half the next. */
function levelsBelow(resolution: number): number[] {
  const half = Math.ceil(resolution / 2);
  return half < COARSEST || half === resolution ? [] : [...levelsBelow(half), half];
}

export const nested: Solver = {
  ...MULTILEVEL,
  options: ['tolerance', 'maxIterations', 'robin', 'levels', 'corrections'],
  linearSolver: correcting,
  multilevel: {
    coarser({ resolution, levels = levelsBelow(resolution) }) {
      if (levels.length === 0) return undefined;
      return { resolution: levels[levels.length - 1], levels: levels.slice(0, -1), corrections: false };
    },
    decoupled(context, coarse) {
      const regions = new Regions(context, context.discretisation.system);
      return decoupledValues(regions, robinCoupling(regions).pair.subdomains, coarse);
    },
  },
};
