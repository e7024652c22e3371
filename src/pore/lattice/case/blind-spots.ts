// What lattices miss altogether, so that comparing them cannot tell the error.
import { memo } from '../../../base/memo.js';
import { Clusters, percolates } from '../../../geometry/clusters.js';
import { grainsOf, type PlaneCell } from '../../../geometry/plane/cell.js';
import { placeCell } from '../curves.js';
import { cellGrid } from '../cell/grid.js';

/** Voxels along a cell's side, on the grid that tells which ways are truly open. */
const SURVEY = 1024;

/** Returns a function that says what a lattice of some spacing, in cell units, misses of a cell. */
export function blindSpotFinder(cell: PlaneCell): (spacing: number) => string | undefined {
  const { size } = cell;
  const extents = grainsOf(cell).map(({ box: { low, high } }) => Math.max(high[0] - low[0], high[1] - low[1]));
  const smallest = extents.reduce((least, extent) => Math.min(least, extent), Infinity);
  const known = new Map<number, boolean[]>();
  const openAxes = (resolution: number): boolean[] =>
    memo(known, resolution, () => {
      const grid = cellGrid({ size, place: (empty) => placeCell(empty, cell) }, resolution);
      const clusters = new Clusters(grid, grid.periodic);
      return [0, 1].map((axis) => percolates(clusters, axis));
    });

  return (spacing) => {
    if (smallest < spacing) return 'some grains are smaller than a voxel';
    const resolution = Math.min(SURVEY, Math.sqrt(size[0] * size[1]) / spacing);
    const isShut = openAxes(resolution).some((isOpen, axis) => !isOpen && openAxes(SURVEY)[axis]);
    return isShut ? "the bed's throats are narrower than a voxel, and shut" : undefined;
  };
}
