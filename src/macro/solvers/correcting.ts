// Robin–Robin sweeps to the coupled solution, which start from the flow on a coarser mesh.
import type { DiscreteFlow } from '../schemes/scheme.js';
import { decouple, valuesOf } from './decoupled.js';
import { refine, refining } from './refinement.js';
import { Regions } from './regions.js';
import { robinCoupling } from './robin.js';
import type { Solver, Task } from './solver.js';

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

export function correcting(task: Task, coarse: DiscreteFlow): Solver {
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
