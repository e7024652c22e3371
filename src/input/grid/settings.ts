import * as z from 'zod/mini';
import { expecting, count, fraction, number, text, within } from '../../io/schema.js';
import type { Boundary } from '../../offline/voxel/options.js';
import { CELL_SETTINGS } from '../cell/settings.js';

/** Metres, or text with a unit. A text may list several, and a unit after the last alone holds for all. */
export type Lengths = string | number | readonly (string | number)[];

/** The options of `interstice upscale` that bear on its numbers. A result records those that were given. */
export interface UpscaleSettings {
  /** "sealed" (the default) and "mirror" are the same for a grid, and give the diagonal; "periodic" gives the tensor. */
  boundary?: Boundary;
  /** One direction only. */
  axis?: 'x' | 'y' | 'z';
  /** The relative error wanted. Without it, 0.01 is tried for, with moderate work. */
  tol?: number;
  /** The number of coarse blocks along each axis. */
  blocks?: number[];
  /** The unit of the file's values, such as "mD". By default mD in a deck, and otherwise m². */
  unit?: string;
  /** The size of the cells, or their sizes along x, y and z, for a file that states none. */
  spacing?: Lengths;
  /** The width of each column of cells. */
  dx?: Lengths;
  /** The size of each row, in the order of the file. */
  dy?: Lengths;
  /** The thickness of each slice or layer, in the order of the file. */
  dz?: Lengths;
  /** The porosity of the permeable cells, for a file that states none. */
  porosity?: number;
  /** One plane of a deck as a 2D grid, such as "j=1". It counts from 1. */
  slice?: string;
  /** The cells along x, y and z, of a raw file or of a deck that does not state them. */
  shape?: number[];
  /** The type of a raw file's values, such as "float32". */
  dtype?: string;
  /** The name of the array in a file that holds several, or one name for each axis, as in "kx,ky,kz". */
  array?: string;
}

const wantedLengths = expecting('lengths, such as "20ft,10ft,2ft"');
const lengths = z.optional(z.union([text, number, z.array(z.union([text, number]))], wantedLengths));
const plane = expecting('a plane, such as j=1');

export const UPSCALE_SETTINGS = {
  boundary: CELL_SETTINGS.boundary,
  axis: CELL_SETTINGS.axis,
  tol: z.optional(fraction('0.01')),
  blocks: z.optional(z.array(count, expecting('a count for each axis, such as 4x4x2'))),
  unit: z.optional(text),
  spacing: lengths,
  dx: lengths,
  dy: lengths,
  dz: lengths,
  porosity: z.optional(within(1e-9, 1)),
  slice: z.optional(z.string(plane).check(z.regex(/^[ijk]=[1-9]\d*$/, plane))),
  shape: CELL_SETTINGS.shape,
  dtype: CELL_SETTINGS.dtype,
  array: CELL_SETTINGS.array,
};
