import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { PoreImage } from '../../../geometry/pore-image.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import { defaultBoundary } from '../../../offline/voxel/image/boundary.js';
import { Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import { gridCoefficients } from '../../../offline/voxel/summary.js';
import { checkOptions, type Boundary } from '../../../offline/voxel/options.js';
import type { FlowField, ImageCoefficients } from '../../../offline/voxel/coefficients.js';
import { imageError, EDGE_KINDS, type ErrorMeasures } from '../../../offline/voxel/image-error.js';
import { ERROR_WEIGHTS } from '../../../offline/voxel/image-error-weights.js';
import { PoreGrid } from '../grid.js';
import { maxNodes } from '../limits.js';
import { CellRun, flowField, totalFlow, type CellOptions } from './run.js';
import { dot } from '../../../linalg/vector.js';
import type { Lattice } from '../lattice.js';
import type { SteadyFlow } from '../solver.js';
import { opposite } from '../stencil.js';

const DEFAULT_TOLERANCE = 1e-3;

/** In a slit w voxels wide the sum over the nodes is out by ½ / w². The rest is margin, for narrow and bent throats. */
const THROAT_WEIGHT = 4;

type EdgeSums = Pick<ErrorMeasures, 'acrossEdges' | 'alongEdges'>;

/** The axis of one of the directions along the axes. */
const axisOf = (q: number): number => (q - 1) >> 1;

/** Counts up to three pore voxels in a row: one step from `node` along `first`, and then two along `second`. */
function countPores(lattice: Lattice, node: number, first: number, second: number): number {
  for (let count = 0; count < 3; count++) {
    node = lattice.neighbour(node, count === 0 ? first : second);
    if (node < 0) return count;
  }
  return 3;
}

/** Adds u² at the convex edges of the solid voxel that lies in direction `inwards` of `node`, towards higher axes. */
function addEdges(lattice: Lattice, { values }: SteadyFlow, node: number, inwards: number, sums: EdgeSums): void {
  for (let sideways = 2 * axisOf(inwards) + 3; sideways <= 2 * lattice.stencil.dimension; sideways++) {
    const diagonal = lattice.neighbour(node, sideways);
    const other = diagonal < 0 ? -1 : lattice.neighbour(diagonal, inwards);
    if (other < 0) continue;
    const backwards = opposite(sideways);
    const beyond = countPores(lattice, node, backwards, inwards) + countPores(lattice, other, inwards, backwards);
    const kind = Math.min(beyond, EDGE_KINDS - 1);
    for (let axis = 0; axis < 3; axis++) {
      const isAcross = axis === axisOf(inwards) || axis === axisOf(sideways);
      const squares = values[4 * node + 1 + axis] ** 2 + values[4 * other + 1 + axis] ** 2;
      (isAcross ? sums.acrossEdges : sums.alongEdges)[kind] += squares;
    }
  }
}

/**
 * Takes the measures of a flow between voxel walls, for a unit force and viscosity. Walls that recede by a voxel add
 * their squared shear to Σ u: in a slit w wide, 6/w of it. That gives the width of the throats, and so the truncation.
 */
export function measureFlow(
  lattice: Lattice,
  flow: SteadyFlow,
  axis: number,
): { measures: ErrorMeasures; throatWidth: number } {
  const { values } = flow;
  const { grid, voxels } = lattice;
  const { dimension, size, weights } = lattice.stencil;
  const edges = {
    acrossEdges: new Array<number>(EDGE_KINDS).fill(0),
    alongEdges: new Array<number>(EDGE_KINDS).fill(0),
  };
  const wallPlanes = new Float64Array(6 * Math.max(...grid.shape));
  let wallShear = 0;
  for (let node = 0; node < lattice.nodes; node++) {
    const squaredShear = 4 * (values[4 * node + 1] ** 2 + values[4 * node + 2] ** 2 + values[4 * node + 3] ** 2);
    for (let q = 1; q < size; q++) {
      if (lattice.neighbour(node, q) >= 0 || grid.cutAt(voxels[node], q)) continue;
      wallShear += 6 * weights[q] * squaredShear;
      if (q > 2 * dimension) continue;
      wallPlanes[6 * grid.coordinatesOf(voxels[node])[axisOf(q)] + q - 1] += squaredShear;
      addEdges(lattice, flow, node, q, edges);
    }
  }
  const total = totalFlow(flow, axis);
  const throatWidth = (6 * total) / wallShear;
  const truncation = (THROAT_WEIGHT * total) / throatWidth ** 2;
  return { measures: { truncation, ...edges, wallSensitivity: Math.sqrt(dot(wallPlanes, wallPlanes)) }, throatWidth };
}

/** The permeability of a 2D or 3D image by lattice Boltzmann with bounce-back, in voxel². */
export async function imagePermeability(
  image: PoreImage,
  options: CellOptions & { boundary?: Boundary } = {},
): Promise<ImageCoefficients> {
  const { dimension, shape, pore } = image;
  checkOptions(options, dimension);
  const { boundary = defaultBoundary(image), tolerance = DEFAULT_TOLERANCE } = options;
  if (boundary !== 'sealed' && !pore.includes(0)) {
    throw new InputError(
      `Every voxel is pore, so nothing resists the flow. Check which values ${option('pore')} names.`,
    );
  }
  const grid = new PoreGrid(shape, pore, new Array<boolean>(dimension).fill(boundary === 'periodic'));
  const clusters = new Clusters(grid, grid.periodic);

  return withLatticeWorkspace(options.threads, (workspace) => {
    const run = new CellRun(workspace, options, dimension);
    const nodes = clusters.count(spanning(...run.directions));
    if (nodes > maxNodes(dimension)) {
      throw new InputError(
        `${nodes} pore voxels carry flow, and a lattice holds ${maxNodes(dimension)}. ` +
          `Take a part of the sample with ${option('crop')}, or leave out ${option('method')}.`,
      );
    }
    const fields: FlowField[] = [];
    const widths: number[] = [];
    const permeability = run.permeability({ grid, clusters, boundary, label: '' }, tolerance, (solver, flow, axis) => {
      const { measures, throatWidth } = measureFlow(solver.lattice, flow, axis);
      widths.push(throatWidth);
      if (options.fields) fields.push(flowField(solver, flow, axis));
      return imageError(measures, ERROR_WEIGHTS.lbm);
    });
    for (const axis of run.directions.filter((direction) => !percolates(clusters, direction))) {
      run.warnings.add(`No pore path crosses the sample along ${run.nameOf(axis)}, so K is exactly 0 there.`);
    }
    const width = widths.length > 0 && run.converged ? Math.min(...widths) : null;
    return {
      ...gridCoefficients(run, clusters, { permeability }, fields),
      interface: null,
      boundary,
      throatWidth: width,
    };
  });
}
