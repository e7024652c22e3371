// What an image holds beyond pore and solid in cubic voxels, and its form on the solver's grid.
import { type Clusters, type VoxelGrid, spanning } from '../../../geometry/clusters.js';
import type { PoreImage, Triple } from '../../../geometry/pore-image.js';
import type { Resistance } from '../flow/staggered-grid.js';
import { gridOf, splitVoxels } from './grid.js';

/** Lengths are in the voxel's edge along x. */
export interface Medium {
  /** The edges of a voxel along the image's axes, if they differ. */
  edges?: Triple;
  /** A 2D image is a layer between two walls this far apart. */
  depth?: number;
  porous?: {
    /** For each voxel that is no pore: 0 if it is solid, or the number of its porous phase, from 1 up. */
    phases: Uint8Array;
    /** That of phase n is entry n − 1. */
    permeabilities: number[];
    /** How many voxels are porous. */
    voxels: number;
  };
}

/** An image on the solver's grid, where a voxel has unit volume. */
export interface ImageGrid {
  /** Pores and porous voxels. */
  grid: VoxelGrid;
  spacing: Triple;
  resistance?: Resistance;
  /** The grid's unit of length, in the edge along x of the image's voxel. */
  unit: number;
}

export function isPlain({ edges, depth, porous }: Medium): boolean {
  return !edges && depth === undefined && !porous;
}

/** The image with its porous voxels as pores. */
export function permeableImage(image: PoreImage, { porous }: Medium): PoreImage {
  return porous
    ? { ...image, pore: image.pore.map((pore, voxel) => pore || Math.min(1, porous.phases[voxel])) }
    : image;
}

/** The grid of a `permeableImage`, with each voxel cut into `parts` along each of the grid's `axes`. */
export function imageGrid(image: PoreImage, medium: Medium, axes: number[], parts = 1): ImageGrid {
  const { edges = [1, 1, 1], depth, porous } = medium;
  const split = (grid: VoxelGrid): VoxelGrid => (parts > 1 ? splitVoxels(grid, parts, axes) : grid);
  const mean = edges.slice(0, axes.length).reduce((product, edge) => product * edge) ** (1 / axes.length);
  const spacing = [0, 1, 2].map((axis) => (axes.includes(axis) ? edges[axes.indexOf(axis)] / mean : 1)) as Triple;
  const unit = mean / parts;
  const grid = split(gridOf(image));
  if (depth === undefined && !porous) return { grid, spacing, unit };

  // Between two walls the profile is a parabola, whose mean velocity meets the drag 12/d².
  const layerDrag = depth === undefined ? 0 : 12 / depth ** 2;
  const resistivities = [Infinity, ...(porous?.permeabilities ?? [])].map((k) => (layerDrag + 1 / k) * unit ** 2);
  const phases = porous && split(gridOf({ ...image, pore: porous.phases })).marks;
  return { grid, spacing, unit, resistance: { phases, resistivities } };
}

/** The fractions of an image that are open pore: in all, and in the clusters that cross it along any of the axes. */
export function openPorosities(
  { shape, pore }: PoreImage,
  clusters: Clusters,
  axes: number[],
): { porosity: number; connectedPorosity: number } {
  const visitRow = clusters.select(spanning(...axes));
  let connected = 0;
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    visitRow(row, (from, to) => {
      for (let voxel = row * shape[0] + from; voxel < row * shape[0] + to; voxel++) connected += pore[voxel];
    });
  }
  return {
    porosity: pore.reduce((sum, isPore) => sum + isPore, 0) / pore.length,
    connectedPorosity: connected / pore.length,
  };
}
