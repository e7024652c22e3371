import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { PoreImage } from '../../../geometry/pore-image.js';
import { withLatticeWorkspace } from '../../../kernels/lattice.js';
import { defaultBoundary } from '../../../offline/voxel/image/boundary.js';
import { Clusters, percolates, spanning } from '../../../geometry/clusters.js';
import { gridCoefficients } from '../../../offline/voxel/summary.js';
import { checkOptions, type Boundary } from '../../../offline/voxel/options.js';
import type { FlowField, ImageCoefficients } from '../../../offline/voxel/coefficients.js';
import { imageError } from '../../../offline/voxel/image-error.js';
import { ERROR_WEIGHTS } from '../../../offline/voxel/image-error-weights.js';
import { PoreGrid } from '../grid.js';
import { maxNodes } from '../memory.js';
import { type CellOptions, CellRun, flowField } from './run.js';
import { measureFlow } from './voxel-error.js';

const DEFAULT_TOLERANCE = 1e-3;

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
