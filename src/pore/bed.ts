import { heightOver, type CellBed } from '../model/case.js';
import type { Box } from '../geometry/box.js';
import { copiesIn, grainsOf, type Grain, type PlaneCell } from '../geometry/plane/cell.js';
import { Ellipse } from '../geometry/plane/curves.js';
import { plus, type Point } from '../geometry/plane/point.js';
import { Polygon } from '../geometry/plane/polygon.js';
import type { PoreImage } from '../geometry/pore-image.js';

/** The pixels of an image that count as a grain. */
const GRAIN_PIXELS = 1000;

/** An image that is not periodic repeats by reflection. */
export type BedGrains = { kind: 'shapes'; cell: PlaneCell } | { kind: 'image'; image: PoreImage; isMirrored: boolean };

/** A 2D bed whose grains are known. Its lengths are in the case's units. */
export interface PoreBed extends CellBed {
  grains: BedGrains;
  /** The top left corner of a cell of the first row. */
  left: number;
  top: number;
  /** The width and the height of one cell. */
  width: number;
  height: number;
  /** The height of the highest solid point. */
  crest: number;
  /** About how many grains a cell holds. */
  grainsPerCell: number;
  /** Whether they have corners, at which the flow is singular. */
  hasCorners: boolean;
}

export function poreBed(bed: CellBed, grains: BedGrains, left: number): PoreBed {
  const { scale, top = 0 } = bed;
  const [width, height] = grains.kind === 'shapes' ? grains.cell.size : grains.image.shape;
  return {
    ...bed,
    grains,
    left,
    top,
    width: scale * width,
    height: scale * height,
    crest: heightOver(bed),
    grainsPerCell: grains.kind === 'shapes' ? grains.cell.solids.length : Math.ceil((width * height) / GRAIN_PIXELS),
    hasCorners:
      grains.kind === 'image' || grains.cell.solids.some(({ shape }) => shape === 'polygon' || shape === 'rectangle'),
  };
}

/** The columns and the rows of cells in a box. They need not be whole. */
export function cellsIn({ width, height, top }: PoreBed, { low, high }: Box): [number, number] {
  return [(high[0] - low[0]) / width, (Math.min(top, high[1]) - low[1]) / height];
}

export function grainCount(bed: PoreBed, bounds: Box): number {
  const [columns, rows] = cellsIn(bed, bounds);
  return Math.round(columns * rows * bed.grainsPerCell);
}

/** The grains of a bed of this cell that reach into `window`. */
export function grainsIn({ scale, left, top, height }: PoreBed, cell: PlaneCell, window: Box<Point>): Grain[] {
  const origin: Point = [left, top - height];
  const scaled = ([x, y]: Point): Point => [scale * x, scale * y];
  const toCase = (point: Point): Point => plus(origin, scaled(point));
  const toCell = ([x, y]: Point): Point => [(x - origin[0]) / scale, (y - origin[1]) / scale];
  const copies = copiesIn(grainsOf(cell), cell.size, { low: toCell(window.low), high: toCell(window.high) }, 0);
  return copies.map((grain) =>
    grain instanceof Ellipse
      ? new Ellipse(toCase(grain.center), scaled(grain.u), scaled(grain.v))
      : new Polygon(grain.edges.map((edge) => toCase(edge.start))),
  );
}
