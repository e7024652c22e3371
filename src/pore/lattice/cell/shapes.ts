import { InputError, unreachable } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import { Clusters, percolates } from '../../../geometry/clusters.js';
import { gridCoefficients } from '../../../offline/voxel/summary.js';
import { checkOptions } from '../../../offline/voxel/options.js';
import type { FlowField, GridCoefficients } from '../../../offline/voxel/coefficients.js';
import type { PoreGrid } from '../grid.js';
import { maxNodes, memoryLoad, CHEAP_VOXELS, isOutOfReach } from '../limits.js';
import { cellGrid, strainOf, type ShapeCell } from './grid.js';
import { worstError } from '../../../offline/voxel/solid/limit.js';
import { CellRun, flowField, type CellOptions } from './run.js';
import { entryAt, mapEntries, type GridValues } from '../../../offline/voxel/grid-tensors.js';
import { plus, times, ZERO, type GridValue } from '../../../offline/voxel/grid-value.js';

/** The lattices in one estimate. Two would do, but walls fall differently on each, and two can agree by chance. */
const COMPARED_LATTICES = 4;
/** Fitted on cells with known answers. Between smooth walls, errors of second and third order can cancel for a while. */
const [SMOOTH_MARGIN, EDGED_MARGIN] = [3, 1.5];
/** K goes at most as a throat's width cubed over its length, so a strain changes it by up to this many times as much. */
const STRAIN_FACTOR = 4;

/** A 3D grid has only its links along the axes cut at first. The diagonals bring it to so many times as many. */
const CUTS_PER_AXIS_CUT = 4;

/** K on one lattice. `strain` is how far its voxels are from cubes. */
interface LatticeResult {
  spacing: number;
  strain: number;
  values: GridValues;
}

/**
 * K for a vanishing voxel. Between smooth walls that is Richardson's extrapolation, from a lattice about half as fine;
 * sharp edges lower the order to about 1, and scatter the values too much for it. The error given is that of the
 * finest lattice itself, by the worst of its comparisons with the others.
 */
export function extrapolated(results: LatticeResult[], hasEdges: boolean): GridValues {
  const [fine, ...coarser] = results.slice(-COMPARED_LATTICES).reverse();
  const weightOf = ({ spacing }: LatticeResult): number => 1 / ((spacing / fine.spacing) ** (hasEdges ? 1 : 2) - 1);
  const diagonal = (axis: number): number => fine.values.permeability?.[axis][axis]?.value ?? 0;
  return mapEntries(fine.values, (K, place) => {
    const corrections = coarser.map((other): GridValue =>
      times(plus(K, times(entryAt(other.values, place) ?? ZERO, -1)), weightOf(other)),
    );
    const scatter = Math.max(...corrections.map(({ value }) => Math.abs(value)));
    const strain = STRAIN_FACTOR * fine.strain * Math.sqrt(Math.abs(diagonal(place.row) * diagonal(place.column)));
    return {
      ...(hasEdges ? K : plus(K, corrections[1])),
      grid: (hasEdges ? EDGED_MARGIN : SMOOTH_MARGIN) * scatter + 2 * strain,
    };
  });
}

/** By dimension: the voxels along a cube's side for the first lattice, and for the survey. */
const SETTINGS = new Map([
  [2, { first: 23, survey: 1024 }],
  [3, { first: 11.3, survey: 128 }],
]);
/** The default tolerance: of smooth shapes in the plane, and of all others. */
const [SMOOTH_PLANE_TOLERANCE, TOLERANCE] = [1e-3, 1e-2];
/** The solver's fraction of the tolerance. Extrapolation nearly doubles its error. */
const SOLVER_FRACTION = 1 / 50;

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

  const finest = Math.min(
    4 * settings.survey,
    settings.survey * (maxNodes(dimension) / fine.countPores()) ** (1 / dimension),
  );
  const excess = (): number =>
    results.length < COMPARED_LATTICES ? Infinity : worstError(extrapolated(results, cell.hasEdges)) / tolerance;
  for (let resolution = settings.first; excess() > 1; resolution *= Math.SQRT2) {
    if (resolution > 4 * settings.survey) break;
    const isCostly = results.length >= COMPARED_LATTICES && resolution ** dimension > CHEAP_VOXELS;
    if (isCostly && isOutOfReach(excess(), (Math.SQRT2 * finest) / resolution)) break;
    const grid = cellGrid(cell, Math.round(resolution));
    if (memoryLoad(dimension, grid.countPores(), CUTS_PER_AXIS_CUT * grid.cuts.size) > 1) break;
    const clusters = new Clusters(grid, grid.periodic);
    if (grid.cuts.size === 0) continue;
    if (run.directions.some((axis) => percolates(clusters, axis) !== percolates(survey, axis))) continue;
    cell.finish?.(grid);
    const fields: FlowField[] = [];
    const label = `, on a ${grid.name}`;
    const permeability = run.permeability(
      { grid, clusters, boundary: 'periodic', label },
      SOLVER_FRACTION * tolerance,
      (solver, flow, axis) => {
        if (run.options.fields) fields.push(flowField(solver, flow, axis));
        return 0;
      },
    );
    results.push({ spacing: grid.spacing, values: { permeability }, strain: strainOf(grid.edges) });
    last = { grid, fields };
    if (!run.converged && results.length >= COMPARED_LATTICES) break;
  }
  if (results.length < COMPARED_LATTICES)
    throw new InputError(
      `The throats or the solids are too small for any lattice that fits in memory. Leave out ${option('method')}.`,
    );
  if (run.converged && excess() > 1) {
    run.fail(
      `A ${last.grid.name} does not reach the tolerance, nor can one that fits in memory. Raise ${option('tol')}.`,
    );
  }
  for (const axis of run.directions.filter((direction) => !percolates(survey, direction))) {
    const width = (2 * fine.spacing).toPrecision(1);
    run.warnings.add(`No pore path wider than ${width} crosses the cell along ${run.nameOf(axis)}, so K is 0 there.`);
  }
  const coefficients = gridCoefficients(run, survey, extrapolated(results, cell.hasEdges), last.fields);
  return { ...coefficients, ...cell.porosities(survey), interface: null, grid: last.grid };
}

/** The permeability of a cell of shapes by lattice Boltzmann with interpolated walls, in cell units². */
export async function shapePermeability(cell: ShapeCell, options: CellOptions = {}): Promise<ShapeCoefficients> {
  const dimension = cell.size.length;
  checkOptions(options, dimension);
  return withLatticeWorkspace(options.threads, (workspace) => solve(new CellRun(workspace, options, dimension), cell));
}
