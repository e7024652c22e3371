import { PORE, type Clusters } from '../../../geometry/clusters.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { PoreGrid } from '../grid.js';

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

/** How far a grid's voxels are from cubes. */
export function strainOf(edges: readonly number[]): number {
  return Math.max(...edges) / Math.min(...edges) - 1;
}

/** About `resolution` voxels along the side of a cube as large as the cell; a few more if they are nearer to cubes. */
export function cellGrid(cell: Pick<ShapeCell, 'size' | 'place'>, resolution: number): PoreGrid {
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
