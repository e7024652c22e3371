// A rectangular grid as the GRID section of an Eclipse deck.
import { MILLIDARCY } from '../base/units.js';
import { oneLine } from '../io/text/characters.js';
import {
  forEachCell,
  indicesIn,
  isPermeable,
  pickValues,
  shapeOfGrid,
  type RockGrid,
} from '../offline/upscaling/grid.js';
import { figure } from './sheet.js';

/** Eclipse reads 132 characters of a line. */
const PER_LINE = 6;
/** A simulator drops a cell with no pore volume, so a permeable one has at least this porosity. */
const LEAST_POROSITY = 1e-6;

function keywordLines(keyword: string, values: ArrayLike<number>): string {
  const lines = [keyword];
  const figures = Array.from(values, figure);
  for (let first = 0; first < figures.length; first += PER_LINE)
    lines.push(`  ${figures.slice(first, first + PER_LINE).join(' ')}`);
  return [...lines, '/', ''].join('\n');
}

export function deckText(notes: string[], shape: number[], keywords: Record<string, ArrayLike<number>>): string {
  // DIMENS belongs to RUNSPEC, and simulators refuse it in a file that GRID includes.
  const size = ['SPECGRID', `  ${shape.join(' ')} 1 F /`, ''];
  const data = Object.entries(keywords).map(([keyword, values]) => keywordLines(keyword, values));
  return [...notes.map((note) => `-- ${oneLine(note)}`), '', ...size, ...data].join('\n');
}

/** k counts down from the top. A 2D grid is an upright section, one cell thick. A cell with no K and no pores is inactive. */
export function gridDeck(grid: RockGrid, notes: string[]): string {
  const { dimension, permeability, porosity } = grid;
  const [shape, up] = [shapeOfGrid(grid), dimension - 1];
  const order = indicesIn(shape.map((count) => [0, count])).map((along, axis) =>
    axis === up ? along.reverse() : along,
  );
  const downwards = (valueIn: (cell: number, place: Int32Array) => number): Float64Array => {
    const values = new Float64Array(permeability[0].length);
    forEachCell(grid, (cell, place) => (values[cell] = valueIn(cell, place)));
    return pickValues(values, shape, order);
  };
  const axes = dimension === 2 ? [0, 2, 1] : [0, 1, 2];
  const [DX, DY, DZ] = axes.map((axis) => downwards((_, place) => grid.widths[axis][place[axis]]));
  const [PERMX, PERMY, PERMZ] = axes.map((axis) =>
    downwards((cell) => permeability[axis % dimension][cell] / MILLIDARCY),
  );
  const PORO = porosity && downwards((cell) => Math.max(porosity[cell], isPermeable(grid, cell) ? LEAST_POROSITY : 0));
  const ACTNUM = downwards((cell) => Number(isPermeable(grid, cell) || (porosity?.[cell] ?? 0) > 0));
  const TOPS = new Float64Array(shape[0] * shape[axes[1]]);
  const ownNotes = [
    'Permeabilities are in mD and lengths in m, as in a METRIC deck. The top lies at the depth 0.',
    ...(dimension === 2 ? ['The grid is 2D: PERMX is K11 and PERMZ is K22. PERMX stands in for PERMY.'] : []),
    ...(porosity ? [] : ['No porosity was given. Add PORO.']),
  ];
  return deckText(
    [...notes, ...ownNotes],
    axes.map((axis) => shape[axis]),
    { DX, DY, DZ, TOPS, ACTNUM, PERMX, PERMY, PERMZ, ...(PORO && { PORO }) },
  );
}
