// The sums over a flow from which its discretisation error is estimated.
import type { NodeVector, OwnVector, Table } from '../../../kernels/voxel.js';
import type { MultigridLevel } from '../../../linalg/multigrid/level.js';
import { EDGE_KINDS } from '../image-error.js';
import type { StaggeredGrid } from './staggered-grid.js';

/** Bytes that the kernel `measureStencils` needs before its byte a node. */
const STENCIL_SCRATCH = 144;

/** The sums of the kernels in `assembly/voxel/measures.ts`. A tight porous phase counts in them as a solid. */
interface WallMeasures {
  /** Σ (h ∂²u)² */
  curvature: number;
  /** What the energy gains as all walls recede by one voxel. */
  wallShear: number;
  /** Its part at entry 6 k + direction, from the walls in that direction of the voxels at place k along its axis. */
  wallPlanes: Float64Array;
  acrossEdges: number[];
  alongEdges: number[];
}

/** The sums of the kernels in `assembly/voxel/brinkman.ts`. */
export interface PorousMeasures {
  /** ∫ u² */
  speedSquared: number;
  /** Σ σ (Δu)² */
  darcyVariation: number;
  /**
   * What the energy gains as the surfaces between open phases move by a voxel: in all, by plane, at steps, and at sharp
   * ones.
   */
  jumps: number;
  jumpPlanes: Float64Array;
  steps: number;
  sharpSteps: number;
}

export interface FlowMeasures extends WallMeasures {
  porous?: PorousMeasures;
}

/** Runs a kernel that adds to a table of each slab, and returns the sum of those. */
function summed(level: MultigridLevel, length: number, run: (tables: Table<Float64Array>) => void): number[] {
  const tables = level.clear(level.scratch(Float64Array, () => length));
  run(tables);
  return Array.from({ length }, (_, entry) => tables.reduce((sum, { view }) => sum + view[entry], 0));
}

/** Runs a kernel that adds to four lanes of each plane of walls. Sums the slabs, and the lanes that `counts`. */
function byPlane(
  { level, shape }: StaggeredGrid,
  counts: (lane: number, axis: number) => boolean,
  run: (planes: Table<Float32Array>) => void,
): Float64Array {
  const sums = new Float64Array(6 * (Math.max(...shape) + 1));
  const tables = level.clear(level.scratch(Float32Array, () => 4 * sums.length));
  run(tables);
  for (let lane = 0; lane < 3; lane++) {
    for (let axis = 0; axis < 3; axis++) {
      if (!counts(lane, axis)) continue;
      for (const { view } of tables) for (let at = axis; at < sums.length; at += 3) sums[at] += view[4 * at + lane];
    }
  }
  return sums;
}

function measureWalls(grid: StaggeredGrid, x: NodeVector, nearness: OwnVector | 0): WallMeasures {
  const { level } = grid;
  const scratch = level.scratch(Uint8Array, ({ nodes }) => STENCIL_SCRATCH + nodes);
  let [curvature, wallShear] = [0, 0];
  const wallPlanes = byPlane(
    grid,
    (lane, axis) => lane !== axis,
    (planes) => {
      [curvature, wallShear] = summed(level, 2, (sums) =>
        level.run('measureStencils', x, nearness, scratch, planes, sums),
      );
    },
  );
  const edges = summed(
    level,
    2 * EDGE_KINDS,
    (sums) => grid.hasTrueWalls || level.run('measureEdges', x, scratch, sums),
  );
  return {
    curvature,
    wallShear,
    wallPlanes,
    acrossEdges: edges.slice(0, EDGE_KINDS),
    alongEdges: edges.slice(EDGE_KINDS),
  };
}

function measure(grid: StaggeredGrid, x: NodeVector): FlowMeasures {
  const { level } = grid;
  const resistivity = grid.resistivity();
  const nearness = grid.nearness() ?? 0;
  if (!resistivity) return measureWalls(grid, x, nearness);

  const [speedSquared, darcyVariation] = summed(level, 2, (sums) => level.run('measureSeepage', x, resistivity, sums));
  const marks = level.clear(level.scratch(Uint16Array, ({ nodes }) => nodes));
  level.run('markTightAsSolid', resistivity, marks);
  return grid.withMarks(marks, () => {
    let [jumps, steps, sharpSteps] = [0, 0, 0];
    const jumpPlanes = byPlane(
      grid,
      () => true,
      (planes) => {
        [jumps, steps, sharpSteps] = summed(level, 3, (sums) =>
          level.run('measureJumps', x, resistivity, planes, sums),
        );
      },
    );
    return {
      ...measureWalls(grid, x, nearness),
      porous: { speedSquared, darcyVariation, jumps, jumpPlanes, steps, sharpSteps },
    };
  });
}

const taken = new WeakMap<NodeVector, FlowMeasures>();

/** The measures of a finished solution, which are taken once. */
export function measuresOf(grid: StaggeredGrid, x: NodeVector): FlowMeasures {
  const measures = taken.get(x) ?? grid.workspace.scope(() => measure(grid, x));
  taken.set(x, measures);
  return measures;
}
