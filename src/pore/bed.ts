// A bed whose grains are known, in two or three dimensions.
import { holds, intersection, sideLengths, volumeOf, type Box } from '../geometry/box.js';
import { encloses } from '../geometry/plane/arcs.js';
import { copiesIn, grainsOf, type Grain, type PlaneCell } from '../geometry/plane/cell.js';
import { Ellipse } from '../geometry/plane/curves.js';
import type { Point } from '../geometry/plane/point.js';
import { Polygon } from '../geometry/plane/polygon.js';
import type { PoreImage } from '../geometry/pore-image.js';
import type { SolidCell } from '../geometry/solid-field.js';
import type { Bed, CellBed, PermeableBed } from '../model/case.js';
import type { MeshEdge } from './mesh-edges.js';

/** An image that is not periodic repeats by reflection. */
export type BedGrains =
  | { kind: 'shapes'; cell: PlaneCell }
  | { kind: 'solids'; cell: SolidCell }
  | { kind: 'image'; image: PoreImage; isMirrored: boolean };

/** What lies beyond a face of a bed: the free fluid, other beds, or the outside of the domain. */
export type Neighbour = 'fluid' | 'bed' | 'outside';

/** Its lengths are in the case's units, and the last axis points up. */
export interface PoreBed extends Omit<Bed & CellBed, 'grains' | 'box'> {
  grains: BedGrains;
  /** The low corner of one of its cells, and the sides of a cell. */
  origin: number[];
  period: number[];
  /** It has the cells of shapes, or the voxels of an image, whose middles lie in `region` and in none of the `holes`. */
  region: Box;
  /** The ranges of the beds that lie within this one. */
  holes: Box[];
  /** What it fills on the macroscale, at the case's offset. */
  range: Box;
  /** The same, but where it meets the fluid this ends at the outermost grains. */
  box: Box;
  /** The top of `box`. */
  crest: number;
  /** For each axis, what lies beyond its low and its high face. */
  neighbours: [low: Neighbour, high: Neighbour][];
  /** About how many grains a cell holds. */
  grainsPerCell: number;
  /** Whether they have corners or edges, at which the flow is singular. */
  hasCorners: boolean;
  /** On a mesh this says where the bed lies. Its boxes then only bound it, and no face of them is an interface. */
  onMesh?: MeshedBed;
}

export interface MeshedBed {
  /** All its edges, and those of them that meet the fluid. The bed is on their left. */
  edges: MeshEdge[];
  faces: MeshEdge[];
  /** How far its cells are turned, in degrees anticlockwise. */
  turn: number;
  grains: Grain[];
}

/** A bed that has a permeability and no grains, with what it fills: on a mesh, what its `edges` enclose. */
export type PorousBed = Bed & PermeableBed & { range: Box; edges?: MeshEdge[] };

/** Whether the cell of shapes, or the voxel of an image, with this middle belongs to the bed. */
export function hasCellAt({ region, holes }: PoreBed, middle: ArrayLike<number>): boolean {
  return holds(region, middle) && !holes.some((hole) => holds(hole, middle));
}

/** The bed among whose grains a point lies, or with `extent` the one that holds it on the macroscale. None in the fluid. */
export function bedAt(
  beds: readonly PoreBed[],
  point: ArrayLike<number>,
  extent: 'box' | 'range' = 'box',
): PoreBed | undefined {
  const isOnInterface = (bed: PoreBed): boolean =>
    bed.neighbours.some(
      ([below, above], axis) =>
        (below === 'fluid' && point[axis] === bed[extent].low[axis]) ||
        (above === 'fluid' && point[axis] === bed[extent].high[axis]),
    );
  let innermost: PoreBed | undefined;
  for (const bed of beds) {
    if (!holds(bed[extent], point) || isOnInterface(bed)) continue;
    if (bed.onMesh && !encloses(bed.onMesh.edges, [point[0], point[1]])) continue;
    if (!innermost || volumeOf(bed.range) < volumeOf(innermost.range)) innermost = bed;
  }
  return innermost;
}

/** The porous bed that holds a point, unless a bed within it does. */
export function porousBedAt(
  { beds, porousBeds }: { beds: readonly PoreBed[]; porousBeds: readonly PorousBed[] },
  point: ArrayLike<number>,
): PorousBed | undefined {
  const holding = porousBeds.filter(({ range, edges }) =>
    edges ? encloses(edges, [point[0], point[1]]) : holds(range, point),
  );
  const innermost = holding.sort((a, b) => volumeOf(a.range) - volumeOf(b.range)).at(0);
  const ofCells = innermost && bedAt(beds, point, 'range');
  return ofCells && volumeOf(ofCells.range) < volumeOf(innermost.range) ? undefined : innermost;
}

/** The faces of a bed that meet the free fluid, by their outward normals. */
export function interfacesOf({ neighbours }: PoreBed): { axis: number; sign: -1 | 1 }[] {
  return neighbours.flatMap((pair, axis) =>
    ([-1, 1] as const).flatMap((sign, end) => (pair[end] === 'fluid' ? { axis, sign } : [])),
  );
}

/** The cells of a bed along each axis. They need not be whole. */
export function cellsIn({ region, period }: PoreBed, bounds: Box): number[] {
  const filled = intersection(region, bounds);
  return period.map((length, axis) => (filled ? sideLengths(filled)[axis] / length : 0));
}

/** After how many cells a bed repeats: an image that is reflected does so after two. */
export const cellsPerRepeat = ({ grains }: PoreBed): number => (grains.kind === 'image' && grains.isMirrored ? 2 : 1);

export function grainCount(beds: readonly PoreBed[], bounds: Box): number {
  const counts = beds.map(
    (bed) =>
      bed.onMesh?.grains.length ?? cellsIn(bed, bounds).reduce((count, cells) => count * cells, bed.grainsPerCell),
  );
  return Math.round(counts.reduce((sum, count) => sum + count, 0));
}

/** The typical distance from one grain to the next. An axis along which nothing changes, as along fibres, does not count. */
export function grainSpacing({ period, grains, grainsPerCell }: PoreBed): number {
  const varying = period.filter((_, axis) => grains.kind !== 'solids' || !grains.cell.uniformAxes.includes(axis));
  const lengths = varying.length > 0 ? varying : period;
  const volume = lengths.reduce((product, length) => product * length);
  return Math.min(...lengths, (volume / grainsPerCell) ** (1 / lengths.length));
}

/** The grains of a 2D bed of this cell that reach into `window`. Each is whole. */
export function grainsIn(bed: PoreBed, cell: PlaneCell, window: Box<Point>): Grain[] {
  if (bed.onMesh) return bed.onMesh.grains;
  const { scale, origin, period, region } = bed;
  const scaled = ([x, y]: Point): Point => [scale * x, scale * y];
  const toCase = ([x, y]: Point): Point => [origin[0] + scale * x, origin[1] + scale * y];
  const toCell = ([x, y]: readonly number[]): Point => [(x - origin[0]) / scale, (y - origin[1]) / scale];

  return grainsOf(cell).flatMap((own) => {
    // No grain reaches further from the region than its own size.
    const reach = scale * Math.max(...sideLengths(own.box));
    const low = toCell(window.low.map((start, axis) => Math.max(start, region.low[axis] - reach)));
    const high = toCell(window.high.map((end, axis) => Math.min(end, region.high[axis] + reach)));
    const middleOfCell = ({ center }: Grain): number[] =>
      center.map(
        (place, axis) => origin[axis] + period[axis] * (Math.round((place - own.center[axis]) / cell.size[axis]) + 0.5),
      );
    if (low[0] > high[0] || low[1] > high[1]) return [];
    return copiesIn([own], cell.size, { low, high })
      .filter((grain) => hasCellAt(bed, middleOfCell(grain)))
      .map((grain) =>
        grain instanceof Ellipse
          ? new Ellipse(toCase(grain.center), scaled(grain.u), scaled(grain.v))
          : new Polygon(grain.edges.map((edge) => toCase(edge.start))),
      );
  });
}
