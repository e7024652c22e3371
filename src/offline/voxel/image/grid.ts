import { type Clusters, PORE, type VoxelGrid } from '../../../geometry/clusters.js';
import type { PoreImage, Triple } from '../../../geometry/pore-image.js';
import { type Bed, bedTraits } from '../layer/bed.js';

/** A 2D image is laid in the x–z plane, which moves no voxel. So z is always the slowest axis, and points up. */
export function gridOf({ dimension, shape: [nx, ny, nz], pore }: PoreImage): VoxelGrid {
  return { shape: dimension === 2 ? [nx, 1, ny] : [nx, ny, nz], marks: pore };
}

/** Each voxel cut into `factor` along each of the axes. */
export function splitVoxels({ shape: [nx, ny, nz], marks }: VoxelGrid, factor: number, axes: number[]): VoxelGrid {
  const inY = axes.includes(1) ? factor : 1;
  const shape: Triple = [nx * factor, ny * inY, nz * factor];
  const fine = new Uint8Array(shape[0] * shape[1] * shape[2]);
  for (let z = 0, voxel = 0; z < shape[2]; z++) {
    for (let y = 0; y < shape[1]; y++) {
      const row = nx * (Math.floor(y / inY) + ny * Math.floor(z / factor));
      for (let x = 0; x < shape[0]; x++) fine[voxel++] = marks[row + Math.floor(x / factor)];
    }
  }
  return { shape, marks: fine };
}

/** The image repeated downwards, as it is or by reflection, and cut at its highest solid voxel. */
export function imageBed(clusters: Clusters, isMirrored: boolean, label: string, spacing: Triple = [1, 1, 1]): Bed {
  const { grid } = clusters;
  const [nx, ny, nz] = grid.shape;
  const area = nx * ny;
  const crest = Math.floor(grid.marks.lastIndexOf(0) / area) + 1;
  const copies = isMirrored ? 2 : 1;
  // A reflection must not bury the free fluid that a picture shows above its bed.
  const down = isMirrored ? 2 * crest : nz;

  function stripe(depth: number, height: number): { grid: VoxelGrid; spacing: Triple } {
    const marks = new Uint8Array(area * (depth + height)).fill(PORE);
    for (let z = 0; z < depth; z++) {
      const inPeriod = (((crest - depth + z) % down) + down) % down;
      const source = isMirrored ? Math.min(inPeriod, down - 1 - inPeriod) : inPeriod;
      marks.set(grid.marks.subarray(area * source, area * (source + 1)), area * z);
    }
    return { grid: { shape: [nx, ny, depth + height], marks }, spacing };
  }
  const period = { along: (copies * Math.max(nx * spacing[0], ny * spacing[1])) / spacing[2], down };
  return { ...bedTraits(clusters), isMirrored, isCut: crest === nz, label, stripe, width: [nx, ny], period };
}
