// A rectangular grid of cells, each with a diagonal K of its own.
import { stridesOf, voxelCount, type Range, type Triple } from '../../geometry/pore-image.js';
import { total } from '../../linalg/vector.js';

/** Cells are numbered with x fastest. A 2D grid is one cell thick along z. */
export interface PermeabilityGrid {
  /** The sizes of the cells along x, y and z. */
  widths: number[][];
  /** Each cell's K along x, y and z, which is zero in a solid cell. Axes may share an array. */
  permeability: Float64Array[];
}

export const AXES = [0, 1, 2];

export const shapeOfGrid = ({ widths }: Pick<PermeabilityGrid, 'widths'>): Triple =>
  widths.map(({ length }) => length) as Triple;

export const cellCount = (grid: Pick<PermeabilityGrid, 'widths'>): number => voxelCount(shapeOfGrid(grid));

export const gridVolume = ({ widths }: Pick<PermeabilityGrid, 'widths'>): number =>
  widths.reduce((volume, along) => volume * total(along), 1);

/** Visits the cells in their order. The array `place` of their three indices is reused. */
export function forEachCell(
  { widths }: Pick<PermeabilityGrid, 'widths'>,
  visit: (cell: number, place: Int32Array, volume: number) => void,
): void {
  const [alongX, alongY, alongZ] = widths;
  const place = new Int32Array(3);
  let cell = 0;
  for (place[2] = 0; place[2] < alongZ.length; place[2]++) {
    for (place[1] = 0; place[1] < alongY.length; place[1]++) {
      const area = alongY[place[1]] * alongZ[place[2]];
      for (place[0] = 0; place[0] < alongX.length; place[0]++) visit(cell++, place, area * alongX[place[0]]);
    }
  }
}

/** The values of the cells at these indices along each axis, which may repeat. */
export function pickValues(values: Float64Array, shape: Triple, indices: number[][]): Float64Array {
  const [, rowStride, layerStride] = stridesOf(shape);
  const picked = new Float64Array(indices[0].length * indices[1].length * indices[2].length);
  let cell = 0;
  for (const k of indices[2]) {
    for (const j of indices[1]) {
      for (const i of indices[0]) picked[cell++] = values[i + rowStride * j + layerStride * k];
    }
  }
  return picked;
}

/** The grid of the cells at these indices, with their own sizes unless others are given. */
export function pickCells(
  grid: PermeabilityGrid,
  indices: number[][],
  widths = indices.map((along, axis) => along.map((index) => grid.widths[axis][index])),
): PermeabilityGrid {
  const distinct = [...new Set(grid.permeability)];
  const picked = distinct.map((values) => pickValues(values, shapeOfGrid(grid), indices));
  return { widths, permeability: grid.permeability.map((values) => picked[distinct.indexOf(values)]) };
}

export const indicesIn = (box: Range[]): number[][] =>
  box.map(([start, end]) => Array.from({ length: end - start }, (_, step) => start + step));

/** Cuts a range into parts whose lengths differ by at most 1. */
export function evenParts([start, end]: Range, parts: number): Range[] {
  const cut = (part: number): number => start + Math.round((part * (end - start)) / parts);
  return Array.from({ length: parts }, (_, part) => [cut(part), cut(part + 1)]);
}

/** Every box that takes one range along each axis, with x fastest. */
export const boxesOf = (ranges: Range[][]): Range[][] =>
  ranges.reduce<Range[][]>((boxes, along) => along.flatMap((range) => boxes.map((box) => [...box, range])), [[]]);

/** A grid as a file holds it: lengths in m and K in m². */
export interface RockGrid extends PermeabilityGrid {
  dimension: 2 | 3;
  /** Each cell's pore volume over its whole volume, if that is known. */
  porosity?: Float64Array;
}

/** The mean of a value over the grid's volume. */
export function volumeMean(grid: PermeabilityGrid, valueIn: (cell: number) => number): number {
  let sum = 0;
  forEachCell(grid, (cell, _, volume) => (sum += volume * valueIn(cell)));
  return sum / gridVolume(grid);
}

export const isPermeable = ({ permeability: [x, y, z] }: PermeabilityGrid, cell: number): boolean =>
  x[cell] + y[cell] + z[cell] > 0;

/** Where each slice begins, and where the last one ends. */
export function startsOf(widths: number[]): number[] {
  let end = 0;
  return [0, ...widths.map((width) => (end += width))];
}
