// A coarse grid, each of whose blocks has the effective K of its own cells.
import type { Range } from '../../geometry/pore-image.js';
import { total } from '../../linalg/vector.js';
import { effectivePermeability, type EffectiveRequest } from './effective.js';
import { AXES, boxesOf, evenParts, indicesIn, pickCells, pickValues, shapeOfGrid, volumeMean } from './grid.js';
import type { RockGrid } from './grid.js';

/** The blocks that are in work at once. */
const BATCH = 32;
/** The divisions of all blocks together may have this many times the cells of that of the whole grid. */
const BLOCK_WORK = 2;

export interface CoarseGrid extends RockGrid {
  /** The error of each block's K along x, y and z. */
  errors: Float64Array[];
}

/** Blocks hold whole cells, in numbers that differ by at most 1 along an axis. Only the diagonal of K is kept. */
export async function coarseGrid(
  grid: RockGrid,
  counts: number[],
  request: EffectiveRequest,
  onBlocks?: (done: number, all: number) => void,
): Promise<CoarseGrid> {
  const shape = shapeOfGrid(grid);
  const ranges = AXES.map((axis) => evenParts([0, shape[axis]], counts[axis] ?? 1));
  const boxes = boxesOf(ranges);
  const [permeability, errors] = [0, 1].map(() => AXES.map(() => new Float64Array(boxes.length)));
  const porosity = grid.porosity && new Float64Array(boxes.length);
  const mostCells = request.mostCells * Math.min(1, BLOCK_WORK / boxes.length);

  async function solveBlock(box: Range[], block: number): Promise<void> {
    const indices = indicesIn(box);
    const part = pickCells(grid, indices);
    const { byAxis } = await effectivePermeability(part, { ...request, mostCells, onDivision: undefined });
    byAxis.forEach((entry, axis) => {
      [permeability[axis][block], errors[axis][block]] = [entry?.value ?? 0, entry?.error ?? 0];
    });
    if (!porosity || !grid.porosity) return;
    const own = pickValues(grid.porosity, shape, indices);
    porosity[block] = volumeMean(part, (cell) => own[cell]);
  }

  for (let first = 0; first < boxes.length; first += BATCH) {
    onBlocks?.(first, boxes.length);
    await Promise.all(boxes.slice(first, first + BATCH).map((box, k) => solveBlock(box, first + k)));
  }
  const widths = ranges.map((along, axis) => along.map((range) => total(grid.widths[axis].slice(...range))));
  return { dimension: grid.dimension, widths, permeability, porosity, errors };
}
