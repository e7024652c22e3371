import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { Clusters, type VoxelGrid, spanning } from '../../../geometry/clusters.js';
import type { PoreImage } from '../../../geometry/pore-image.js';
import { VoxelWorkspace } from '../../../kernels/voxel.js';
import { solveBoundaryLayer } from '../layer/depth.js';
import { defaultBoundary } from './boundary.js';
import { flowField } from '../flow/fields.js';
import { gridOf, imageBed, splitVoxels } from './grid.js';
import { checkMemory } from '../memory.js';
import { type FlowObserver, solvePermeability } from '../flow/permeability.js';
import { type GridValues, diagonalOf, inUnits } from '../grid-tensors.js';
import { allowForSmoothWalls, extrapolateVoxels, staircaseFraction } from './refine.js';
import { blockedAxes, gridCoefficients } from '../summary.js';
import { planeInterface, spaceInterface } from '../layer/constants.js';
import { Run } from '../flow/run.js';
import { checkOptions, type Boundary, type ImageOptions } from '../options.js';
import type { FlowField, ImageCoefficients } from '../coefficients.js';
import { throatWidth } from '../flow/voxel-error.js';

const DEFAULT_TOLERANCE = 1e-3;
/** In voxels. Below it, the discretisation error is some ten per cent or more. */
const NARROW_THROAT = 5;
const VOXELS_PER_THREAD = 200_000;

function clustersOf(grid: VoxelGrid, boundary: Boundary): Clusters {
  return new Clusters(grid, new Array<boolean>(3).fill(boundary === 'periodic'));
}

/** K, and the interface constants if they are wanted, on one grid. */
function solveGrid(
  run: Run,
  clusters: Clusters,
  boundary: Boundary,
  refinement: number,
  tolerance: number,
  observe?: FlowObserver,
): GridValues {
  const label = refinement > 1 ? `, refined ${refinement} times` : '';
  const isMirrored = boundary !== 'periodic';
  const layer = run.options.interface
    ? solveBoundaryLayer(run, imageBed(clusters, isMirrored, label), tolerance)
    : undefined;
  const permeability = solvePermeability(run, { clusters, boundary, label }, tolerance, observe);
  return inUnits({ permeability, ...layer?.constants }, 1 / refinement);
}

function checkImage(image: PoreImage, boundary: Boundary, options: ImageOptions): void {
  if (image.pore.includes(0) || (boundary === 'sealed' && !options.interface)) return;
  throw new InputError(`Every voxel is pore, so nothing resists the flow. Check which values ${option('pore')} names.`);
}

/** The largest relative discretisation error on the diagonal of K, in per cent. */
function worstPercentage({ permeability }: GridValues): string {
  const fraction = Math.max(...diagonalOf(permeability).map(({ value, grid }) => grid / value || 0));
  return `${Number((100 * fraction).toPrecision(2))}%`;
}

function solveRefined(
  run: Run,
  grid: VoxelGrid,
  boundary: Boundary,
  coarse: GridValues,
  refine: number,
  tolerance: number,
): GridValues {
  const fine = solveGrid(run, clustersOf(splitVoxels(grid, refine, run.axes), boundary), boundary, refine, tolerance);
  const limits = extrapolateVoxels(coarse, fine, refine);
  const staircase = staircaseFraction(grid);
  if (staircase > 0 && diagonalOf(limits.permeability).some(({ value }) => value !== 0)) {
    run.warnings.add(
      `With ${option('refine')}, K is that of the voxels as they stand, to within ${worstPercentage(limits)}. Their steps ` +
        'resist flow more than the smooth walls that they may stand for, so the error given is wider. For smooth ' +
        `walls, the value without ${option('refine')} is usually nearer.`,
    );
  }
  return allowForSmoothWalls(limits, coarse, staircase);
}

function solve(run: Run, image: PoreImage, boundary: Boundary, options: ImageOptions): ImageCoefficients {
  const { refine = 1 } = options;
  const grid = gridOf(image);
  const clusters = clustersOf(grid, boundary);
  checkMemory(image.shape, clusters.count(spanning(...run.directions)), options);
  for (const axis of blockedAxes(run, clusters)) {
    run.warnings.add(`No pore path crosses the sample along ${run.nameOf(axis)}: its permeability is exactly 0.`);
  }
  // Extrapolation multiplies the solver's error by up to 3.
  const tolerance = (options.tolerance ?? DEFAULT_TOLERANCE) / (refine > 1 ? 3 : 1);

  const fields: FlowField[] = [];
  const widths: number[] = [];
  let values = solveGrid(run, clusters, boundary, 1, tolerance, (system, flow, direction) => {
    widths.push(throatWidth(system, flow));
    if (options.fields) fields.push(flowField(system, flow.x, direction, run.axes));
  });

  const width = widths.length > 0 && run.converged ? Math.min(...widths) : null;
  if (width !== null && width < NARROW_THROAT) {
    run.warnings.add(
      `The throats that resist the flow are only about ${width.toFixed(1)} voxels wide, which may put K out by ` +
        `${worstPercentage(values)}: a finer image is the cure.`,
    );
  }
  const hasFlow = widths.length > 0 || options.interface;
  if (refine > 1 && hasFlow) values = solveRefined(run, grid, boundary, values, refine, tolerance);
  if (options.interface && boundary !== 'periodic') {
    run.warnings.add(
      'The sample is not taken as periodic, so the interface coefficients are those of its mirror images laid side ' +
        'by side. That gives N and M along each axis, but not Ns or the entries that couple two axes.',
    );
  }

  const constants = options.interface ? spaceInterface(run, values) : null;
  return {
    ...gridCoefficients(run, clusters, values, fields),
    interface: constants && image.dimension === 2 ? planeInterface(constants) : constants,
    boundary,
    throatWidth: width,
  };
}

/** The permeability of a 2D or 3D image, and on request its interface coefficients, in voxel units. */
export async function solveImage(image: PoreImage, options: ImageOptions = {}): Promise<ImageCoefficients> {
  checkOptions(options, image.dimension);
  const axes = image.dimension === 2 ? [0, 2] : [0, 1, 2];
  return new VoxelWorkspace(options.threads).use((workspace) => {
    // The workers start up while this thread looks for the clusters.
    workspace.team.grow(image.pore.length / VOXELS_PER_THREAD);
    const boundary = options.boundary ?? defaultBoundary(image);
    checkImage(image, boundary, options);
    return solve(new Run(workspace, options, axes), image, boundary, options);
  });
}
