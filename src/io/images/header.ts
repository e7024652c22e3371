import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { parseLength } from '../../base/units.js';
import { dot } from '../../linalg/vector.js';
import { ByteFile, naming } from '../disk/bytes.js';
import { decimals } from '../text/cursor.js';
import { unsupported, type ImageSource } from './source.js';

const plain = (key: string): string => key.toLowerCase().replace(/\s/g, '');

/** The named values in a text header. Case and spaces in a name do not matter. */
export class Fields {
  private readonly values = new Map<string, string>();

  set(key: string, value: string): void {
    this.values.set(plain(key), value.trim());
  }

  get(key: string): string | undefined {
    return this.values.get(plain(key));
  }

  required(key: string): string {
    const value = this.get(key);
    if (!value) throw new InputError(`its header has no "${key}". Add it, or save the image again.`);
    return value;
  }

  numbers(key: string, fallback?: number[]): number[] {
    return fallback && !this.get(key) ? fallback : decimals(this.required(key), `"${key}"`);
  }

  /** If there are more than three axes, takes those of length one out of their count and of each list by axis. */
  dropUnitAxes(countKey: string, sizesKey: string, otherKeys: string[]): void {
    const sizes = this.numbers(sizesKey);
    if (sizes.length <= 3 || sizes.length !== this.numbers(countKey)[0]) return;
    const isKept = (_: unknown, axis: number): boolean => sizes[axis] !== 1;
    this.set(countKey, String(sizes.filter(isKept).length));
    for (const key of [sizesKey, ...otherKeys]) {
      const entries = this.get(key)?.match(/\([^)]*\)|"[^"]*"|\S+/g);
      if (entries?.length === sizes.length) this.set(key, entries.filter(isKept).join(' '));
    }
  }
}

/** Metres in a unit that a header names; undefined for "pixel" and the like. */
export function metresIn(unit: string): number | undefined {
  // An inch marks a resolution for print, such as 72 dots to the inch.
  return /^\s*(\d|in|$)/i.test(unit) ? undefined : parseLength(`1 ${unit.toLowerCase()}`);
}

/** Refuses skewed voxels. Axes that are only turned or mirrored are taken in the order stored. */
export function checkRightAngles(directions: number[][], key: string): void {
  const cosine = (a: number[], b: number[]): number => dot(a, b) / (Math.hypot(...a) * Math.hypot(...b));
  if (directions.some((a, i) => directions.slice(0, i).some((b) => Math.abs(cosine(a, b)) > 1e-3)))
    throw new InputError(`the axes in "${key}" are not at right angles. Resample the image to cubic voxels.`);
}

/** As `checkRightAngles`, for the entries of a square matrix. */
export function checkDirectionMatrix(entries: number[], key: string): void {
  const size = Math.max(2, Math.round(Math.sqrt(entries.length)));
  checkRightAngles(
    Array.from({ length: size }, (_, row) => entries.slice(size * row, size * (row + 1))),
    key,
  );
}

/** The slices in the file that a header names. Its errors carry its own name. */
export async function detachedSlices(
  header: ByteFile,
  name: string,
  slices: (file: ByteFile) => ImageSource['readSlices'],
): Promise<ImageSource['readSlices']> {
  if (/^LIST\b|%\d*d/.test(name)) throw unsupported('a header that lists several data files');
  const label = `its data file ${name}`;
  const read = await naming(label, () =>
    slices(new ByteFile(resolve(dirname(header.path), name.replaceAll('\\', '/')))),
  );
  return (...request) => naming(label, () => read(...request));
}

/** The attributes in the text of an XML tag. */
export function attributesOf(tag: string): Fields {
  const attributes = new Fields();
  for (const [, key, , value] of tag.matchAll(/\b(\w+)\s*=\s*(["'])(.*?)\2/gs)) attributes.set(key, value);
  return attributes;
}
