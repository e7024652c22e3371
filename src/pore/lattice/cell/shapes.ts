import { InputError, unreachable } from '../../../base/errors.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import { Clusters, percolates, PORE } from '../../../geometry/clusters.js';
import { gridCoefficients } from '../../../offline/voxel/summary.js';
import { checkOptions } from '../../../offline/voxel/options.js';
import type { FlowField, GridCoefficients } from '../../../offline/voxel/coefficients.js';
import { PoreGrid } from '../grid.js';
import { maxNodes } from '../memory.js';
import { COMPARED_LATTICES, type LatticeResult, limitOf, worstError } from './limit.js';
import { type CellOptions, CellRun, flowField } from './run.js';

/** A periodic cell of exact shapes, in two or three dimensions. */
export interface ShapeCell {
  size: readonly number[];
  hasEdges: boolean;
  /** `clusters` are those of a fine grid. */
  porosities(clusters: Clusters): { porosity: number; connectedPorosity: number };
  /** Takes the solid out of a grid over the cell, and cuts at least the links along the axes. */
  place(grid: PoreGrid): void;
  /** Cuts the other links. */
  finish?(grid: PoreGrid): void;
}

/** By dimension: the voxels along a cube's side for the first lattice, and for the survey. */
const SETTINGS = new Map([
  [2, { first: 23, survey: 1024 }],
  [3, { first: 11.3, survey: 128 }],
]);
/** The default tolerance: of smooth shapes in the plane, and of all others. */
const [SMOOTH_PLANE_TOLERANCE, TOLERANCE] = [1e-3, 1e-2];
/** The solver's share of the tolerance. Extrapolation nearly doubles its error. */
const SOLVER_SHARE = 1 / 50;

/** How far a grid's voxels are from cubes. */
function strainOf(edges: readonly number[]): number {
  return Math.max(...edges) / Math.min(...edges) - 1;
}

/** About `resolution` voxels along the side of a cube as large as the cell; a few more if they are nearer to cubes. */
export function cellGrid(cell: ShapeCell, resolution: number): PoreGrid {
  const { size } = cell;
  const shortest = Math.min(...size);
  const least = Math.ceil((resolution * shortest) / size.reduce((a, b) => a * b) ** (1 / size.length) - 1e-9);
  const edgesFor = (count: number): number[] => size.map((side) => side / Math.round((side * count) / shortest));
  let edges = edgesFor(least);
  for (let count = least + 1; count <= 1.2 * least; count++) {
    if (strainOf(edgesFor(count)) < strainOf(edges) - 1e-9) edges = edgesFor(count);
  }
  const shape = [0, 1, 2].map((axis) => (axis < size.length ? Math.round(size[axis] / edges[axis]) : 1)) as Triple;
  const marks = new Uint8Array(shape[0] * shape[1] * shape[2]).fill(PORE);
  const grid = new PoreGrid(
    shape,
    marks,
    size.map(() => true),
    [...edges, edges[0]].slice(0, 3),
  );
  cell.place(grid);
  return grid;
}

export type ShapeCoefficients = GridCoefficients<never> & { grid: PoreGrid };

function solve(run: CellRun, cell: ShapeCell): ShapeCoefficients {
  const dimension = cell.size.length;
  const settings = SETTINGS.get(dimension) ?? unreachable('a cell of another dimension');
  const { tolerance = dimension === 2 && !cell.hasEdges ? SMOOTH_PLANE_TOLERANCE : TOLERANCE } = run.options;
  // A coarse lattice can miss a throat altogether. A fine one, which is never solved, tells which ways are open.
  const fine = cellGrid(cell, settings.survey);
  const survey = new Clusters(fine, fine.periodic);
  const results: LatticeResult[] = [];
  let last = { grid: fine, fields: [] as FlowField[] };

  const isAccurate = (): boolean =>
    results.length >= COMPARED_LATTICES && worstError(limitOf(results, cell.hasEdges)) <= tolerance;
  for (let resolution = settings.first; !isAccurate(); resolution *= Math.SQRT2) {
    if (resolution > 4 * settings.survey) break;
    const grid = cellGrid(cell, Math.round(resolution));
    if (grid.countPores() > maxNodes(dimension)) break;
    const clusters = new Clusters(grid, grid.periodic);
    if (grid.cuts.size === 0) continue;
    if (run.directions.some((axis) => percolates(clusters, axis) !== percolates(survey, axis))) continue;
    cell.finish?.(grid);
    const fields: FlowField[] = [];
    const label = `, on a ${grid.name}`;
    const found = run.permeability(
      { grid, clusters, boundary: 'periodic', label },
      SOLVER_SHARE * tolerance,
      (solver, flow, axis) => {
        if (run.options.fields) fields.push(flowField(solver, flow, axis));
        return 0;
      },
    );
    results.push({ spacing: grid.spacing, found, strain: strainOf(grid.edges) });
    last = { grid, fields };
    if (!run.converged && results.length >= COMPARED_LATTICES) break;
  }
  if (results.length < COMPARED_LATTICES)
    throw new InputError(
      'The throats or the solids are too small for any lattice that fits in memory. Leave out --method.',
    );
  if (run.converged && !isAccurate()) {
    run.fail(`A ${last.grid.name} does not reach the tolerance, and no finer one fits in memory.`);
  }
  for (const axis of run.directions.filter((direction) => !percolates(survey, direction))) {
    const width = (2 * fine.spacing).toPrecision(1);
    run.warnings.add(`No pore path wider than ${width} crosses the cell along ${run.nameOf(axis)}, so K is 0 there.`);
  }
  const coefficients = gridCoefficients(run, survey, limitOf(results, cell.hasEdges), last.fields);
  return { ...coefficients, ...cell.porosities(survey), interface: null, grid: last.grid };
}

/** The permeability of a cell of shapes by lattice Boltzmann with interpolated walls, in cell units². */
export async function shapePermeability(cell: ShapeCell, options: CellOptions = {}): Promise<ShapeCoefficients> {
  const dimension = cell.size.length;
  checkOptions(options, dimension);
  return withLatticeWorkspace(options.threads, (workspace) => solve(new CellRun(workspace, options, dimension), cell));
}
