// The subvolumes of a study as one grid of K, where they tile a box.
import type { ScanBlocks } from '../../io/grdecl/scan-blocks.js';
import { meanOf, total } from '../../linalg/vector.js';
import { cutError } from '../../offline/upscaling/cut-error.js';
import { AXES, type RockGrid } from '../../offline/upscaling/grid.js';
import type { CellResult } from '../../results/cell.js';
import type { Group, Plan } from '../plan/plan.js';
import type { RunStore } from '../runs/store.js';

export interface BlockGrid {
  /** The name of its deck. */
  file: string;
  /** The point of the sweep. */
  inputs: Group['inputs'];
  /** The part of the scan that the blocks fill. */
  crop: string;
  grid: RockGrid;
  scan: ScanBlocks;
}

/** The distinct ranges of the crops along each axis, rising. */
function rangesOf({ runs }: Group): number[][][] {
  const crops = runs.map(({ inputs }) => String(inputs.crop).split(','));
  return crops[0].map((_, axis) =>
    [...new Set(crops.map((crop) => crop[axis]))].map((range) => range.split(':').map(Number)),
  );
}

/** The larger of two means: that in which open blocks count most, as in parallel, and that in which all count alike. */
function relativeError(values: Float64Array, errors: Float64Array): number {
  const ratios = errors.map((error, block) => error / values[block]).filter(Number.isFinite);
  return ratios.length === 0 ? 0 : Math.max(total(errors) / total(values), meanOf(ratios));
}

/** The mean width of the throats, in the results' voxels. Where a solver gives none, it is that of slits with the same K. */
function throatWidthOf(blocks: CellResult[]): number {
  const widths = blocks.flatMap(({ image, permeability, porosity }) => {
    const greatest = Math.max(...permeability.value.map((row, axis) => row[axis] ?? 0));
    return greatest > 0 && porosity > 0 ? (image?.throatWidth ?? Math.sqrt((12 * greatest) / porosity)) : [];
  });
  return widths.length > 0 ? meanOf(widths) : 0;
}

/** Undefined unless the group is a whole tiling, and every block has K along every axis and a voxel size. */
function blockGridOf(group: Group, store: RunStore): Omit<BlockGrid, 'file'> | undefined {
  const ranges = rangesOf(group);
  const blocks = group.runs.flatMap(({ job }) => (store.read(job.key)?.result as CellResult | undefined) ?? []);
  const isUsable = ({ dimension, permeability: { value } }: CellResult): boolean =>
    dimension === ranges.length && value.every((row, axis) => row[axis] !== null);
  const isWhole = blocks.length === ranges.reduce((count, { length }) => count * length, 1);
  if (!isWhole || !blocks.every(isUsable)) return undefined;
  const [{ dimension, length, image, boundary, input }] = blocks;
  if (length === null || boundary === 'periodic') return undefined;

  const diagonalOf = (part: 'value' | 'error'): Float64Array[] =>
    AXES.map((axis) =>
      Float64Array.from(blocks, ({ permeability }) => (permeability[part].at(axis)?.[axis] ?? 0) * length ** 2),
    );
  const [permeability, errors] = [diagonalOf('value'), diagonalOf('error')];
  const voxelEdge = (axis: number): number => (length * (image?.edges?.[axis] ?? 1)) / (input.options.bin ?? 1);
  const widths = AXES.map((axis) => ranges.at(axis)?.map(([start, end]) => (end - start) * voxelEdge(axis)) ?? [1]);
  const shortestEdge = Math.min(...widths.slice(0, dimension).map(meanOf));
  const own = permeability.slice(0, dimension);
  const rounded = (error: number): number => Number(error.toPrecision(3));
  return {
    inputs: group.inputs,
    crop: ranges.map((along) => `${along[0][0]}:${along[along.length - 1][1]}`).join(),
    grid: { dimension, widths, permeability, porosity: Float64Array.from(blocks, ({ porosity }) => porosity) },
    scan: {
      dimension,
      boundary,
      converged: blocks.every(({ converged }) => converged),
      blockError: own.map((values, axis) => rounded(relativeError(values, errors[axis]))),
      cutError: rounded(cutError(own, (throatWidthOf(blocks) * length) / shortestEdge, boundary === 'mirror')),
    },
  };
}

/** One grid for each size of subvolume and each point of the sweep, as far as the runs allow. */
export function blockGridsOf({ study, groups }: Plan, store: RunStore): BlockGrid[] {
  const { subvolumes } = study.description;
  if (!subvolumes || subvolumes.count !== undefined) return [];
  return groups.flatMap((group, k) => {
    const found = blockGridOf(group, store);
    return found ? { ...found, file: groups.length > 1 ? `blocks-${k + 1}.grdecl` : 'blocks.grdecl' } : [];
  });
}
