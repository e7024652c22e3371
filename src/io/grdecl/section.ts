// One plane of an Eclipse grid, as the bed of a 2D case.
import { InputError } from '../../base/errors.js';
import type { Triple } from '../../geometry/pore-image.js';
import type { Gridded } from '../../model/gridded.js';
import { checkLimit } from '../limits.js';
import { cellText, isInLine } from './geometry.js';
import { readDeckGrid, type DeckOptions } from './grid.js';

export interface SectionOptions extends DeckOptions {
  /** One index, counted from 1. */
  slice?: { i?: number; j?: number; k?: number };
}

const INDICES = ['i', 'j', 'k'] as const;

/** Versions up to 0.2.0 export a 2D cell with K₂₂ in PERMY alone, and say so in the file's heading. */
const PLACEHOLDER_PERMZ = /^-- 2D coefficients from Interstice.*\n(--.*\n)*?--.*The mean of K11 and K22 stands in/;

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

function linesOf(steps: number[]): number[] {
  let sum = 0;
  return [0, ...steps.map((step) => (sum += step))];
}

/** K along the plane's two axes in mD, and NaN in inactive cells. The lines are in metres. */
export function readSection(text: string, options: SectionOptions): Gridded {
  const grid = readDeckGrid(text, options);
  const { shape } = grid;
  const [across, index] = planeOf(shape, options.slice);
  const axes = [0, 1, 2].toSpliced(across, 1);
  const [columns, rows] = axes.map((axis) => shape[axis]);
  checkLimit('gridLines', Math.max(columns, rows));
  const isUpright = across !== 2;
  const cellAt = (column: number, row: number): Triple =>
    [column, isUpright ? rows - 1 - row : row].toSpliced(across, 0, index) as Triple;
  const [widths, heights] = grid.steps(
    shape.map((count, axis) => (axis === across ? [index, index + 1] : [0, count])),
    axes,
  );

  // A grid of one plane is the whole model, so its thickness weights the flow. A chosen slice gives K alone.
  const thickness = options.slice ? undefined : grid.size(cellAt(0, 0), across);
  const componentAxes = PLACEHOLDER_PERMZ.test(text.slice(0, 4096)) ? [0, 1] : axes;
  const components = axes.map(() => new Float64Array(columns * rows).fill(NaN));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = cellAt(column, row);
      if (thickness && !isInLine(grid.size(cell, across), thickness, thickness)) {
        throw new InputError(
          `the cell ${cellText(cell)} is out of line: its size along ${INDICES[across]} differs from that of others. ` +
            `Give one thickness, or take K alone with "slice": { ${INDICES[across]}: 1 }.`,
        );
      }
      if (!grid.isActive(cell)) continue;
      componentAxes.forEach((axis, k) => (components[k][column + columns * row] = grid.permeability(cell, axis)));
    }
  }
  return { lines: [linesOf(widths), linesOf(isUpright ? heights.toReversed() : heights)], components };
}
