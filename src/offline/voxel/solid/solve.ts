import { InputError } from '../../../base/errors.js';
import type { SolidCell } from '../../../geometry/solid-field.js';
import { VoxelWorkspace } from '../../../kernels/voxel.js';
import { solveBoundaryLayer } from '../layer/depth.js';
import { type Division, divisionsOf } from './division.js';
import { flowField } from '../flow/fields.js';
import { FITTED_GRIDS, type GridResult, limitOf, worstError } from './limit.js';
import { TooLargeError, checkMemory } from '../memory.js';
import { solvePermeability, type FlowObserver } from '../flow/permeability.js';
import { Clusters, percolates, PORE, SHUT, type VoxelGrid } from '../../../geometry/clusters.js';
import { inUnits } from '../grid-value.js';
import { blockedAxes, gridCoefficients } from '../summary.js';
import { spaceInterface } from '../layer/constants.js';
import { Run } from '../flow/run.js';
import { checkOptions, type GridOptions } from '../options.js';
import { periodicGrid, solidBed } from './grid.js';
import { porositiesOf } from './porosity.js';
import type { FlowField, GridCoefficients, SpaceInterface } from '../coefficients.js';

const DEFAULT_TOLERANCE = 1e-2;
/** A grid misses no grain that is this many voxels across. */
const SEEN_WIDTH = 1.5;
/** The shares of the tolerance for the solver, and for the depth of the bed. Extrapolation about doubles them. */
const [SOLVER_SHARE, LAYER_SHARE] = [1 / 50, 1 / 10];
const PERIODIC = [true, true, true];

interface SolidResult extends GridResult {
  clusters: Clusters;
  fields: FlowField[];
  /** How deep the boundary layer reaches, in cell units. */
  depth?: number;
}

/** Whether each component of the velocity meets a wall somewhere. If not, the flow has no bound. */
function hasWalls({ marks }: VoxelGrid): boolean {
  return [0, 1, 2].every((axis) => marks.some((mark) => (mark & (PORE | (SHUT << axis))) !== PORE));
}

/** Nothing, if the solids fall between the lines of this grid. */
function solveGrid(run: Run, cell: SolidCell, division: Division, depth?: number): SolidResult | undefined {
  const tolerance = run.options.tolerance ?? DEFAULT_TOLERANCE;
  const { grid, walls } = periodicGrid(cell, division);
  if (!hasWalls(grid)) return undefined;
  const clusters = new Clusters(grid, PERIODIC);
  checkMemory(grid.shape, clusters.count(), run.options);
  const label = `, on ${grid.shape.join('×')} voxels`;

  const dz = division.edges[2];
  const firstDepth = depth && Math.round(depth / dz);
  const layer = run.options.interface
    ? solveBoundaryLayer(run, solidBed(cell, division, clusters, label), LAYER_SHARE * tolerance, firstDepth)
    : undefined;

  const fields: FlowField[] = [];
  const observe: FlowObserver = (system, flow, direction) => {
    if (run.options.fields) fields.push(flowField(system, flow.x, direction, run.axes, cell.size, division.unit));
  };
  const sample = { clusters, boundary: 'periodic', walls, label } as const;
  const permeability = solvePermeability(run, sample, SOLVER_SHARE * tolerance, observe);
  const found = inUnits(new Map([...permeability, ...(layer?.constants ?? [])]), division.unit);
  return { voxel: division.unit, found, clusters, fields, depth: layer && layer.depth * dz };
}

/** Solves on ever finer grids until `shortfall` finds nothing wrong with the results, or no finer one fits. */
function refine(
  run: Run,
  cell: SolidCell,
  divisions: Division[],
  shortfall: (results: SolidResult[]) => string | undefined,
): SolidResult[] {
  const results: SolidResult[] = [];
  for (const division of divisions) {
    try {
      const result = solveGrid(run, cell, division, results.at(-1)?.depth);
      if (result) results.push(result);
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      break;
    }
    if (results.length >= FITTED_GRIDS && !shortfall(results)) return results;
  }
  if (results.length < FITTED_GRIDS) {
    throw new InputError('solids: they are too small for any grid that fits in memory. Give a smaller "size".');
  }
  const { shape } = results[results.length - 1].clusters.grid;
  run.fail(`The finest grid that fits, ${shape.join('×')} voxels, ${shortfall(results)}.`);
  return results;
}

function solve(run: Run, cell: SolidCell): GridCoefficients<SpaceInterface> {
  const tolerance = run.options.tolerance ?? DEFAULT_TOLERANCE;
  // The bed is not uniform upwards, even if the cell is.
  const uniform = cell.uniformAxes.find((axis) => axis !== 2 || !run.options.interface);
  const divisions = divisionsOf(cell.size, uniform);
  // A direction that coarse grids find blocked may have a narrow passage: look for it on a fine one, without solving.
  const probe = divisions[divisions.length - 1];
  let probed: Clusters | undefined;
  const hasPassage = (axis: number): boolean =>
    percolates((probed ??= new Clusters(periodicGrid(cell, probe).grid, PERIODIC)), axis);

  const results = refine(run, cell, divisions, (results) => {
    const [previous, finest] = results.slice(-2);
    if (cell.narrowest < SEEN_WIDTH * previous.voxel) return 'is too coarse for the thinnest of the solids';
    const error = worstError(limitOf(results, cell.hasEdges), probe.unit);
    if (error > tolerance) return `leaves an error of ${error.toExponential(1)}, which is above the tolerance`;
    if (blockedAxes(run, finest.clusters).some(hasPassage)) return 'shuts a narrow passage, so a K of 0 is too low';
    return undefined;
  });

  const { clusters, fields } = results[results.length - 1];
  const found = limitOf(results, cell.hasEdges);
  const seen = (SEEN_WIDTH * (probed ? probe.unit : results[results.length - 1].voxel)).toPrecision(1);
  for (const axis of blockedAxes(run, clusters)) {
    if (probed && hasPassage(axis)) continue;
    run.warnings.add(
      `No pore path wider than ${seen} crosses the cell along ${run.nameOf(axis)}: its permeability is 0.`,
    );
  }
  return {
    ...gridCoefficients(run, clusters, found, fields),
    ...porositiesOf(cell, clusters),
    interface: run.options.interface ? spaceInterface(run, found) : null,
  };
}

/** The permeability of a 3D cell with exact shapes, and on request its interface coefficients, in cell units. */
export async function solveSolidCell(
  cell: SolidCell,
  options: GridOptions = {},
): Promise<GridCoefficients<SpaceInterface>> {
  checkOptions(options, 3);
  return new VoxelWorkspace(options.threads).use((workspace) => solve(new Run(workspace, options, [0, 1, 2]), cell));
}
