import { memo } from '../../../base/memo.js';
import { sideLengths, type Box } from '../../../geometry/box.js';
import { grainsOf, type Grain, type PlaneCell } from '../../../geometry/plane/cell.js';
import { wrap, type Point } from '../../../geometry/plane/point.js';
import type { PoreImage } from '../../../geometry/pore-image.js';
import { total } from '../../../linalg/vector.js';
import { cellsIn, grainsIn, type PoreBed } from '../../bed.js';
import { placeGrains, placeCell } from '../curves.js';
import type { PoreGrid } from '../grid.js';
import { Clusters, percolates } from '../../../geometry/clusters.js';
import { cellGrid } from '../cell/grid.js';

/** Nodes from one grain to the next, on the coarsest lattice. */
const NODES_PER_GRAIN = 12;
/** The links that a round grain cuts, for each voxel of its width and of its height. */
const CUTS_PER_VOXEL = 2 + 2 * Math.SQRT2;

// What lattices miss altogether, so that comparing them cannot tell the error.

/** Voxels along a cell's side, on the grid that tells which ways are truly open. */
const SURVEY = 1024;

/** Returns a function that says what a lattice of some spacing, in cell units, misses of a cell. */
function blindSpotFinder(cell: PlaneCell): (spacing: number) => string | undefined {
  const { size } = cell;
  const extents = grainsOf(cell).map(({ box }) => Math.max(...sideLengths(box)));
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

/** The solid of a bed, in the case's units. */
export interface BedSolid {
  /** The spacing of the coarsest lattice that shows it. */
  spacing: number;
  /** A length that should hold a whole number of voxels. */
  period: number;
  /** About how many links its walls cut on a lattice, times the spacing of that. */
  cutLength: number;
  /** What a lattice of this spacing misses of it altogether. */
  blindSpotAt(spacing: number): string | undefined;
  holds(point: Point): boolean;
  place(grid: PoreGrid): void;
}

function bedOfShapes(bed: PoreBed, cell: PlaneCell, bounds: Box): BedSolid {
  const { low, high } = bounds;
  const { width, height, scale } = bed;
  const step = Math.min(width, height, Math.sqrt((width * height) / bed.grainsPerCell));
  const within = (margin: number): Grain[] =>
    grainsIn(bed, cell, { low: [low[0] - margin, low[1] - margin], high: [high[0] + margin, high[1] + margin] });
  const bin = (place: number, axis: number): number => Math.floor((place - low[axis]) / step);
  const columns = bin(high[0], 0) + 1;
  let bins: Map<number, Grain[]> | undefined;

  function sortIntoBins(): Map<number, Grain[]> {
    const sorted = new Map<number, Grain[]>();
    for (const grain of within(0)) {
      const { box } = grain;
      for (let j = bin(box.low[1], 1); j <= bin(box.high[1], 1); j++) {
        for (let i = bin(box.low[0], 0); i <= bin(box.high[0], 0); i++)
          memo(sorted, i + columns * j, () => []).push(grain);
      }
    }
    return sorted;
  }

  const [across, down] = cellsIn(bed, bounds);
  const extents = grainsOf(cell).map(({ box }) => box.high[0] - box.low[0] + box.high[1] - box.low[1]);
  const blindSpotOfCell = blindSpotFinder(cell);
  return {
    spacing: step / NODES_PER_GRAIN,
    period: width,
    cutLength: CUTS_PER_VOXEL * across * down * scale * total(extents),
    blindSpotAt: (spacing) => blindSpotOfCell(spacing / scale),
    holds: (point) =>
      (bins ??= sortIntoBins())
        .get(bin(point[0], 0) + columns * bin(point[1], 1))
        ?.some((grain) => grain.contains(point)) ?? false,
    place: (grid) => placeGrains(grid, within(grid.spacing)),
  };
}

/** Reflections go downwards from the highest solid voxel, as for the image's coefficients. */
function bedOfImage({ scale, headroom, left, top }: PoreBed, image: PoreImage, isMirrored: boolean): BedSolid {
  const [nx, ny] = image.shape;
  const crest = ny - headroom;
  const folded = (place: number, length: number): number =>
    Math.min(wrap(place, 2 * length), wrap(-1 - place, 2 * length));

  function holds([x, y]: Point): boolean {
    const [column, row] = [Math.floor((x - left) / scale), ny + Math.floor((y - top) / scale)];
    if (row >= crest) return false;
    const voxel = isMirrored ? folded(column, nx) + nx * folded(row, crest) : wrap(column, nx) + nx * wrap(row, ny);
    return image.pore[voxel] === 0;
  }

  function place({ shape: [columns, rows], marks, origin, spacing }: PoreGrid): void {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) {
        if (holds([origin[0] + spacing * (i + 0.5), origin[1] + spacing * (j + 0.5)])) marks[i + columns * j] = 0;
      }
    }
  }
  return { spacing: scale, period: scale, cutLength: 0, blindSpotAt: () => undefined, holds, place };
}

export function bedSolid(bed: PoreBed, bounds: Box): BedSolid {
  const { grains } = bed;
  return grains.kind === 'shapes'
    ? bedOfShapes(bed, grains.cell, bounds)
    : bedOfImage(bed, grains.image, grains.isMirrored);
}
