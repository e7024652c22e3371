import type { ProgressListener } from '../../base/progress.js';
import type { CellDescription } from '../../input/cell/file.js';
import type { CellResult } from '../../results/cell.js';
import { checkSettings, type CellSettings, type InputKind } from '../../input/cell/settings.js';
import { prepareFolder } from '../../io/disk/files.js';
import type { OutputFolder } from '../../io/disk/output-folder.js';
import type { GridFields } from '../../geometry/grid-fields.js';
import type { PlaneFields } from '../../offline/plane/fields.js';
import type { ScanSummary } from '../../scan/summary.js';
import type { Matrix } from '../../linalg/small-matrix.js';

/** A call of `computeCell`, with its options checked. */
export interface CellJob {
  file: string | null;
  settings: CellSettings;
  /** One of many parts of an image, which may well have no pore. */
  isSubvolume?: boolean;
  /** Shapes are turned by right angles first, so that another side is on top. The rows are the new axes. */
  turn?: Matrix;
  out?: string;
  threads?: number;
  onProgress?: ProgressListener;
}

/** What each kind of input comes to. */
export interface SolvedCell {
  result: CellResult;
  fields(): PlaneFields | GridFields;
  /** The output that already holds the fields of a large scan, in pieces. `fields` then gives a reduced copy. */
  pieces?: OutputFolder;
  /** What the report shows of an image. */
  scan?: ScanSummary;
}

/** For messages. */
export const nameOf = ({ file }: CellJob): string => file ?? 'cell';

/** Once the shapes are read, and before they are solved: checks the rest of the job. Gives what a result records of it. */
export function acceptShapes(
  document: unknown,
  kind: InputKind,
  job: CellJob,
): Pick<CellResult, 'boundary' | 'image' | 'input'> {
  const { file, settings, out } = job;
  checkSettings(settings, kind, nameOf(job));
  if (out !== undefined) prepareFolder(out);
  const cell = structuredClone(document as CellDescription);
  return { boundary: 'periodic', image: null, input: { file, cell, options: settings } };
}
