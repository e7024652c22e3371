// The grids of the multiscale scheme.
import { unreachable } from '../../../base/errors.js';
import { fineCounts, type Layout } from '../../../offline/multiscale/layout.js';
import { caseError } from '../../case-error.js';
import { diagonalRises } from '../../meshes/grid-mesh.js';
import { dataPerStep } from '../../physics/mesh-warnings.js';
import type { Problem } from '../../problem.js';
import type { SchemeSettings, Multiscale } from '../scheme.js';

const SUBDIVISIONS = 16;
const OVERSAMPLING = 0.5;
/** Each fine square takes about 50 bytes. */
const MAX_FINE_SQUARES = 4096 ** 2;
/** By default, a grid of K is resolved twice over as long as that takes no more fine squares than this. */
const DEFAULT_FINE_SQUARES = 2048 ** 2;

export function layoutOf(problem: Problem, { resolution, subdivisions = 1, oversampling = 0 }: SchemeSettings): Layout {
  const grid = problem.gridAt(resolution) ?? unreachable('a basis is asked for on a mesh');
  const [x, y] = grid.axes;
  const [columns, rows] = grid.widthsIn(0).map(({ length }) => length);
  const diagonals = Array.from({ length: columns * rows }, (_, block) => {
    const [column, row] = [block % columns, Math.floor(block / columns)];
    if (grid.regionOf(column, row) !== 'bed') return 0;
    return diagonalRises(grid, column, row) ? 1 : -1;
  });
  const lines = [x.lines, y.lines.slice(0, rows + 1)];
  const covered = x.widths.map((_, column) => rows < y.widths.length && grid.regionOf(column, rows) === 'fluid');
  const margin = Math.ceil(oversampling * subdivisions - 1e-9);
  return { lines, periodic: [x.periodic, y.periodic], diagonals, covered, subdivisions, margin };
}

export const isSameLayout = (a: Layout, b: Layout): boolean => JSON.stringify(a) === JSON.stringify(b);

function defaultSubdivisions(problem: Problem, resolution: number): number {
  if (problem.bed.permeability.constant) return 1;
  const least = Math.max(1, Math.ceil(dataPerStep(problem, resolution)));
  const [columns, rows] =
    problem
      .gridAt(resolution)
      ?.widthsIn(0)
      .map(({ length }) => length) ?? [];
  const twice = least * Math.max(2, Math.ceil(SUBDIVISIONS / least));
  return least === 1 || columns * rows * twice ** 2 <= DEFAULT_FINE_SQUARES ? twice : least;
}

/** The multiscale keys of a method, checked and with their defaults. */
export function multiscaleFor(problem: Problem, resolution: number, given: Multiscale): Multiscale {
  const { flowCase } = problem;
  const { subdivisions = defaultSubdivisions(problem, resolution), oversampling = OVERSAMPLING, bases } = given;
  const [columns, rows] = fineCounts(layoutOf(problem, { resolution, degree: 0, subdivisions }));
  if (columns * rows <= MAX_FINE_SQUARES) return { subdivisions, oversampling, bases };
  throw caseError(
    flowCase,
    'method.subdivisions',
    `a fine grid of ${columns} × ${rows} does not fit in memory. Lower it`,
  );
}
