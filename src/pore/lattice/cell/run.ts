import { uniform } from '../../../model/case.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { LatticeWorkspace } from '../../../kernels/lattice.js';
import { percolates, spanning, type Clusters } from '../../../geometry/clusters.js';
import { solveCellProblem } from '../../../offline/voxel/cell-problem.js';
import type { GridTensor } from '../../../offline/voxel/grid-tensors.js';
import type { FlowField } from '../../../offline/voxel/coefficients.js';
import type { Boundary, GridOptions } from '../../../offline/voxel/options.js';
import { CUT, type PoreGrid } from '../grid.js';
import { FlowSolver, type FlowOptions, type SteadyFlow } from '../solver.js';
import { opposite } from '../stencil.js';

/** `maxIterations` counts sweeps. */
export type CellOptions = Omit<GridOptions, 'interface' | 'offset'> & Pick<FlowOptions, 'relaxationTime'>;

/** A sample on one lattice. */
export interface Sample {
  grid: PoreGrid;
  clusters: Clusters;
  boundary: Boundary;
  /** Tells this lattice from the others in progress reports. */
  label: string;
}

/** Sees the flow along an axis, while its solver is there. Returns the discretisation error of ∫u along that axis. */
export type Inspector = (solver: FlowSolver, flow: SteadyFlow, axis: number) => number;

/** Σ u over the nodes, along an axis. */
export function totalFlow({ values }: SteadyFlow, axis: number): number {
  let sum = 0;
  for (let at = 1 + axis; at < values.length; at += 4) sum += values[at];
  return sum;
}

/**
 * What that sum lacks of the integral, where walls lie between the nodes. By the Euler–Maclaurin formula, a line of
 * nodes that starts δ from a wall lacks ½ (δ² − δ + ⅙) times the slope there.
 */
function wallFlow({ lattice }: FlowSolver, { values }: SteadyFlow, axis: number): number {
  const { grid, voxels, stencil } = lattice;
  let sum = 0;
  for (let node = 0; node < lattice.nodes; node++) {
    if (!(grid.marks[voxels[node]] & CUT)) continue;
    for (let q = 1; q <= 2 * stencil.dimension; q++) {
      const cut = grid.cutAt(voxels[node], q);
      const second = lattice.neighbour(node, opposite(q));
      if (!cut || cut.edge || second < 0) continue;
      const { fraction } = cut;
      sum += ((fraction * (fraction - 1) + 1 / 6) * values[4 * second + 1 + axis]) / (2 * (1 + fraction));
    }
  }
  return sum;
}

/** The flow of a unit body force, as that of a pressure gradient. */
export function flowField({ lattice: { grid, voxels } }: FlowSolver, { values }: SteadyFlow, axis: number): FlowField {
  const velocity = new Float32Array(3 * grid.marks.length);
  const pressure = new Float32Array(grid.marks.length);
  voxels.forEach((voxel, node) => {
    for (let component = 0; component < 3; component++)
      velocity[3 * voxel + component] = values[4 * node + 1 + component];
    pressure[voxel] = values[4 * node] + grid.spacing * (grid.shape[axis] - grid.coordinatesOf(voxel)[axis] - 0.5);
  });
  return { axis, shape: grid.shape, spacing: [...grid.edges] as Triple, velocity, pressure };
}

export function closeSides(grid: PoreGrid, boundary: Boundary, direction: number): void {
  grid.periodic.forEach((_, axis) => {
    if (boundary === 'periodic' || (boundary === 'sealed' && axis !== direction)) return;
    const condition =
      axis === direction ? ({ kind: 'pressure', pressure: uniform(0) } as const) : ({ kind: 'slip' } as const);
    for (const sign of [-1, 1]) grid.closeSide(axis, sign, { condition });
  });
}

/** The flow problems of one cell: what they share, and how they went. */
export class CellRun {
  iterations = 0;
  converged = true;
  readonly warnings = new Set<string>();
  readonly axes: number[];
  readonly directions: number[];

  constructor(
    readonly workspace: LatticeWorkspace,
    readonly options: CellOptions,
    dimension: number,
  ) {
    this.axes = [0, 1, 2].slice(0, dimension);
    this.directions = options.axis === undefined ? this.axes : [options.axis];
  }

  nameOf(axis: number): string {
    return 'xyz'[axis];
  }

  fail(warning: string): void {
    this.converged = false;
    this.warnings.add(warning);
  }

  /** K = ∫u / |sample|, for a unit body force along each direction and a unit viscosity. */
  permeability({ grid, clusters, boundary, label }: Sample, tolerance: number, inspect: Inspector): GridTensor {
    return solveCellProblem(this, {
      volume: grid.marks.length,
      isPeriodic: boundary === 'periodic',
      conducts: (axis) => percolates(clusters, axis),
      assemble: (axes) => {
        const kept = grid.keeping(clusters, spanning(...axes));
        closeSides(kept, boundary, axes[0]);
        return new FlowSolver(this.workspace, kept);
      },
      solve: (solver, axis) => this.solveAlong(solver, axis, tolerance, label, inspect),
      integrate: (_, a, b) => ({
        value: (a.totals[b.axis] + b.totals[a.axis]) / 2,
        solver: Math.sqrt(a.solver * b.solver),
        grid: Math.sqrt(a.grid * b.grid),
      }),
    });
  }

  private solveAlong(
    solver: FlowSolver,
    axis: number,
    tolerance: number,
    label: string,
    inspect: Inspector,
  ): { axis: number; totals: number[]; solver: number; grid: number } {
    const { onProgress, maxIterations: maxSweeps, relaxationTime } = this.options;
    const stage = `flow along ${this.nameOf(axis)}${label}`;
    const drive = { fluid: { viscosity: 1, inertia: false }, force: this.axes.map((k) => uniform(Number(k === axis))) };
    const onCycle = (error: number): void => onProgress?.({ stage, error: Math.min(1, error) });
    const flow = solver.solve(drive, { tolerance, maxSweeps, relaxationTime, onCycle });
    this.iterations += flow.sweeps;
    if (flow.error > tolerance)
      this.fail(`The solver stopped short of its tolerance (${stage}): the errors given say how far it came.`);
    const totals = this.axes.map((k) => totalFlow(flow, k) + wallFlow(solver, flow, k));
    return { axis, totals, solver: flow.error * Math.abs(totals[axis]), grid: inspect(solver, flow, axis) };
  }
}
