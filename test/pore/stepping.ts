// The lattice's sweeps with no acceleration, to measure what that saves.
import { uniform } from '../../src/model/case.js';
import { Clusters, spanning } from '../../src/geometry/clusters.js';
import { readCase } from '../../src/input/case/read.js';
import { withLatticeWorkspace } from '../../src/kernels/lattice.js';
import { LatticeCase } from '../../src/pore/lattice/case/problem.js';
import { closeSides } from '../../src/pore/lattice/cell/run.js';
import { PoreGrid } from '../../src/pore/lattice/grid.js';
import { FlowSolver } from '../../src/pore/lattice/solver.js';
import { poreCaseOf } from '../../src/pore/pore-case.js';
import { DOUBLE_LID_CASE } from '../macro/double-lid.js';

const SWEEPS_BETWEEN_LOOKS = 50;

/** An image with a force along x. */
export function imageFlow({ shape, pore }, boundary: 'periodic' | 'sealed') {
  const whole = new PoreGrid(shape, pore, Array(3).fill(boundary === 'periodic'));
  const grid = whole.keeping(new Clusters(whole, whole.periodic), spanning(0));
  closeSides(grid, boundary, 0);
  return { grid, drive: { fluid: { viscosity: 1, inertia: false }, force: [1, 0, 0].map(uniform) } };
}

export async function doubleLidFlow(resolution: number) {
  const problem = new LatticeCase(poreCaseOf((await readCase(DOUBLE_LID_CASE)).flowCase));
  return { grid: problem.grid(resolution), drive: problem.drive };
}

/** The relative error, in the root mean square, of the mean velocity of two sweeps in a row. */
function velocityError(first: Float64Array, second: Float64Array, steady: Float64Array): number {
  let [error, size] = [0, 0];
  for (let at = 0; at < steady.length; at++) {
    if (at % 4 === 0) continue;
    error += ((first[at] + second[at]) / 2 - steady[at]) ** 2;
    size += steady[at] ** 2;
  }
  return Math.sqrt(error / size);
}

/**
 * The sweeps after which the solver stops by its own estimate, and its true error then; and those after which plain
 * stepping first comes within the tolerance of the steady flow, at the best of the given τ.
 */
export function sweepsToSteady({ grid, drive }, tolerance: number, relaxationTimes: number[]) {
  return withLatticeWorkspace(1, (workspace) => {
    const solver = new FlowSolver(workspace, grid);
    const steady = solver.solve(drive, { tolerance: tolerance / 1000 }).values;
    const { sweeps: accelerated, values } = solver.solve(drive, { tolerance });
    let best = { plain: Infinity, relaxationTime: NaN };
    for (const relaxationTime of relaxationTimes) {
      const stepper = solver.stepper(drive, relaxationTime);
      while (stepper.sweeps < best.plain) {
        stepper.advance(SWEEPS_BETWEEN_LOOKS - 1);
        const first = stepper.moments();
        stepper.advance(1);
        if (velocityError(first, stepper.moments(), steady) <= tolerance)
          best = { plain: stepper.sweeps, relaxationTime };
      }
    }
    return { accelerated, error: velocityError(values, values, steady), ...best };
  });
}
