import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { SolidCell } from '../../../geometry/solid-field.js';
import { VoxelWorkspace } from '../../../kernels/voxel.js';
import { type LayerDepth, solveBoundaryLayer } from '../layer/depth.js';
import { type Division, divisionsOf } from './division.js';
import { flowField, layeredFlow } from '../flow/fields.js';
import { FITTED_GRIDS, SEEN_WIDTH, type GridResult, bestCase, limitOf, worstError } from './limit.js';
import { TooLargeError, checkChosenGrid } from '../memory.js';
import { solvePermeability, type FlowObserver } from '../flow/permeability.js';
import { Clusters, percolates, PORE, SHUT, type VoxelGrid } from '../../../geometry/clusters.js';
import { inUnits } from '../grid-tensors.js';
import { blockedAxes, gridCoefficients } from '../summary.js';
import { spaceInterface } from '../layer/constants.js';
import type { Walls } from '../flow/staggered-grid.js';
import { Run } from '../flow/run.js';
import { checkOptions, type GridOptions } from '../options.js';
import { periodicGrid, solidBed } from './grid.js';
import { porositiesOf } from './porosity.js';
import type { FlowField, GridCoefficients, SpaceInterface } from '../coefficients.js';

const DEFAULT_TOLERANCE = 1e-2;
/** The fractions of the tolerance for the solver, and for the depth of the bed. Extrapolation about doubles them. */
const [SOLVER_FRACTION, LAYER_FRACTION] = [1 / 50, 1 / 10];
/** The pore voxels of a grid that takes seconds. A finer one is tried only if the tolerance can still be met. */
const QUICK_VOXELS = 200_000;
const PERIODIC = [true, true, true];

interface SolidResult extends GridResult {
  clusters: Clusters;
  fields: FlowField[];
  division: Division;
  layer?: LayerDepth;
}

/** Whether each component of the velocity meets a wall somewhere. If not, the flow has no bound. */
function hasWalls({ marks }: VoxelGrid, { resistivity }: Walls): boolean {
  const isResisted = (voxel: number, axis: number): boolean =>
    (marks[voxel] & (PORE | (SHUT << axis))) !== PORE || (resistivity?.[3 * voxel + axis] ?? 0) > 0;
  return [0, 1, 2].every((axis) => marks.some((_, voxel) => isResisted(voxel, axis)));
}

function carriedOver({ depth, changes }: LayerDepth, from: Division, to: Division): LayerDepth {
  return {
    depth: Math.round((depth * from.edges[2]) / to.edges[2]),
    changes: changes && inUnits(changes, from.unit / to.unit),
  };
}

/** Solves the cell problems on one grid. Returns undefined if the solids fall between its lines. */
function solveGrid(
  run: Run,
  cell: SolidCell,
  division: Division,
  place: string,
  coarser?: SolidResult,
): SolidResult | undefined {
  const tolerance = run.options.tolerance ?? DEFAULT_TOLERANCE;
  const { grid, walls } = periodicGrid(cell, division);
  if (!hasWalls(grid, walls)) return undefined;
  const clusters = new Clusters(grid, PERIODIC);
  checkChosenGrid(grid.shape, clusters.count(), run.options);
  const label = `, on ${grid.shape.join('×')} voxels (${place})`;

  const known = coarser?.layer && carriedOver(coarser.layer, coarser.division, division);
  const layer = run.options.interface
    ? solveBoundaryLayer(run, solidBed(cell, division, clusters, label), LAYER_FRACTION * tolerance, known)
    : undefined;

  const fields: FlowField[] = [];
  const observe: FlowObserver = (system, flow, direction) => {
    if (run.options.fields)
      fields.push(flowField(layeredFlow(system, flow.x, direction, run.axes, cell.size, division.unit)));
  };
  const sample = { clusters, boundary: 'periodic', walls, label } as const;
  const permeability = solvePermeability(run, sample, SOLVER_FRACTION * tolerance, observe);
  const values = inUnits({ permeability, ...layer?.constants }, division.unit);
  return { voxel: division.unit, values, clusters, fields, division, layer };
}

interface Shortfall {
  /** What is wrong with the last grid. */
  problem: string;
  /** Why no finer grid would do either, if that is plain. */
  obstacle?: string;
}

/** Solves on ever finer grids until `findShortfall` finds nothing wrong with the results, or no finer one is worth trying. */
function refine(
  run: Run,
  cell: SolidCell,
  divisions: Division[],
  findShortfall: (results: SolidResult[]) => Shortfall | undefined,
): SolidResult[] {
  const results: SolidResult[] = [];
  const lastGrid = (): string => `${results[results.length - 1].division.shape.join('×')} voxels`;
  let shortfall: Shortfall | undefined;
  for (const [k, division] of divisions.entries()) {
    if (shortfall?.obstacle && results[results.length - 1].clusters.count() > QUICK_VOXELS) {
      run.fail(`A grid of ${lastGrid()} ${shortfall.problem}. No finer one was tried, since ${shortfall.obstacle}.`);
      return results;
    }
    try {
      const result = solveGrid(run, cell, division, `grid ${k + 1} of at most ${divisions.length}`, results.at(-1));
      if (result) results.push(result);
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      break;
    }
    if (results.length < FITTED_GRIDS) continue;
    shortfall = findShortfall(results);
    if (!shortfall) return results;
  }
  if (!shortfall) {
    throw new InputError('solids: they are too small for any grid that fits in memory. Give a smaller "size".');
  }
  run.fail(`The finest grid that fits, ${lastGrid()}, ${shortfall.problem}.`);
  return results;
}

/** What keeps the limit of these results from the tolerance, given the grids that there are. */
function shortfallOf(run: Run, cell: SolidCell, divisions: Division[], results: GridResult[]): Shortfall | undefined {
  const tolerance = run.options.tolerance ?? DEFAULT_TOLERANCE;
  const [previous, latest] = results.slice(-2);
  const [nextToFinest, finest] = divisions.slice(-2);
  const sees = (voxel: number): boolean => cell.narrowest >= SEEN_WIDTH * voxel;
  const error = worstError(limitOf(results, cell), finest.unit);
  if (sees(previous.voxel) && error <= tolerance) return undefined;

  const problem = sees(previous.voxel)
    ? `leaves an error of ${error.toExponential(1)}, which is above the tolerance`
    : 'is too coarse for the thinnest of the solids, so the errors given may be far too low';
  if (!sees(nextToFinest.unit)) return { problem, obstacle: 'the finest that fits is too coarse as well' };
  const least = worstError(bestCase(latest, finest.unit, cell), finest.unit);
  if (least > tolerance) {
    return {
      problem,
      obstacle: `the finest that fits would leave ${least.toExponential(1)} or more: raise ${option('tol')}`,
    };
  }
  return { problem, obstacle: run.converged ? undefined : 'the solver fell short already' };
}

function solve(run: Run, cell: SolidCell): GridCoefficients<SpaceInterface> {
  // The bed is not uniform upwards, even if the cell is. One axis is always left, for the lines that find the solid.
  const uniform = cell.uniformAxes.filter((axis) => axis !== 2 || !run.options.interface).slice(0, 2);
  const divisions = divisionsOf(cell.size, uniform);
  // A direction that coarse grids find blocked may have a narrow passage: look for it on a fine one, without solving.
  const probe = divisions[divisions.length - 1];
  let probed: Clusters | undefined;
  const hasPassage = (axis: number): boolean =>
    percolates((probed ??= new Clusters(periodicGrid(cell, probe).grid, PERIODIC)), axis);

  const results = refine(run, cell, divisions, (results) => {
    const shortfall = shortfallOf(run, cell, divisions, results);
    if (shortfall || !blockedAxes(run, results[results.length - 1].clusters).some(hasPassage)) return shortfall;
    return { problem: 'shuts a narrow passage, so a K of 0 is too low' };
  });

  const { clusters, fields } = results[results.length - 1];
  const values = limitOf(results, cell);
  const seen = (SEEN_WIDTH * (probed ? probe.unit : results[results.length - 1].voxel)).toPrecision(1);
  for (const axis of blockedAxes(run, clusters)) {
    if (probed && hasPassage(axis)) continue;
    run.warnings.add(
      `No pore path wider than ${seen} crosses the cell along ${run.nameOf(axis)}: its permeability is 0.`,
    );
  }
  return {
    ...gridCoefficients(run, clusters, values, fields),
    ...porositiesOf(cell, clusters),
    interface: run.options.interface ? spaceInterface(run, values) : null,
  };
}

/** The permeability of a 3D cell with exact shapes, and on request its interface coefficients, in cell units. */
export async function solveSolidCell(
  cell: SolidCell,
  options: GridOptions = {},
): Promise<GridCoefficients<SpaceInterface>> {
  checkOptions(options, 3);
  if (cell.phases && options.interface) {
    throw new InputError(
      `${option('interface')} takes a bed of solid grains, and a shape has a "permeability". Leave out one of them.`,
    );
  }
  return new VoxelWorkspace(options.threads).use((workspace) => solve(new Run(workspace, options, [0, 1, 2]), cell));
}
