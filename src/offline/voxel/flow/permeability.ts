import { type Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import { sidesOf, type PoreSpace } from './staggered-grid.js';
import { solveCellProblem } from '../cell-problem.js';
import type { GridTensor } from '../grid-tensors.js';
import { mutual } from '../grid-value.js';
import { type Flow, ROUNDING, type Run } from './run.js';
import { StokesSystem } from './stokes.js';
import type { Boundary } from '../options.js';
import { voxelError } from './voxel-error.js';

/** Stands around each solve: to time it, to keep its flow, or to give a flow that was kept. */
export interface FlowSupervisor {
  supervise(run: Run, system: StokesSystem, stage: string, solve: () => Flow): Flow;
}

/** A sample on one grid. */
export interface Sample extends Pick<PoreSpace, 'walls' | 'spacing' | 'resistance'> {
  clusters: Clusters;
  boundary: Boundary;
  /** Tells this grid from the others in progress reports. */
  label: string;
  supervisor?: FlowSupervisor;
}

/** Sees each flow while it is in memory. */
export type FlowObserver = (system: StokesSystem, flow: Flow, direction: number) => void;

/** K = ∫u / |sample| in voxel², for a unit body force bᵢ along each direction. The integrals are bᵢᵀ S⁻¹ bⱼ. */
export function solvePermeability(run: Run, sample: Sample, tolerance: number, observe?: FlowObserver): GridTensor {
  const { clusters, boundary, walls, spacing, resistance, label, supervisor } = sample;
  const reachable = Math.max(tolerance - ROUNDING, ROUNDING / 10);
  return solveCellProblem(run, {
    volume: clusters.grid.marks.length,
    isPeriodic: boundary === 'periodic',
    conducts: (axis) => percolates(clusters, axis),
    assemble(axes) {
      if (reachable > tolerance - ROUNDING) {
        run.fail(`The solver works in single precision, which leaves a relative error of ${ROUNDING} in each flow.`);
      }
      const sides = sidesOf(boundary, axes[0], run.axes);
      return new StokesSystem(run.workspace, {
        clusters,
        filter: spanning(...axes),
        sides,
        walls,
        spacing,
        resistance,
      });
    },
    solve(system, axis) {
      const stage = `flow along ${run.nameOf(axis)}${label}`;
      const solve = (): Flow => run.solve(system, { axis }, reachable, stage);
      const flow = supervisor ? supervisor.supervise(run, system, stage, solve) : solve();
      observe?.(system, flow, axis);
      return { axis, x: flow.x, value: flow.energy, solver: flow.error, grid: voxelError(system, flow) };
    },
    integrate: (system, a, b) => (a === b ? a : mutual(system.mutualEnergy(a, a.x, b, b.x), a, b)),
  });
}
