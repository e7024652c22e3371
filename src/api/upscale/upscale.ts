import type { NdArray } from 'ndarray';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import { threadsFor, withThreads } from '../../base/threads.js';
import { readRockGrid } from '../../input/grid/read.js';
import { UPSCALE_SETTINGS, type UpscaleSettings } from '../../input/grid/settings.js';
import { prepareFolder } from '../../io/disk/files.js';
import { keys, validate } from '../../io/schema.js';
import { coarseGrid } from '../../offline/upscaling/blocks.js';
import { MODERATE_CELLS, solveBound } from '../../offline/upscaling/bracket.js';
import { effectivePermeability, type EffectiveRequest } from '../../offline/upscaling/effective.js';
import { AXES, cellCount, shapeOfGrid, type RockGrid } from '../../offline/upscaling/grid.js';
import { cellsThatFit } from '../../offline/upscaling/memory.js';
import { countText } from '../../offline/voxel/memory.js';
import { upscaleResult, UPSCALING_TOLERANCE, type UpscaleResult } from '../../results/upscale.js';
import { fileOf, RUN_OPTIONS, stated, type RunOptions } from '../options.js';

export interface UpscaleOptions extends UpscaleSettings, RunOptions {
  /** A folder for `result.json`, the grid as VTK, `report.html` and, with `blocks`, `upscaled.grdecl`. */
  out?: string;
}

/** The most cells in a division of the grid, if a tolerance is given. */
const MOST_CELLS = 6_000_000;
/** A thread is worth its start for this many given cells. */
const CELLS_PER_THREAD = 500;
/** Each of three axes has a lower and an upper bound. */
const MOST_THREADS = 6;

const upscaleOptions = keys({ ...UPSCALE_SETTINGS, ...RUN_OPTIONS });

function checkRequest(grid: RockGrid, { axis, blocks }: UpscaleSettings): void {
  if (axis === 'z' && grid.dimension === 2) throw new OptionError('axis', 'the grid is 2D. Give x or y.');
  if (!blocks) return;
  if (axis) throw new OptionError('blocks', `a coarse grid needs K along every axis. Leave out ${option('axis')}.`);
  const shape = shapeOfGrid(grid).slice(0, grid.dimension);
  if (blocks.length !== shape.length || blocks.some((count, along) => count > shape[along])) {
    throw new OptionError(
      'blocks',
      `the grid has ${shape.join(' × ')} cells. Give a count for each of its axes, up to ${shape.join('x')}.`,
    );
  }
}

/** Refuses a folder in which a file of the results would replace the grid itself. */
function checkFolder(out: string, file: string | null): void {
  prepareFolder(out);
  if (file !== null && realpathSync(file) === join(realpathSync(out), 'upscaled.grdecl'))
    throw new InputError(`${file}: the results would replace this file. Give another folder as ${option('out')}.`);
}

/**
 * The effective permeability of a 2D or 3D grid of K, with its error and bounds, as a cell result in m². `source` is the
 * path of a deck, an array or a table of text; or an array, indexed [z, y, x] or [row, column]. Check `converged`.
 */
export async function upscaleGrid(source: string | NdArray, options: UpscaleOptions = {}): Promise<UpscaleResult> {
  const { out, threads, onProgress, ...given } = validate(upscaleOptions, options, 'options');
  const [file, settings] = [fileOf(source), stated(given)];
  onProgress?.({ stage: 'reading the grid' });
  const input = await readRockGrid(source, settings);
  const { grid } = input;
  checkRequest(grid, settings);
  if (out !== undefined) checkFolder(out, file);
  else if (settings.blocks) input.warnings.push(`The coarse grid is written as a deck only with ${option('out')}.`);

  const { tol, axis, blocks } = settings;
  const mostCells = Math.min(tol === undefined ? MODERATE_CELLS : MOST_CELLS, cellsThatFit());
  const solvesThatFit = Math.floor(cellsThatFit() / Math.max(mostCells, cellCount(grid)));
  const workers = threadsFor(
    cellCount(grid),
    CELLS_PER_THREAD,
    Math.min(threads ?? Infinity, solvesThatFit, MOST_THREADS),
  );
  const [whole, coarse] = await withThreads({ name: 'upscaling', local: solveBound }, workers, async (run) => {
    const request: EffectiveRequest = {
      axes: axis ? ['xyz'.indexOf(axis)] : AXES.slice(0, grid.dimension),
      isPeriodic: settings.boundary === 'periodic',
      tolerance: tol ?? UPSCALING_TOLERANCE,
      mostCells,
      run,
      onDivision: (cells, error) => onProgress?.({ stage: `solved on ${countText(cells)} cells`, error }),
    };
    onProgress?.({ stage: 'solving' });
    const found = await effectivePermeability(grid, request);
    const positions = found.byAxis.map((entry) => entry?.position);
    const onBlocks = (done: number, all: number): void => onProgress?.({ stage: 'the blocks', part: [done + 1, all] });
    return [found, blocks && (await coarseGrid(grid, blocks, { ...request, positions }, onBlocks))] as const;
  });

  const result = upscaleResult(input, whole, coarse, { file, settings });
  if (out !== undefined) {
    onProgress?.({ stage: 'writing the grids and the report' });
    await (await import('./output.js')).saveUpscaled(out, result, grid, coarse);
  }
  return result;
}
