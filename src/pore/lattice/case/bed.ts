// The grains of a case's beds, as a lattice takes them.
import { memo } from '../../../base/memo.js';
import { holds as boxHolds, sideLengths, type Box } from '../../../geometry/box.js';
import { Clusters, percolates } from '../../../geometry/clusters.js';
import { grainsOf, type Grain, type PlaneCell } from '../../../geometry/plane/cell.js';
import { Ellipse } from '../../../geometry/plane/curves.js';
import { cross, distance, wrap, type Point } from '../../../geometry/plane/point.js';
import { stridesOf, type PoreImage, type Triple } from '../../../geometry/pore-image.js';
import type { SolidBlock, SolidCell } from '../../../geometry/solid-field.js';
import { triple } from '../../../geometry/solids/grain.js';
import { probeLines } from '../../../geometry/solids/probes.js';
import { total } from '../../../linalg/vector.js';
import { cellsIn, grainSpacing, grainsIn, hasCellAt, type PoreBed } from '../../bed.js';
import { cellGrid, type ShapeCell } from '../cell/grid.js';
import { placeGrains, placeCell } from '../curves.js';
import type { PoreGrid } from '../grid.js';
import { cutAxes, cutDiagonals } from '../solids.js';

/** Nodes from one grain to the next on the coarsest lattice, in 2D and in 3D. */
const [NODES_PER_GRAIN, NODES_PER_3D_GRAIN] = [12, 10];
/** The links that a round grain cuts, for each voxel of its width and of its height. */
const CUTS_PER_VOXEL = 2 + 2 * Math.SQRT2;
/** The links that a surface cuts in 3D, for each line of nodes along an axis that crosses it. */
const CUTS_PER_CROSSING = 1 + 2 * Math.SQRT2;
const PROBE_LINES = 233;

// What lattices miss altogether, so that comparing them cannot tell the error.

/** Voxels along a cell's side, on the grid that tells which ways are truly open; in 2D and in 3D. */
const [SURVEY, SURVEY_3D] = [1024, 128];

/** Returns a function that says what a lattice of some spacing misses of a cell. `smallest` is a grain's least width. */
function blindSpotFinder(
  { scale }: PoreBed,
  cell: Pick<ShapeCell, 'size' | 'place'>,
  smallest: number,
): BedSolid['blindSpotAt'] {
  const { size } = cell;
  const survey = size.length === 2 ? SURVEY : SURVEY_3D;
  const side = size.reduce((volume, length) => volume * length) ** (1 / size.length);
  const known = new Map<number, boolean[]>();
  const openAxes = (resolution: number): boolean[] =>
    memo(known, resolution, () => {
      const grid = cellGrid(cell, resolution);
      const clusters = new Clusters(grid, grid.periodic);
      return size.map((_, axis) => percolates(clusters, axis));
    });

  return (spacing) => {
    if (scale * smallest < spacing) return 'some grains are smaller than a voxel';
    const resolution = Math.min(survey, (scale * side) / spacing);
    const isShut = openAxes(resolution).some((isOpen, axis) => !isOpen && openAxes(survey)[axis]);
    return isShut ? "the bed's throats are narrower than a voxel, and shut" : undefined;
  };
}

/** The solid of one or more beds, in the case's units. */
export interface BedSolid {
  /** The spacing of the coarsest lattice that shows it. */
  spacing: number;
  /** Lengths that should hold a whole number of voxels. */
  periods: number[];
  /** About how many links its walls cut on a lattice, times the area of a voxel's face (in 2D, its edge). */
  cutArea: number;
  /** The width of its thinnest grain. Infinite for an image, whose walls lie between the voxels. */
  thinnest: number;
  /** What a lattice of this spacing misses of it altogether. */
  blindSpotAt(spacing: number): string | undefined;
  holds(point: readonly number[]): boolean;
  place(grid: PoreGrid): void;
}

const cellCount = (bed: PoreBed, bounds: Box): number => cellsIn(bed, bounds).reduce((count, cells) => count * cells);

/** The lesser diameter of an ellipse, or the hydraulic diameter of a polygon, which is twice a plate's thickness. */
function widthOf(grain: Grain): number {
  if (grain instanceof Ellipse) return 2 * Math.min(Math.hypot(...grain.u), Math.hypot(...grain.v));
  const area = Math.abs(total(grain.edges.map(({ start, end }) => cross(start, end)))) / 2;
  return (4 * area) / total(grain.edges.map(({ start, end }) => distance(start, end)));
}

function bedOfShapes(bed: PoreBed, cell: PlaneCell, bounds: Box): BedSolid {
  const { low, high } = bounds;
  const step = grainSpacing(bed);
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

  const extents = grainsOf(cell).map(({ box }) => sideLengths(box));
  const smallest = extents.reduce((least, extent) => Math.min(least, Math.max(...extent)), Infinity);
  return {
    spacing: step / NODES_PER_GRAIN,
    periods: [bed.period[0]],
    cutArea: CUTS_PER_VOXEL * cellCount(bed, bounds) * bed.scale * total(extents.flat()),
    thinnest: bed.scale * grainsOf(cell).reduce((least, grain) => Math.min(least, widthOf(grain)), Infinity),
    blindSpotAt: blindSpotFinder(bed, { size: cell.size, place: (empty) => placeCell(empty, cell) }, smallest),
    holds: (point) =>
      (bins ??= sortIntoBins())
        .get(bin(point[0], 0) + columns * bin(point[1], 1))
        ?.some((grain) => grain.contains(point as Point)) ?? false,
    place: (grid) => placeGrains(grid, within(grid.spacing)),
  };
}

/** The areas of a cell's walls as seen along each of the three axes, summed. */
function projectedArea({ size, periodic }: SolidCell): number {
  const areas = size.map((length, axis) => {
    const ends = probeLines(size, axis, PROBE_LINES).flatMap((point) => periodic.spans(axis, point, 0, length).flat());
    const crossings = ends.filter((end) => end >= 0 && end < length).length;
    return ((size[0] * size[1] * size[2]) / length) * (crossings / PROBE_LINES);
  });
  return total(areas);
}

function bedOfSolids(bed: PoreBed, cell: SolidCell, bounds: Box): BedSolid {
  const { origin, period, scale, region } = bed;
  const block = cell.block((numbers) =>
    hasCellAt(
      bed,
      triple((k) => origin[k] + period[k] * (numbers[k] + 0.5)),
    ),
  );
  // The region, and as much as the grains jut out of it.
  const reach = {
    low: triple((k) => region.low[k] + scale * Math.min(0, cell.outermost(k, -1))),
    high: triple((k) => region.high[k] + scale * Math.max(0, cell.outermost(k, 1) - cell.size[k])),
  };
  const inCell = (point: readonly number[]): Triple => triple((k) => (point[k] - origin[k]) / scale);
  const holds = (point: readonly number[]): boolean => boxHolds(reach, point) && block.holds(inCell(point));
  const field: SolidBlock = {
    holds,
    spans(axis, point, low, high) {
      const toCell = (place: number): number => (place - origin[axis]) / scale;
      const spans = block.spans(axis, inCell(point), toCell(low), toCell(high));
      return spans.map(([from, to]) => [origin[axis] + scale * from, origin[axis] + scale * to]);
    },
  };
  const oneCell = { size: cell.size, place: (empty: PoreGrid) => cutAxes(empty, cell.periodic) };
  return {
    spacing: grainSpacing(bed) / NODES_PER_3D_GRAIN,
    periods: period.slice(0, 2),
    cutArea: CUTS_PER_CROSSING * cellCount(bed, bounds) * scale ** 2 * projectedArea(cell),
    thinnest: scale * cell.narrowest,
    blindSpotAt: blindSpotFinder(bed, oneCell, cell.narrowest),
    holds,
    place(grid) {
      cutAxes(grid, field);
      cutDiagonals(grid, field);
    },
  };
}

/** Reflections go downwards from the highest solid voxel, as for the image's coefficients. */
function bedOfImage(bed: PoreBed, { shape, pore, dimension }: PoreImage, isMirrored: boolean): BedSolid {
  const { scale, headroom, origin } = bed;
  const strides = stridesOf(shape);
  const lengths = isMirrored ? shape.with(dimension - 1, shape[dimension - 1] - headroom) : shape;
  const folded = (place: number, length: number): number =>
    isMirrored ? Math.min(wrap(place, 2 * length), wrap(-1 - place, 2 * length)) : wrap(place, length);
  const middle = [...origin];

  function holds(point: readonly number[]): boolean {
    let voxel = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const place = Math.floor((point[axis] - origin[axis]) / scale);
      middle[axis] = origin[axis] + scale * (place + 0.5);
      voxel += strides[axis] * folded(place, lengths[axis]);
    }
    return pore[voxel] === 0 && middle[dimension - 1] < bed.crest && hasCellAt(bed, middle);
  }

  function place(grid: PoreGrid): void {
    const { marks, spacing } = grid;
    const point = [...origin];
    for (let voxel = 0; voxel < marks.length; voxel++) {
      const at = grid.coordinatesOf(voxel);
      for (let axis = 0; axis < dimension; axis++) point[axis] = grid.origin[axis] + spacing * (at[axis] + 0.5);
      if (holds(point)) marks[voxel] = 0;
    }
  }
  // The throats of a scan are seldom more than a few voxels wide.
  const blindSpotAt = (spacing: number): string | undefined =>
    dimension === 3 && spacing > (1 + 1e-6) * scale ? 'some voxels of the scan have no node' : undefined;
  return { spacing: scale, periods: [scale], cutArea: 0, thinnest: Infinity, blindSpotAt, holds, place };
}

function solidOfBed(bed: PoreBed, bounds: Box): BedSolid {
  const { grains } = bed;
  if (grains.kind === 'image') return bedOfImage(bed, grains.image, grains.isMirrored);
  return grains.kind === 'shapes' ? bedOfShapes(bed, grains.cell, bounds) : bedOfSolids(bed, grains.cell, bounds);
}

/** Undefined if there is no bed. */
export function solidOfBeds(beds: readonly PoreBed[], bounds: Box): BedSolid | undefined {
  const solids = beds.map((bed) => solidOfBed(bed, bounds));
  if (solids.length <= 1) return solids.at(0);
  // Images come last: their walls lie half way, on links that no other bed has cut.
  const isImage = (k: number): number => Number(beds[k].grains.kind === 'image');
  const order = [...solids.keys()].sort((a, b) => isImage(a) - isImage(b));
  return {
    spacing: Math.min(...solids.map(({ spacing }) => spacing)),
    periods: solids.flatMap(({ periods }) => periods),
    cutArea: total(solids.map(({ cutArea }) => cutArea)),
    thinnest: Math.min(...solids.map(({ thinnest }) => thinnest)),
    blindSpotAt: (spacing) => solids.map((solid) => solid.blindSpotAt(spacing)).find(Boolean),
    holds: (point) => solids.some((solid) => solid.holds(point)),
    place: (grid) => order.forEach((k) => solids[k].place(grid)),
  };
}
