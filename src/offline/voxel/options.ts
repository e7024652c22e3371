import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import type { ProgressListener } from '../../base/progress.js';

export type Boundary = 'periodic' | 'sealed' | 'mirror';

export interface GridOptions {
  /** One direction only: 0, 1 or 2. Then only that diagonal entry is computed. */
  axis?: number;
  /** The relative error wanted of K: the solver's for an image (default 1e-3), the total for shapes (default 1e-2). */
  tolerance?: number;
  /** Also compute the interface coefficients. */
  interface?: boolean;
  /** Height of the interface above the highest solid point. */
  offset?: number;
  /** Default: all cores. */
  threads?: number;
  /** The most steps for one flow problem. */
  maxIterations?: number;
  /** Also return the flow. */
  fields?: boolean;
  onProgress?: ProgressListener;
}

export interface ImageOptions extends GridOptions {
  /** Default: periodic if opposite faces match as well as neighbouring slices do, and otherwise sealed. */
  boundary?: Boundary;
  /** Also solve with each voxel cut into this many along each axis, and extrapolate. */
  refine?: number;
}

/** Refuses options that are well formed, but make no sense on a grid of this dimension. */
export function checkOptions({ axis, offset = 0, interface: hasInterface }: GridOptions, dimension: number): void {
  if (axis === 2 && dimension === 2) throw new OptionError('axis', 'a 2D sample has only the axes x and y.');
  if (axis !== undefined && hasInterface) {
    throw new InputError(
      `${option('interface')} needs the permeability in every direction: leave out ${option('axis')}.`,
    );
  }
  if (offset < 0) {
    throw new OptionError('offset', `${offset} puts the interface inside the bed. Give zero or a positive height.`);
  }
}
