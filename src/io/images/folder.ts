import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { ByteFile, naming } from '../disk/bytes.js';
import { checkLimit } from '../limits.js';
import { formatOf, type Format } from './formats.js';
import type { ImageSource } from './source.js';
import { stacked } from './stack.js';

const numbersIn = (name: string): number[] => (name.match(/\d+/g) ?? []).map(Number);
const patternOf = (name: string): string => name.toLowerCase().replace(/\d+/g, '#');

/** The names must differ only in their numbers, and go up evenly: a stray or missing slice would change the sample. */
function checkSeries(names: string[]): void {
  const stray = names.find((name) => patternOf(name) !== patternOf(names[names.length >> 1]));
  if (stray) {
    throw new InputError(
      `${stray} is not named like ${names[names.length >> 1]}. Keep one numbered series in the folder.`,
    );
  }
  const numbers = names.map(numbersIn);
  const varying = numbers[0]
    .map((_, place) => place)
    .filter((place) => numbers.some((row) => row[place] !== numbers[0][place]));
  if (varying.length !== 1) return;
  const steps = numbers.slice(1).map((row, z) => row[varying[0]] - numbers[z][varying[0]]);
  const step = steps.reduce((least, other) => Math.min(least, other || Infinity), Infinity);
  const z = steps.findIndex((other) => other !== step);
  if (z >= 0) {
    throw new InputError(
      `a slice is missing or doubled between ${names[z]} and ${names[z + 1]}. Mend that, or renumber them.`,
    );
  }
}

/** The whole image, if this file lists the others that hold it. Their names then say nothing of their order. */
async function listedImage(path: string, format: Format): Promise<ImageSource | undefined> {
  const { read, listsItsSlices } = await format.load();
  const file = new ByteFile(path);
  return listsItsSlices?.(file) ? read(file, {}) : undefined;
}

/** The pictures in a folder, in natural order: slice 2 before slice 10. */
export async function readFolder(folder: string): Promise<ImageSource> {
  const pictures = readdirSync(folder).flatMap((name) => {
    const format = formatOf(name);
    return format?.picture && !name.startsWith('.') ? [{ name, format }] : [];
  });
  checkLimit('slices', pictures.length);
  const { compare } = new Intl.Collator('en', { numeric: true });
  pictures.sort((a, b) => compare(a.name, b.name));
  if (pictures.length === 0) throw new InputError('the folder holds no TIFF, PNG, BMP or Netpbm slices.');
  const listed = await naming(pictures[0].name, () => listedImage(join(folder, pictures[0].name), pictures[0].format));
  if (listed) return listed;
  checkSeries(pictures.map(({ name }) => name));

  const slices: ImageSource[] = [];
  for (const { name, format } of pictures) {
    const { read, readInFolder = read } = await format.load();
    const open = async (): Promise<ImageSource> => readInFolder(new ByteFile(join(folder, name)), {});
    const header = await naming(name, open);
    if (header.shape[2] > 1) throw new InputError(`${name} is a whole stack, not a slice. Give that file itself.`);
    // Opened again for its values, so that no file's bytes stay in memory.
    slices.push({ ...header, readSlices: async (first, end, take) => (await open()).readSlices(first, end, take) });
  }
  return stacked(slices, (z) => pictures[z].name);
}
