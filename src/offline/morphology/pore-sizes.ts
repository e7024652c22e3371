// The size of the pore at a point is the diameter of the largest ball, or in 2D disc, that holds the point and fits in the
// pores: the local thickness of Hildebrand and Rüegsegger (1997). It is found for a sample of the pore voxels.
import { PORE } from '../../geometry/clusters.js';
import { voxelCount, type Triple } from '../../geometry/pore-image.js';
import { meanOf } from '../../linalg/vector.js';
import type { Estimate } from '../coefficients.js';
import type { PoreSizes } from '../more-coefficients.js';
import { squaredDistances, type MeasuredGrid } from './distance.js';
import { evenPicker } from './sampling.js';

const SAMPLES = 6000;
/** Three standard deviations of the fraction of the samples that lie below some size. */
const SAMPLING_ERROR = 1.5 / Math.sqrt(SAMPLES);
/** A ball is looked for only if its radius may be this many times that of the best one so far. */
const WORTH_FINDING = 1.005;
/** Of the voxels that touch a wall, about this fraction is given to the wrong ball. */
const MISPLACED = 0.3;
/** In voxels: half of one for each wall, and the rest for a centre that lies between voxels. */
const DIAMETER_ERROR = 2.2;
const PERCENTILES = 20;

/** The largest squared radius in each block of 2ⁿ voxels along each axis. */
interface Maxima {
  shape: Triple;
  squares: Float32Array;
}

function halved({ shape: [nx, ny, nz], squares }: Maxima): Maxima {
  const shape = [nx, ny, nz].map((size) => Math.ceil(size / 2)) as Triple;
  const maxima = new Float32Array(voxelCount(shape));
  for (let row = 0; row < ny * nz; row++) {
    const start = shape[0] * (((row % ny) >> 1) + shape[1] * (Math.floor(row / ny) >> 1));
    for (let x = 0; x < nx; x++) maxima[start + (x >> 1)] = Math.max(maxima[start + (x >> 1)], squares[row * nx + x]);
  }
  return { shape, squares: maxima };
}

/** A function that gives the radius of the largest ball that holds a voxel, by branch and bound over the blocks. */
function ballFinder(grid: MeasuredGrid): (voxel: number) => number {
  const { shape, edges, isPeriodic } = grid;
  const levels: Maxima[] = [{ shape, squares: squaredDistances(grid) }];
  while (levels[levels.length - 1].squares.length > 1) levels.push(halved(levels[levels.length - 1]));
  const point = [0, 0, 0];
  let best = 0;

  function squaredGap(axis: number, level: number, block: number): number {
    const below = (block << level) - point[axis];
    const above = point[axis] - Math.min(shape[axis], (block + 1) << level) + 1;
    const direct = Math.max(0, below, above);
    const gap = isPeriodic ? Math.min(direct, shape[axis] + Math.min(below, above)) : direct;
    return gap * gap * edges[axis] * edges[axis];
  }

  function search(level: number, x: number, y: number, z: number): void {
    const { shape: blocks, squares } = levels[level];
    if (x >= blocks[0] || y >= blocks[1] || z >= blocks[2]) return;
    const largest = squares[x + blocks[0] * (y + blocks[1] * z)];
    if (largest <= best * WORTH_FINDING * WORTH_FINDING) return;
    if (squaredGap(0, level, x) + squaredGap(1, level, y) + squaredGap(2, level, z) >= largest * (1 - 1e-6)) return;
    if (level === 0) best = largest;
    else for (let k = 0; k < 8; k++) search(level - 1, 2 * x + (k & 1), 2 * y + ((k >> 1) & 1), 2 * z + (k >> 2));
  }

  return (voxel) => {
    point[0] = voxel % shape[0];
    point[1] = Math.floor(voxel / shape[0]) % shape[1];
    point[2] = Math.floor(voxel / (shape[0] * shape[1]));
    best = levels[0].squares[voxel];
    search(levels.length - 1, 0, 0, 0);
    return Math.sqrt(best);
  };
}

/** Null if there is no pore, or no wall. `wallPerPore` is the wall area over the pore volume. */
export function poreSizesOf(grid: MeasuredGrid, wallPerPore: number): PoreSizes | null {
  const { marks } = grid;
  let pores = 0;
  for (let voxel = 0; voxel < marks.length; voxel++) if (marks[voxel] === PORE) pores++;
  if (pores === 0 || pores === marks.length) return null;
  const edges = grid.edges.slice(0, grid.dimension);
  const [radiusAt, isPicked] = [ballFinder(grid), evenPicker(pores, SAMPLES)];
  // The wall lies short of the nearest solid centre, and the best ball is not centred on a voxel. Those nearly cancel.
  const diameters: number[] = [];
  for (let voxel = 0; voxel < marks.length; voxel++)
    if (marks[voxel] === PORE && isPicked()) diameters.push(2 * radiusAt(voxel));
  diameters.sort((a, b) => a - b);

  const edge = Math.max(...edges);
  const errorAt = (diameter: number): number => DIAMETER_ERROR * edge + (WORTH_FINDING - 1) * diameter;
  const quantile = (fraction: number): number =>
    diameters[Math.max(0, Math.min(diameters.length - 1, Math.floor(fraction * diameters.length)))];
  const fractionError = SAMPLING_ERROR + MISPLACED * Math.min(1, edge * wallPerPore);
  const estimateAt = (fraction: number): Estimate => {
    const value = quantile(fraction);
    const spread = Math.max(value - quantile(fraction - fractionError), quantile(fraction + fractionError) - value);
    return { value, error: Math.hypot(errorAt(value), spread) };
  };
  const mean = meanOf(diameters);
  const fractions = Array.from({ length: PERCENTILES + 1 }, (_, k) => k / PERCENTILES);
  return {
    mean: { value: mean, error: errorAt(mean) + SAMPLING_ERROR * (quantile(0.9) - quantile(0.1)) },
    d10: estimateAt(0.1),
    d50: estimateAt(0.5),
    d90: estimateAt(0.9),
    distribution: { fraction: fractions, diameter: fractions.map(quantile) },
  };
}
