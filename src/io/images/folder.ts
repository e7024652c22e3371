// A folder of numbered pictures, which may hold a scanner's previews and its log too.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { ByteFile, naming } from '../disk/bytes.js';
import { checkLimit } from '../limits.js';
import { formatOf, type Format } from './formats.js';
import { refuseOtherFormat } from './other-formats.js';
import { isSliceOf, scannerLogs, withLog, type ScannerLog } from './scanner-log.js';
import { withWarnings, type ImageSource } from './source.js';
import { stacked } from './stack.js';

interface Picture {
  name: string;
  format: Format;
}

/** The names that scanners give to a picture of the whole sample. */
const PREVIEW = /(_spr|_pp\d*|_arc|preview|thumb(nail)?)\.\w+$/i;
/** Beside a series, at most this many other pictures are taken for previews. More are a series of their own. */
const MOST_PREVIEWS = 4;

const numbersIn = (name: string): number[] => (name.match(/\d+/g) ?? []).map(Number);
const patternOf = (name: string): string => name.toLowerCase().replace(/\d+/g, '#');

/** The step of the numbers in the names. They must go up evenly, since a missing slice would change the sample. */
function numberingStep(names: string[]): number {
  const numbers = names.map(numbersIn);
  const varying = numbers[0]
    .map((_, place) => place)
    .filter((place) => numbers.some((row) => row[place] !== numbers[0][place]));
  if (varying.length !== 1) return 1;
  const steps = numbers.slice(1).map((row, z) => row[varying[0]] - numbers[z][varying[0]]);
  const step = steps.reduce((least, other) => Math.min(least, other || Infinity), Infinity);
  const z = steps.findIndex((other) => other !== step);
  if (z >= 0) {
    throw new InputError(
      `a slice is missing or doubled between ${names[z]} and ${names[z + 1]}. Mend that, or renumber them.`,
    );
  }
  return step;
}

/** The whole image, if this file lists the others that hold it. Their names then say nothing of their order. */
async function listedImage(path: string, format: Format): Promise<ImageSource | undefined> {
  const { read, listsItsSlices } = await format.load();
  const file = new ByteFile(path);
  return listsItsSlices?.(file) ? read(file, {}) : undefined;
}

async function openSlice(folder: string, { name, format }: Picture): Promise<ImageSource> {
  const { read, readInFolder = read } = await format.load();
  return readInFolder(new ByteFile(join(folder, name)), {});
}

/** In natural order: slice 2 before slice 10. */
function picturesAmong(names: string[]): Picture[] {
  const pictures = names.flatMap((name) => {
    const format = formatOf(name);
    return format?.picture && !name.startsWith('.') ? [{ name, format }] : [];
  });
  checkLimit('slices', pictures.length);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return pictures.sort((a, b) => compare(a.name, b.name));
}

/** The most pictures whose names differ only in their numbers. Lossless slices come before JPEG copies of them. */
function longestSeries(pictures: Picture[]): Picture[] {
  const byPattern = new Map<string, Picture[]>();
  for (const picture of pictures) memo(byPattern, patternOf(picture.name), () => []).push(picture);
  const rank = ([{ name, format }, ...others]: Picture[]): number =>
    Number(!PREVIEW.test(name)) + 2 * Number(others.length > 0) + Number(format.name !== 'JPEG') / 2;
  return [...byPattern.values()].sort((a, b) => rank(b) - rank(a) || b.length - a.length)[0];
}

/** Refuses a picture outside the series that could be one of its slices. */
async function checkStrays(folder: string, series: Picture[], strays: Picture[]): Promise<void> {
  const model = series[series.length >> 1];
  const doubtful = strays.filter(
    ({ name, format }) => !PREVIEW.test(name) && (format.name !== 'JPEG' || model.format === format),
  );
  const shapeOf = async (picture: Picture): Promise<string> =>
    String((await naming(picture.name, () => openSlice(folder, picture))).shape);
  for (const stray of doubtful) {
    const isPreview =
      doubtful.length <= Math.min(MOST_PREVIEWS, series.length - 1) &&
      (await shapeOf(stray)) !== (await shapeOf(model));
    if (!isPreview)
      throw new InputError(`${stray.name} is not named like ${model.name}. Keep one numbered series in the folder.`);
  }
}

/** The series that a scanner's log names, among its projections and previews; else the only one. */
async function chooseSeries(folder: string, pictures: Picture[], logs: ScannerLog[]): Promise<Picture[]> {
  const logged = pictures.filter(({ name }) => logs.some((log) => isSliceOf(log, name)));
  const candidates = logged.length > 1 ? logged : pictures;
  const series = longestSeries(candidates);
  const members = new Set(series);
  await checkStrays(
    folder,
    series,
    candidates.filter((picture) => !members.has(picture)),
  );
  return series;
}

function leftOutWarnings(pictures: Picture[], series: Picture[]): string[] {
  const members = new Set(series);
  const [first, ...others] = pictures.filter((picture) => !members.has(picture));
  if (!first) return [];
  const leftOut = others.length > 0 ? `${first.name} and ${others.length} more were` : `${first.name} was`;
  return [`The slices are ${series[0].name} to ${series[series.length - 1].name}; ${leftOut} left out.`];
}

export async function readFolder(folder: string): Promise<ImageSource> {
  const names = readdirSync(folder);
  const pictures = picturesAmong(names);
  if (pictures.length === 0) {
    for (const name of [folder, ...names]) refuseOtherFormat(name);
    throw new InputError('the folder holds no TIFF, PNG, BMP, JPEG or Netpbm slices.');
  }
  const lead = pictures.find(({ format }) => format.name === 'TIFF') ?? pictures[0];
  const listed = await naming(lead.name, () => listedImage(join(folder, lead.name), lead.format));
  if (listed) return listed;

  const logs = scannerLogs(folder, names);
  const series = await chooseSeries(folder, pictures, logs);
  const step = numberingStep(series.map(({ name }) => name));
  const slices: ImageSource[] = [];
  for (const picture of series) {
    const open = (): Promise<ImageSource> => openSlice(folder, picture);
    const header = await naming(picture.name, open);
    if (header.shape[2] > 1)
      throw new InputError(`${picture.name} is a whole stack, not a slice. Give that file itself.`);
    // Opened again for its values, so that no file's bytes stay in memory.
    slices.push({ ...header, readSlices: async (first, end, take) => (await open()).readSlices(first, end, take) });
  }
  const source = withWarnings(
    stacked(slices, (z) => series[z].name),
    ...leftOutWarnings(pictures, series),
  );
  const log = logs.find((other) => isSliceOf(other, series[0].name));
  return log ? withLog(source, log, step) : source;
}
