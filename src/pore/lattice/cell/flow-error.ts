// The error that a lattice makes in the flow through one cell of a bed. It takes a fraction of a second, and tells
// whether a lattice over the whole bed is worth its run.
import { Clusters, spanning } from '../../../geometry/clusters.js';
import type { PlaneCell } from '../../../geometry/plane/cell.js';
import { type LatticeWorkspace, withLatticeWorkspace } from '../../../kernels/lattice.js';
import { uniform } from '../../../model/case.js';
import { placeCell } from '../curves.js';
import { PoreGrid } from '../grid.js';
import { FlowSolver } from '../solver.js';
import { cellGrid } from './grid.js';

/** On a lattice so many times as fine, every node of the coarse one is a node too. */
const RATIO = 3;
/** Nodes from one grain to the next, on the first lattice that is tried. */
const NODES_PER_GRAIN = 16;
/** The most voxels along a cell's side on the coarser lattice of a pair. */
const MAX_RESOLUTION = 128;
const SOLVER_GOAL = { tolerance: 1e-4, maxSweeps: 1000 };

/** The two components of the velocity in each voxel, under a force along the cell's diagonal. */
function diagonalFlow(workspace: LatticeWorkspace, grid: PoreGrid): Float64Array {
  const velocity = new Float64Array(2 * grid.marks.length);
  const open = grid.keeping(new Clusters(grid, grid.periodic), spanning(0, 1));
  if (open.countPores() === 0 || open.cuts.size === 0) return velocity;
  return workspace.scope(() => {
    const solver = new FlowSolver(workspace, open);
    const drive = { fluid: { viscosity: 1, inertia: false }, force: [uniform(1), uniform(1)] };
    const { values } = solver.solve(drive, SOLVER_GOAL);
    solver.lattice.voxels.forEach((voxel, node) =>
      velocity.set(values.subarray(4 * node + 1, 4 * node + 3), 2 * voxel),
    );
    return velocity;
  });
}

/** The mean error of the velocity on one lattice, over the mean speed. NaN if even the finer one shows no flow. */
function errorAt(workspace: LatticeWorkspace, cell: PlaneCell, resolution: number): number {
  const coarse = cellGrid({ size: cell.size, place: (grid) => placeCell(grid, cell) }, resolution);
  const [nx, ny] = coarse.shape;
  const marks = new Uint8Array(RATIO ** 2 * nx * ny).fill(1);
  const edges = coarse.edges.map((edge) => edge / RATIO);
  const fine = new PoreGrid([RATIO * nx, RATIO * ny, 1], marks, coarse.periodic, edges);
  placeCell(fine, cell);

  const [rough, accurate] = [diagonalFlow(workspace, coarse), diagonalFlow(workspace, fine)];
  let [difference, speed] = [0, 0];
  for (let voxel = 0; voxel < nx * ny; voxel++) {
    const [i, j] = coarse.coordinatesOf(voxel);
    const same = RATIO * i + 1 + RATIO * nx * (RATIO * j + 1);
    difference += Math.hypot(rough[2 * voxel] - accurate[2 * same], rough[2 * voxel + 1] - accurate[2 * same + 1]);
    speed += Math.hypot(accurate[2 * same], accurate[2 * same + 1]);
  }
  return speed > 0 ? difference / speed : NaN;
}

/**
 * The relative error of the velocity in a cell, on a lattice of this spacing in cell units. It is measured on coarser
 * lattices and extrapolated at the given order, and finer ones are tried only while that exceeds `tolerance`.
 */
export function cellFlowError(cell: PlaneCell, spacing: number, order: number, tolerance: number): Promise<number> {
  const wanted = Math.sqrt(cell.size[0] * cell.size[1]) / spacing;
  const finest = Math.min(wanted, MAX_RESOLUTION);
  return withLatticeWorkspace(1, (workspace) => {
    let resolution = Math.min(finest, NODES_PER_GRAIN * Math.sqrt(cell.solids.length));
    for (;;) {
      const error = errorAt(workspace, cell, resolution) * (resolution / wanted) ** order;
      if (error <= tolerance) return error;
      if (resolution === finest) return Number.isNaN(error) ? 1 : error;
      resolution = Math.min(finest, 2 * resolution);
    }
  });
}
