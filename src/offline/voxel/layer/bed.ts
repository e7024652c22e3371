import type { Walls } from '../flow/staggered-grid.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { percolates, type Clusters, type VoxelGrid } from '../../../geometry/clusters.js';

/** A bed on one grid. Its crest lies on a plane of the grid. */
export interface Bed {
  /** The bed down to `depth` voxels below its crest, under `height` voxels of free fluid. */
  stripe(depth: number, height: number): { grid: VoxelGrid; walls?: Walls; spacing?: Triple };
  /** Voxels in one plane of the stripe, along x and y. */
  width: [number, number];
  /** The bed's longest period along the interface, and its period downwards, in voxels of z. */
  period: { along: number; down: number };
  /** Whether the bed repeats by reflection in its sides, or as it is. */
  isMirrored: boolean;
  /** Whether a pore leads down through it, so that there is a pressure far below. */
  isPermeable: boolean;
  /** Whether the crest is a cut through the solid, which lies exactly where it is drawn. */
  isCut: boolean;
  porosity: number;
  label: string;
}

export function bedTraits(sample: Clusters): Pick<Bed, 'isPermeable' | 'porosity'> {
  return { isPermeable: percolates(sample, 2), porosity: sample.count() / sample.grid.marks.length };
}

/** Whether Ns is determined. Mirror images cancel whatever jump the sample itself has. */
export function hasPressureJump(bed: Bed): boolean {
  return bed.isPermeable && !bed.isMirrored;
}
