import type { ProgressListener } from '../../base/progress.js';
import type { CellResult } from '../../io/cell/result.js';
import type { CellSettings } from '../../io/cell/settings.js';
import type { GridFields } from '../../io/pictures/grid.js';
import type { PlaneFields } from '../../offline/plane/fields.js';

/** A call of `computeCell`, with its options checked. */
export interface CellJob {
  file: string | null;
  settings: CellSettings;
  /** One of many parts of an image, which may well have no pore. */
  isSubvolume?: boolean;
  out?: string;
  threads?: number;
  onProgress?: ProgressListener;
}

/** What each kind of input comes to. */
export interface SolvedCell {
  result: CellResult;
  fields(): PlaneFields | GridFields;
}
