// The log that Bruker's (SkyScan's) NRecon writes beside its slices: sections of lines "key=value".
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readBytes } from '../disk/files.js';
import { decodeText, parseDecimal } from '../text/characters.js';
import { Fields } from './header.js';
import { withWarnings, type ImageSource } from './source.js';

const LONGEST_LOG = 1 << 20;

export interface ScannerLog {
  name: string;
  /** The names of the slices are this and a number. */
  prefix: string;
  reconstruction: Fields;
}

/** The section of the acquisition has pixel sizes too, but those are the camera's. */
function sectionOf(text: string, title: string): Fields {
  const fields = new Fields();
  const section = text.split(/^[ \t]*\[/m).findLast((part) => part.toLowerCase().startsWith(`${title}]`)) ?? '';
  for (const [, key, value] of section.matchAll(/^([^=\n]+)=(.*)$/gm)) fields.set(key, value);
  return fields;
}

/** NaN if the log does not say. Its decimal sign is that of the scanner's computer. */
const numberIn = ({ reconstruction }: ScannerLog, key: string): number =>
  parseDecimal((reconstruction.get(key) ?? '').replace(',', '.'));

const pixelSize = (log: ScannerLog): number => numberIn(log, 'Pixel Size (um)');

/** The logs of reconstructions among the names in a folder. */
export function scannerLogs(folder: string, names: string[]): ScannerLog[] {
  return names.flatMap((name) => {
    const entry = /\.log$/i.test(name) ? statSync(join(folder, name), { throwIfNoEntry: false }) : undefined;
    if (!entry?.isFile() || entry.size > LONGEST_LOG) return [];
    const text = decodeText(readBytes(join(folder, name), LONGEST_LOG));
    const prefix = sectionOf(text, 'file name convention').get('Filename Prefix') ?? name.slice(0, -'.log'.length);
    const log = { name, prefix, reconstruction: sectionOf(text, 'reconstruction') };
    return pixelSize(log) > 0 ? [log] : [];
  });
}

export function isSliceOf({ prefix }: ScannerLog, name: string): boolean {
  return name.toLowerCase().startsWith(prefix.toLowerCase()) && /^_?\d+\.\w+$/.test(name.slice(prefix.length));
}

/** The slices with the log's voxel size. Their names are numbered in steps of `numberingStep`. */
export function withLog(source: ImageSource, log: ScannerLog, numberingStep: number): ImageSource {
  const [width, height, count] = source.shape;
  const sizes = ['Width', 'Height'].map((side) => numberIn(log, `Result Image ${side} (pixels)`));
  if (sizes.some((size, axis) => size > 0 && size !== source.shape[axis])) {
    return withWarnings(
      source,
      `${log.name} describes slices of ${sizes.join(' × ')} pixels, and these have ${width} × ${height}. ` +
        `They may have been resized, so its pixel size of ${pixelSize(log)} µm was not taken.`,
    );
  }
  const warnings = [];
  const logged = numberIn(log, 'Sections Count');
  if (logged > 0 && logged !== count)
    warnings.push(`${log.name} lists ${logged} slices, and the folder holds ${count}.`);

  const pixel = pixelSize(log);
  const step = Math.max(numberingStep, numberIn(log, 'Section to Section Step') || 1);
  // If the pixels were joined too, the log does not say whether the step counts them before or after.
  const depth = step > 1 && numberIn(log, 'Undersampling factor') > 1 ? [] : [step * pixel];
  if (step > 1 && depth.length > 0)
    warnings.push(`The sections go up in steps of ${step}, so the slices are taken to lie ${step} pixels apart.`);
  return withWarnings({ ...source, spacing: { edges: [pixel, pixel, ...depth], unit: 1e-6 } }, ...warnings);
}
