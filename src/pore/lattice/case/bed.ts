import { memo } from '../../../base/memo.js';
import type { CellBed } from '../../../geometry/case/case.js';
import type { Extent } from '../../../geometry/case/domain.js';
import type { Grain, PlaneCell } from '../../../geometry/plane/cell.js';
import { type Point, wrap } from '../../../geometry/plane/point.js';
import type { PoreImage } from '../../../geometry/pore-image.js';
import { defaultBoundary } from '../../../offline/voxel/image/boundary.js';
import type { Boundary } from '../../../offline/voxel/options.js';
import { grainsOfBed } from '../../grains.js';
import { grainHolds, placeGrains } from '../curves.js';
import type { PoreGrid } from '../grid.js';

/** Nodes from one grain to the next, on the coarsest lattice. */
const NODES_PER_GRAIN = 12;

/** The solid of a bed, in the case's units. */
export interface BedSolid {
  /** The height of its highest point. */
  surface: number;
  /** The spacing of the coarsest lattice that shows it. */
  spacing: number;
  /** Lengths that should each hold a whole number of voxels. */
  periods: number[];
  /** Whether its walls have no corners. */
  isSmooth: boolean;
  holds(point: Point): boolean;
  place(grid: PoreGrid): void;
}

function bedOfShapes(cell: PlaneCell, scale: number, corner: Point, { low, high }: Extent): Omit<BedSolid, 'surface'> {
  const periods = cell.size.map((side) => scale * side);
  const step = Math.min(...periods, Math.sqrt((periods[0] * periods[1]) / cell.solids.length));
  const within = (margin: number): Grain[] =>
    grainsOfBed(cell, scale, corner, {
      low: [low[0] - margin, low[1] - margin],
      high: [high[0] + margin, high[1] + margin],
    });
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

  return {
    spacing: step / NODES_PER_GRAIN,
    periods: [periods[0]],
    isSmooth: cell.solids.every(({ shape }) => shape === 'circle' || shape === 'ellipse'),
    holds: (point) =>
      (bins ??= sortIntoBins())
        .get(bin(point[0], 0) + columns * bin(point[1], 1))
        ?.some((grain) => grainHolds(grain, point)) ?? false,
    place: (grid) => placeGrains(grid, within(grid.spacing)),
  };
}

/** An image that is not periodic repeats by reflection, downwards from its highest solid voxel, as for its coefficients. */
function bedOfImage(
  image: PoreImage,
  { scale, headroom }: CellBed,
  corner: Point,
  isMirrored: boolean,
): Omit<BedSolid, 'surface'> {
  const [nx, ny] = image.shape;
  const crest = ny - headroom;
  const folded = (place: number, length: number): number =>
    Math.min(wrap(place, 2 * length), wrap(-1 - place, 2 * length));

  function holds([x, y]: Point): boolean {
    const [column, row] = [Math.floor((x - corner[0]) / scale), ny + Math.floor((y - corner[1]) / scale)];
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
  return { spacing: scale, periods: [scale], isSmooth: false, holds, place };
}

/** Undefined if the bed's grains are not known. */
export function bedSolid(bed: CellBed, bounds: Extent, imageBoundary?: Boundary): BedSolid | undefined {
  const { grains, scale, headroom, top = 0 } = bed;
  const corner: Point = [bounds.low[0], top];
  const surface = top - scale * headroom;
  if (grains?.kind === 'shapes') return { surface, ...bedOfShapes(grains.cell, scale, corner, bounds) };
  if (grains?.kind !== 'image') return undefined;
  const isMirrored = (imageBoundary ?? defaultBoundary(grains.image)) !== 'periodic';
  return { surface, ...bedOfImage(grains.image, bed, corner, isMirrored) };
}
