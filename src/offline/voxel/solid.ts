import { InputError } from '../../base/errors.js';
import { Clusters } from '../../geometry/clusters.js';
import type { SolidCell } from '../../geometry/solid-field.js';
import { withVoxelWorkspace } from '../../kernels/voxel.js';
import { solveBoundaryLayer } from './boundary-layer.js';
import { flowField } from './fields.js';
import { type GridResult, limitOf, worstError } from './limit.js';
import { estimateMemory } from './memory.js';
import { type FlowObserver, percolates, solvePermeability } from './permeability.js';
import { inUnits } from './quantity.js';
import { gridCoefficients, spaceInterface } from './report.js';
import { Run, checkOptions } from './run.js';
import { type Division, divide, periodicGrid, porosityOf, solidBed } from './solid-grid.js';
import type { FlowField, GridCoefficients, GridOptions, SpaceInterface } from './types.js';

const DEFAULT_TOLERANCE = 1e-2;
/** Voxels along the side of a cube. Each grid costs some three times the last. */
const RESOLUTIONS = [16, 23, 32, 45, 64, 91, 128, 181, 256, 362];
/** The solver's share of the tolerance. Extrapolation multiplies its error by 3. */
const SOLVER_SHARE = 1 / 50;

interface SolidResult extends GridResult {
  clusters: Clusters;
  fields: FlowField[];
  /** How deep the boundary layer reaches, in cell units. */
  depth?: number;
}

function solveGrid(run: Run, cell: SolidCell, division: Division, tolerance: number, depth?: number): SolidResult {
  const { grid, walls } = periodicGrid(cell, division);
  const clusters = new Clusters(grid, [true, true, true]);
  const label = `, on ${grid.shape.join('×')} voxels`;
  const fields: FlowField[] = [];
  const observe: FlowObserver = (system, flow, direction) => {
    if (run.options.fields) fields.push(flowField(system, flow.x, direction, run.axes, division.edges));
  };
  const found = solvePermeability(run, { clusters, boundary: 'periodic', walls, label }, tolerance, observe);
  if (run.options.interface) {
    const bed = solidBed(cell, division, { isPermeable: percolates(clusters, 2), label });
    const dz = division.edges[2];
    const layer = solveBoundaryLayer(run, bed, tolerance, depth && Math.ceil(depth / dz));
    for (const [name, constant] of layer.constants) found.set(name, constant);
    depth = layer.depth * dz;
  }
  return { voxel: division.unit, found: inUnits(found, division.unit), clusters, fields, depth };
}

function solve(run: Run, cell: SolidCell, porosity: number): GridCoefficients<SpaceInterface> {
  const tolerance = run.options.tolerance ?? DEFAULT_TOLERANCE;
  const results: SolidResult[] = [];
  const isAccurate = (): boolean => results.length >= 3 && worstError(limitOf(results)) <= tolerance;
  for (const resolution of RESOLUTIONS) {
    const division = divide(cell.size, resolution);
    if (!estimateMemory(division.shape, porosity * resolution ** 3, run.options).fits) break;
    results.push(solveGrid(run, cell, division, SOLVER_SHARE * tolerance, results.at(-1)?.depth));
    if (isAccurate()) break;
  }
  const { clusters, fields } = results[results.length - 1];
  if (!isAccurate()) {
    run.fail(`The finest grid that fits, ${clusters.grid.shape.join('×')} voxels, does not reach the tolerance.`);
  }
  const found = limitOf(results);
  const coefficients = gridCoefficients(run, clusters, found, fields);
  return {
    ...coefficients,
    porosity,
    connectedPorosity: porosity * (coefficients.connectedPorosity / coefficients.porosity || 0),
    interface: run.options.interface ? spaceInterface(run, found) : null,
  };
}

/** The permeability of a 3D cell with exact shapes, and on request its interface coefficients, in cell units. */
export async function solveSolidCell(
  cell: SolidCell,
  options: GridOptions = {},
): Promise<GridCoefficients<SpaceInterface>> {
  checkOptions(options, 3);
  if (cell.bedTop === -Infinity) throw new InputError('solids: with none, nothing resists the flow. Add a shape.');
  const porosity = porosityOf(cell);
  return withVoxelWorkspace(options.threads, (workspace) =>
    solve(new Run(workspace, options, [0, 1, 2]), cell, porosity),
  );
}
