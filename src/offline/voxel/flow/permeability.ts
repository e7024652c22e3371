import { type Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import { sidesOf, type Walls } from './staggered-grid.js';
import { type GridValues, ZERO, mutual, times } from '../grid-value.js';
import { type Flow, ROUNDING, type Run } from './run.js';
import { StokesSystem } from './stokes.js';
import type { Boundary } from '../options.js';
import { voxelError } from './voxel-error.js';

/** A sample on one grid. */
export interface Sample {
  clusters: Clusters;
  boundary: Boundary;
  walls?: Walls;
  /** Tells this grid from the others in progress reports. */
  label: string;
}

/** Sees each flow while it is in memory. */
export type FlowObserver = (system: StokesSystem, flow: Flow, direction: number) => void;

/** bᵢᵀ S⁻¹ bⱼ for each pair of directions that share a system. */
function solveTogether(
  run: Run,
  sample: Sample,
  directions: number[],
  tolerance: number,
  observe?: FlowObserver,
): GridValues {
  const { clusters, boundary, walls, label } = sample;
  const sides = sidesOf(boundary, directions[0], run.axes);
  const system = new StokesSystem(run.workspace, { clusters, filter: spanning(...directions), sides, walls });
  const flows = directions.map((axis) => {
    const flow = run.solve(system, { axis }, tolerance, `flow along ${run.nameOf(axis)}${label}`);
    observe?.(system, flow, axis);
    return { axis, x: flow.x, value: flow.energy, solver: flow.error, grid: voxelError(system, flow) };
  });

  const energies: GridValues = new Map();
  flows.forEach((a, index) => {
    energies.set(`K${a.axis}${a.axis}`, a);
    for (const b of flows.slice(0, index)) {
      const energy = mutual(system.mutualEnergy(a, a.x, b, b.x), a, b);
      energies.set(`K${a.axis}${b.axis}`, energy).set(`K${b.axis}${a.axis}`, energy);
    }
  });
  return energies;
}

/** K = ∫u / |sample| in voxel², for a unit body force along each direction. */
export function solvePermeability(run: Run, sample: Sample, tolerance: number, observe?: FlowObserver): GridValues {
  const { directions, workspace } = run;
  const isPeriodic = sample.boundary === 'periodic';
  const permeability: GridValues = new Map();
  for (const i of directions) for (const j of isPeriodic ? directions : [i]) permeability.set(`K${i}${j}`, ZERO);

  const open = directions.filter((axis) => percolates(sample.clusters, axis));
  const groups = isPeriodic && open.length > 0 ? [open] : open.map((axis) => [axis]);
  const reachable = Math.max(tolerance - ROUNDING, ROUNDING / 10);
  if (open.length > 0 && reachable > tolerance - ROUNDING) {
    run.fail(`The solver works in single precision, which leaves a relative error of ${ROUNDING} in each flow.`);
  }
  for (const group of groups) {
    const energies = workspace.scope(() => solveTogether(run, sample, group, reachable, observe));
    for (const [name, energy] of energies) permeability.set(name, times(energy, 1 / sample.clusters.grid.marks.length));
  }
  return permeability;
}
