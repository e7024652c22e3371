import { option } from '../base/option-names.js';
import type { GridInput } from '../input/grid/read.js';
import type { UpscaleSettings } from '../input/grid/settings.js';
import type { ScanBlocks } from '../io/grdecl/scan-blocks.js';
import { errorPercentText } from '../io/text/digits.js';
import { total } from '../linalg/vector.js';
import type { Estimate, Tensor } from '../offline/coefficients.js';
import type { CoarseGrid } from '../offline/upscaling/blocks.js';
import type { EffectivePermeability } from '../offline/upscaling/effective.js';
import { isPermeable, shapeOfGrid, volumeMean, type RockGrid } from '../offline/upscaling/grid.js';
import { meanBounds } from '../offline/upscaling/means.js';
import { cellResult, type CellResult } from './cell.js';
import type { CoarseBlocks, Upscaling } from './upscaling.js';
import { upTo } from '../base/combinations.js';

/** The relative error that is tried for, if no tolerance is given. */
export const UPSCALING_TOLERANCE = 0.01;

/** The result of `interstice upscale`: a cell result in m², with the grid's facts and bounds. */
export type UpscaleResult = CellResult & { upscaling: Upscaling };

/** The greatest relative error of the blocks' K. */
export function worstBlockError({ permeability: { value, error } }: CoarseBlocks): number {
  const worst = value.map((along, axis) =>
    along.reduce((most, K, block) => Math.max(most, error[axis][block] / K || 0), 0),
  );
  return Math.max(...worst);
}

function coarseBlocks({ dimension, widths, permeability, errors, porosity }: CoarseGrid): CoarseBlocks {
  const [value, error] = [permeability, errors].map((byAxis) => byAxis.slice(0, dimension).map((along) => [...along]));
  return {
    widths: widths.slice(0, dimension),
    permeability: { value, error },
    porosity: porosity ? [...porosity] : null,
  };
}

/** Adds the errors of a scan's blocks. Blocks with no path between them may still have one in the scan. */
function withScanErrors(K: Estimate<Tensor>, scan: ScanBlocks, bounds: Upscaling['bounds']): Estimate<Tensor> {
  // A slice of a 3D scan has its own axes, so it takes the largest error along each.
  const blockError = (axis: number): number =>
    K.value.length === scan.dimension ? scan.blockError[axis] : Math.max(...scan.blockError);
  const sizes = K.value.map((row, axis) => {
    const value = row[axis];
    return value ? value * (blockError(axis) + scan.cutError) : (bounds[axis]?.wiener[1] ?? 0);
  });
  const error = K.error.map((row, i) =>
    row.map((own, j) => (own === null ? null : own + Math.sqrt(sizes[i] * sizes[j]))),
  );
  return { value: K.value, error };
}

function scanWarning({ boundary, cutError, converged }: ScanBlocks): string {
  return (
    `This K is an approximation: the cells are blocks of a scan, solved apart with ${boundary} sides, so no flow winds ` +
    `between them. That mostly lowers K, and the error allows ${errorPercentText(cutError)} for it, as an ` +
    'estimate. Berea sandstone in eight blocks of 100³ voxels comes out 3% low with mirror sides, and 10% low with ' +
    `sealed ones. Larger blocks do better.${converged ? '' : ' Some blocks did not reach their tolerance.'}`
  );
}

/** Near the percolation threshold K hangs on a few paths, which the cuts sever. The blocks' scatter does not show how many. */
function closedBlockWarnings({ dimension, permeability, porosity }: RockGrid): string[] {
  const isCut = (block: number): boolean =>
    porosity?.[block] !== 0 && permeability.slice(0, dimension).some((along) => along[block] === 0);
  const blocks = upTo(permeability[0].length);
  const count = blocks.filter(isCut).length;
  if (count === 0 || blocks.length === 1) return [];
  return [
    `In ${count} of ${blocks.length} blocks the pores do not connect along every axis. If paths wind from block to ` +
      'block there, K may be off by a factor of 3 or more, which its error does not cover. Compare with larger blocks.',
  ];
}

function accuracyWarnings(gridError: number, blockError: number, tol?: number): string[] {
  const hint =
    tol === undefined
      ? `With ${option('tol')} the cells are divided further, which takes longer`
      : 'The cells cannot be divided further within the limits of memory and work';
  return Object.entries({ K: gridError, "the worst block's K": blockError })
    .filter(([, error]) => error > (tol ?? UPSCALING_TOLERANCE))
    .map(
      ([name, error]) => `The division of the cells leaves an error of ${errorPercentText(error)} in ${name}. ${hint}.`,
    );
}

export function upscaleResult(
  { grid, axes, scan, warnings }: GridInput,
  { tensor, byAxis, crossed, percolates, steps }: EffectivePermeability,
  coarse: CoarseGrid | undefined,
  { file, settings }: { file: string | null; settings: UpscaleSettings },
): UpscaleResult {
  const { boundary = 'sealed', axis, tol } = settings;
  const own = <Entry>(list: Entry[]): Entry[] => list.slice(0, grid.dimension);
  const bounds = own(byAxis).map((entry, along) => {
    if (!entry) return null;
    const isErrorSampled = entry.position !== undefined;
    return { ...meanBounds(grid, along), solved: entry.bounds, cells: entry.cells, isErrorSampled };
  });
  const K = { value: own(tensor.value).map(own), error: own(tensor.error).map(own) };
  const blocks = coarse ? coarseBlocks(coarse) : null;
  const gridError = Math.max(...byAxis.map((entry) => (entry?.value ? entry.error / entry.value : 0)));
  const inaccuracies = accuracyWarnings(gridError, blocks ? worstBlockError(blocks) : 0, tol);
  const closed = [...'xyz'].filter((_, along) => byAxis[along] && !percolates[along]);
  const porosityIn = (cell: number): number => grid.porosity?.[cell] ?? Number(isPermeable(grid, cell));
  const noPorosity =
    'No porosity is given, so the fraction of permeable cells stands in for it in the result and its exports. ' +
    `Give ${option('porosity')}, or PORO in a deck.`;

  const result = cellResult(
    {
      converged: (tol === undefined || inaccuracies.length === 0) && (scan?.converged ?? true),
      porosity: volumeMean(grid, porosityIn),
      connectedPorosity: volumeMean(grid, (cell) => (crossed[cell] ? porosityIn(cell) : 0)),
      percolates: own(percolates),
      permeability: scan ? withScanErrors(K, scan, bounds) : K,
      interface: null,
      iterations: steps,
      warnings: [
        ...warnings,
        ...(grid.porosity ? [] : [noPorosity]),
        ...(closed.length > 0
          ? [`No path of permeable cells crosses the grid along ${closed.join(', ')}, so K is 0 there.`]
          : []),
        ...inaccuracies,
        ...(scan ? [scanWarning(scan), ...closedBlockWarnings(grid)] : []),
      ],
    },
    {
      length: 1,
      method: 'finite-elements',
      boundary,
      image: null,
      input: { file, cell: null, options: { axis, tol, boundary: settings.boundary } },
    },
  );
  const upscaling: Upscaling = {
    shape: own(shapeOfGrid(grid)),
    size: own(grid.widths).map(total),
    axes,
    permeableFraction: volumeMean(grid, (cell) => Number(isPermeable(grid, cell))),
    hasPorosity: grid.porosity !== undefined,
    bounds,
    blocks,
    scan: scan ?? null,
    options: settings,
  };
  return { ...result, upscaling };
}
