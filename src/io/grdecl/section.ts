// One plane of an Eclipse grid. In its arrays i runs fastest, then j, then k, which counts downwards.
import { InputError } from '../../base/errors.js';
import type { Gridded } from '../../model/gridded.js';
import { checkLimit } from '../limits.js';
import { parseDeck } from './deck.js';
import type { DeckArray } from './array.js';

export interface SectionOptions {
  shape?: readonly number[];
  /** One index, counted from 1. */
  slice?: { i?: number; j?: number; k?: number };
}

type Arrays = Map<string, DeckArray>;

const INDICES = ['i', 'j', 'k'] as const;
/** Cells of one row whose sizes or places differ by less than this share of their size are in line. */
const IN_LINE = 1e-2;

function shapeOf(arrays: Arrays, given?: readonly number[]): number[] {
  const sizes = arrays.get('DIMENS');
  // A fourth number is enough to show the fault.
  const stated = sizes && Array.from({ length: Math.min(sizes.length, 4) }, (_, axis) => sizes.at(axis));
  const shape = [...(stated ?? given ?? (arrays.get('PERMX')?.length === 1 ? [1, 1, 1] : []))];
  if (shape.length === 0) throw new InputError('it has no SPECGRID or DIMENS. Add one, or give "shape": [nx, ny, nz].');
  if (shape.length !== 3 || !shape.every((count) => Number.isInteger(count) && count > 0))
    throw new InputError(`the grid's size is "${shape.join(' ')}", and must be three positive whole numbers.`);
  if (given && String(given) !== String(shape))
    throw new InputError(`its grid is ${shape.join(' × ')}, and "shape" says otherwise. Leave "shape" out.`);
  const [nx, ny, nz] = shape;
  const cells = nx * ny * nz;
  const lengths = { DIMENS: 3, DXV: nx, DYV: ny, DZV: nz, COORD: 6 * (nx + 1) * (ny + 1), ZCORN: 8 * cells };
  arrays.forEach(({ length }, keyword) => {
    const wanted = (lengths as Record<string, number>)[keyword] ?? cells;
    if (length === wanted || (keyword === 'TOPS' && length === nx * ny)) return;
    throw new InputError(`${keyword} has ${length} values, and a grid of ${shape.join(' × ')} needs ${wanted}.`);
  });
  return shape;
}

/** The axis across the plane, and the plane's index along it. */
function planeOf(shape: number[], slice: SectionOptions['slice'] = {}): [number, number] {
  const chosen = [0, 1, 2].filter((axis) => slice[INDICES[axis]] !== undefined);
  const axis = chosen.length === 0 ? [1, 2, 0].find((flat) => shape[flat] === 1) : chosen[0];
  if (axis === undefined || chosen.length > 1)
    throw new InputError(`its grid is ${shape.join(' × ')}. Choose one plane, as with "slice": { j: 1 }.`);
  const index = slice[INDICES[axis]] ?? 1;
  if (index > shape[axis]) throw new InputError(`"slice" asks for ${INDICES[axis]} = ${index}, of ${shape[axis]}.`);
  return [axis, index - 1];
}

/** A cell's size along an axis, and the depth of its top. Where the file is silent, all cells are alike. */
function geometryOf(
  arrays: Arrays,
  [nx, ny]: number[],
): Record<'size' | 'top', (cell: number[], axis: number) => number> {
  const [pillars, depths] = [arrays.get('COORD'), arrays.get('ZCORN')];
  const firstCorner = ([i, j, k]: number[]): number => 2 * i + 4 * nx * j + 8 * nx * ny * k;
  const [lists, steps] = ['', 'V'].map((suffix) => ['DX', 'DY', 'DZ'].map((name) => arrays.get(name + suffix)));
  return {
    top: (cell) => depths?.at(firstCorner(cell)) ?? arrays.get('TOPS')?.at(cell[0] + nx * cell[1]) ?? 0,
    size(cell, axis) {
      const [i, j, k] = cell;
      if (axis === 2 && depths) return depths.at(firstCorner(cell) + 4 * nx * ny) - depths.at(firstCorner(cell));
      if (axis === 2 || !pillars) return steps[axis]?.at(cell[axis]) ?? lists[axis]?.at(i + nx * (j + ny * k)) ?? 1;
      const here = 6 * (i + (nx + 1) * j);
      const next = here + 6 * (axis === 0 ? 1 : nx + 1);
      return Math.hypot(pillars.at(next) - pillars.at(here), pillars.at(next + 1) - pillars.at(here + 1));
    },
  };
}

/** K along the plane's two axes, in the file's unit, and NaN in inactive cells. The lines hold only proportions. */
export function readSection(text: string, options: SectionOptions): Gridded {
  const arrays = parseDeck(text);
  if (!arrays.has('PERMX')) throw new InputError('it has no PERMX. Give a GRDECL file with permeabilities.');
  const shape = shapeOf(arrays, options.shape);
  const [across, index] = planeOf(shape, options.slice);
  const axes = [0, 1, 2].toSpliced(across, 1);
  const [columns, rows] = axes.map((axis) => shape[axis]);
  checkLimit('gridLines', Math.max(columns, rows));
  const cellAt = (column: number, row: number): number[] =>
    [column, axes[1] === 2 ? rows - 1 - row : row].toSpliced(across, 0, index);

  const isIsotropic = !arrays.has('PERMY') && !arrays.has('PERMZ');
  const sources = axes.map((axis) => {
    const keyword = `PERM${'XYZ'[isIsotropic ? 0 : axis]}`;
    const values = arrays.get(keyword);
    if (!values) throw new InputError(`it has no ${keyword}, which this plane needs. Add it.`);
    return values;
  });
  const { size, top } = geometryOf(arrays, shape);
  const widths = Array.from({ length: columns }, (_, column) => size(cellAt(column, 0), axes[0]));
  const heights = Array.from({ length: rows }, (_, row) => size(cellAt(0, row), axes[1]));
  const isNear = (a: number, b: number, scale: number): boolean => scale > 0 && Math.abs(a - b) <= IN_LINE * scale;

  const active = arrays.get('ACTNUM');
  const components = sources.map(() => new Float64Array(columns * rows));
  heights.forEach((height, row) => {
    const level = top(cellAt(0, row), 2);
    widths.forEach((width, column) => {
      const cell = cellAt(column, row);
      const isLevel = across === 2 || isNear(top(cell, 2), level, height);
      if (!isLevel || !isNear(size(cell, axes[0]), width, width) || !isNear(size(cell, axes[1]), height, height)) {
        const place = cell.map((k) => k + 1).join(', ');
        throw new InputError(`the cell (${place}) is out of line with its row or column. Give a rectangular grid.`);
      }
      const number = cell[0] + shape[0] * (cell[1] + shape[1] * cell[2]);
      for (const k of [0, 1])
        components[k][column + columns * row] = active?.at(number) === 0 ? NaN : sources[k].at(number);
    });
  });
  const lines = [widths, heights].map((steps) => {
    let sum = 0;
    return [0, ...steps.map((step) => (sum += step))];
  });
  return { lines, components };
}
