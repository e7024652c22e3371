// The cell problems of a bed: its K, and the interface coefficients of each side that meets the fluid.
import type { NdArray } from 'ndarray';
import { InputError } from '../base/errors.js';
import { withOptionsAt } from '../base/option-names.js';
import type { PoreImage } from '../geometry/pore-image.js';
import { sourceAxes, turnedPlaneCell } from '../geometry/quarter-turns.js';
import { cellContent, sideOf, tensorOf, type SolvedBedCell } from '../input/case/cell-coefficients.js';
import type { BedCell, CellInput } from '../input/case/cell.js';
import { AXES } from '../input/case/domain.js';
import { cached, type CacheSection } from '../io/disk/cache.js';
import { identity, type Matrix, type Vector } from '../linalg/small-matrix.js';
import type { BedCoefficients, CellInertia } from '../macro/bed-cell.js';
import { frameOf } from '../mesh/mesh.js';
import type { CellBed } from '../model/case.js';
import type { CellResult } from '../results/cell.js';
import { fileOf, type RunOptions } from './options.js';
import { IMAGE_OPTIONS } from '../input/case/bed-schema.js';

export interface BedCellJob extends Pick<CellBed, 'grains' | 'axes'> {
  cell: BedCell;
  /** The case file and the key of the bed, and the key within the bed that names the cell. */
  place: { file: string; bed: string; key: string };
  options: RunOptions;
}

const CELLS: CacheSection<CellResult> = {
  name: 'cells',
  isWorthKeeping: ({ converged }) => converged,
};

const labelOf = ({ place: { file, bed, key } }: BedCellJob): string => `${file}: ${bed}.${key}`;

async function cachedCell(
  job: BedCellJob,
  content: (string | Uint8Array)[],
  compute: () => Promise<CellResult>,
): Promise<SolvedBedCell> {
  const { result, wasCached } = await cached(CELLS, content, () =>
    withOptionsAt({ ...IMAGE_OPTIONS, path: `${job.place.bed}.image` }, compute).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${labelOf(job)}: ${error.message}`) : error;
    }),
  );
  return { result, origin: wasCached ? 'cache' : 'computed' };
}

/** The cell as it is given. A 2D cell of shapes always has the coefficients of its top. */
export async function solveUpright(job: BedCellJob, wantsTop = true): Promise<SolvedBedCell> {
  const { cell, grains, options } = job;
  if ('stored' in cell) return { result: cell.stored, origin: 'stored' };
  const withTop = wantsTop || grains?.kind === 'shapes';
  const content = [...(await cellContent(grains, cell)), ...(withTop ? [] : ['no interface'])];
  return cachedCell(job, content, async () => {
    const { computeCell } = await import('./cell/compute.js');
    return computeCell(cell.source, { ...cell.settings, ...options, interface: withTop });
  });
}

/** A view of the voxels, indexed as `computeCell` takes them: [z, y, x], or in 2D from the top row down. */
async function turnedImage({ dimension, shape, pore }: PoreImage, turn: Matrix): Promise<NdArray> {
  const { default: ndarray } = await import('ndarray');
  const sources = sourceAxes(turn).reverse();
  const steps = sources.map(({ isReversed }, k) => (isReversed === (dimension === 2 && k === 0) ? 1 : -1));
  return ndarray(pore, shape.slice(0, dimension), [1, shape[0], shape[0] * shape[1]].slice(0, dimension))
    .transpose(...sources.map(({ axis }) => axis))
    .step(...steps);
}

/** The cell with another side on top. 2D sides that look alike share their place in the cache. */
async function solveTurned(
  job: BedCellJob,
  input: CellInput,
  turn: Matrix,
  { boundary }: CellResult,
): Promise<SolvedBedCell> {
  const { grains, options } = job;
  const content =
    grains?.kind === 'shapes'
      ? await cellContent({ ...grains, cell: turnedPlaneCell(grains.cell, turn) }, input)
      : [...(await cellContent(grains, input)), JSON.stringify(turn)];
  return cachedCell(job, content, async () => {
    const { computeCell, solveSource } = await import('./cell/compute.js');
    const { source, settings } = input;
    if (grains?.kind !== 'image')
      return (
        await solveSource(source, {
          ...options,
          file: fileOf(source),
          settings: { ...settings, interface: true },
          turn,
        })
      ).result;
    const asImage = { pore: 1, boundary, refine: settings.refine, interface: true } as const;
    return computeCell(await turnedImage(grains.image, turn), { ...asImage, ...options });
  });
}

/** A sample that is not periodic leaves open what couples its axes. For its mirror images that is zero, by symmetry. */
function ofMirrorImages(result: CellResult): CellResult {
  const zeros = (_: string, entry: unknown): unknown => entry ?? 0;
  return {
    ...result,
    interface: result.interface && JSON.parse(JSON.stringify(result.interface), zeros),
  } as CellResult;
}

/** The coefficients of a bed's cell, and the results that they came from, the upright one first. */
export interface SolvedSides {
  coefficients: BedCoefficients;
  cells: SolvedBedCell[];
}

/** `normals` are those of the wanted sides, on the cell's axes. */
export async function solveSides(job: BedCellJob, normals: readonly Vector[]): Promise<SolvedSides> {
  const { cell, axes } = job;
  const isTop = (normal: Vector): boolean => normal.at(-1) === 1;
  const upright = await solveUpright(job, normals.some(isTop));
  const K = tensorOf(upright.result, axes, labelOf(job));
  const cells = [upright];
  const sides: BedCoefficients['sides'] = [];
  for (const normal of normals) {
    const input = 'stored' in cell ? cell.shapes : cell;
    if (!isTop(normal) && !input)
      throw new InputError(
        `${labelOf(job)}: a stored result of an image has the coefficients of its top alone, and the fluid meets ` +
          'another side. Give the image itself, or take the law beavers-joseph.',
      );
    const solved = isTop(normal) || !input ? upright : await solveTurned(job, input, frameOf(normal), upright.result);
    if (solved !== upright) cells.push(solved);
    const side = sideOf(input?.isReflected ? ofMirrorImages(solved.result) : solved.result, normal, labelOf(job));
    if (!side) return { cells, coefficients: { K, sides: [], lacksSides: true } };
    sides.push(side);
  }
  return { cells, coefficients: { K, sides } };
}

/** The cell with a flow along one of its axes. A stored result serves for its own axis, and for all if it has no shapes. */
async function solveInertial(job: BedCellJob, axis: number): Promise<SolvedBedCell> {
  const { cell, grains, options } = job;
  const input = 'stored' in cell ? cell.shapes : cell;
  if ('stored' in cell && cell.stored.inertia && (cell.stored.meanFlow?.axis === axis || !input))
    return { result: cell.stored, origin: 'stored' };
  if (!input)
    throw new InputError(`${labelOf(job)}: the stored result has no flow with inertia. Give β, or the image itself.`);
  return cachedCell(job, [...(await cellContent(grains, input)), `inertia along ${axis}`], async () => {
    const { computeCell } = await import('./cell/compute.js');
    return computeCell(input.source, { ...input.settings, ...options, reynolds: true, axis: AXES[axis] });
  });
}

/** Fits Forchheimer's law along each axis of the cell that the domain sees. */
export async function solveInertia(job: BedCellJob): Promise<{ inertia: CellInertia; cells: SolvedBedCell[] }> {
  const tensor = identity(job.axes[0].length, 0);
  const inertia = { tensor, reynolds: Infinity, misfit: 0 };
  const cells: SolvedBedCell[] = [];
  for (const axis of [...tensor.keys()].filter((own) => job.axes.some((row) => row[own] !== 0))) {
    const solved = await solveInertial(job, axis);
    const { inertia: { forchheimer: fit } = {}, meanFlow } = solved.result;
    if (!fit || !meanFlow || ![fit.value, fit.misfit, fit.range[1]].every((entry) => entry >= 0))
      throw new InputError(`${labelOf(job)}: the cell has no steady flow with inertia along ${AXES[axis]}. Give β.`);
    tensor[axis][axis] = fit.value ** (2 / 3);
    inertia.reynolds = Math.min(inertia.reynolds, fit.range[1] / meanFlow.grain);
    inertia.misfit = Math.max(inertia.misfit, fit.misfit);
    cells.push(solved);
  }
  return { inertia, cells };
}
