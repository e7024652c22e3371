// What the result of a grid of K holds, beyond that of any cell.
import type { UpscaleSettings } from '../input/grid/settings.js';
import type { ScanBlocks } from '../io/grdecl/scan-blocks.js';
import type { Estimate } from '../offline/coefficients.js';

/** Bounds on one entry of the diagonal of K, each as [lower, upper] in m². */
export interface PermeabilityBounds {
  /** The harmonic and the arithmetic mean of the cells. */
  wiener: number[];
  /** The means along rows and across slices, taken in either order. */
  cardwellParsons: number[];
  /** The closest bounds, from a flux that conserves mass and from a continuous pressure. */
  solved: number[];
  /** The cells of the finest division of the grid that was solved. */
  cells: number;
  /** Whether the error is estimated from windows of the grid, and so is smaller than the solved bounds prove. */
  isErrorSampled: boolean;
}

/** A coarse grid. Its blocks are listed with x fastest and the last axis pointing up. */
export interface CoarseBlocks {
  /** The sizes of the blocks along each axis, in m. */
  widths: number[][];
  /** For each axis, the K of every block in m². */
  permeability: Estimate<number[][]>;
  /** The porosity of every block, or null if the grid has none. */
  porosity: number[] | null;
}

export interface Upscaling {
  /** The grid's cells along each axis. */
  shape: number[];
  /** Its length along each axis, in m. */
  size: number[];
  /** How x, y and z lie in the file. */
  axes: string;
  /** The fraction of its volume that has a K above zero. */
  permeableFraction: number;
  /** Whether a porosity was given. If not, `porosity` is the permeable fraction. */
  hasPorosity: boolean;
  /** The bounds along each axis, or null where K was not computed. They are those of the grid, even if it stands for a scan. */
  bounds: (PermeabilityBounds | null)[];
  /** The coarse grid, if one was asked for. */
  blocks: CoarseBlocks | null;
  /** If the cells are the blocks of a scan, the errors that this adds. */
  scan: ScanBlocks | null;
  /** The options that were given. */
  options: UpscaleSettings;
}
