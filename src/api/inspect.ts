import { join } from 'node:path';
import { CELL_SETTINGS, type CellSettings } from '../input/cell/settings.js';
import { naming } from '../io/disk/bytes.js';
import { writeWhole } from '../io/disk/drafts.js';
import { prepareFolder } from '../io/disk/files.js';
import { resultText, thisProgram } from '../io/disk/result-file.js';
import { keys, validate } from '../io/schema.js';
import { inspectScan } from '../scan/inspect.js';
import type { InspectionResult } from '../scan/inspection-result.js';
import { RUN_OPTIONS, stated } from './options.js';
import { shellWord } from '../io/text/shell.js';

export interface InspectOptions extends CellSettings {
  /** A folder for `inspection.json` and the pictures. A `result.json` in it stays as it is. */
  out?: string;
}

const inspectOptions = keys({ ...CELL_SETTINGS, out: RUN_OPTIONS.out });

function cellCommand(file: string, settings: CellSettings): string {
  const flags = Object.entries(settings).flatMap(([key, value]: [string, unknown]) => {
    if (value === true) return [`--${key}`];
    return [`--${key}`, key === 'shape' && Array.isArray(value) ? value.join('x') : String(value)];
  });
  return ['interstice', 'cell', file.startsWith('-') ? `./${file}` : file, ...flags].map(shellWord).join(' ');
}

/** The shape and the values of an image, what would spoil its K, and the command to solve it. */
export async function inspectImage(file: string, options: InspectOptions = {}): Promise<InspectionResult> {
  const { out, ...given } = validate(inspectOptions, options, 'options');
  const settings = stated(given);
  const [inspection, preview] = await naming(file, () => inspectScan(file, settings));
  const pictures =
    out !== undefined && preview ? await (await import('../report/scan-slices.js')).slicePictures(preview) : [];
  const result: InspectionResult = {
    format: 'interstice/inspection-result',
    version: 1,
    ...inspection,
    advice: inspection.advice.map((advice) => ({ ...advice, command: cellCommand(file, advice.options) })),
    pictures: pictures.map(({ name }) => name),
    input: { file, options: settings },
    program: thisProgram(),
  };
  if (out !== undefined) {
    prepareFolder(out);
    for (const { name, png } of pictures) writeWhole(join(out, name), [png]);
    writeWhole(join(out, 'inspection.json'), [resultText(result)]);
  }
  return result;
}
