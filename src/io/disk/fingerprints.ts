import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { isGrdecl } from '../grdecl/keywords.js';
import { MAX_TEXT_BYTES } from '../limits.js';
import { decodeText } from '../text/characters.js';
import { readDocument } from '../text/document.js';
import { onFile, readBytes } from './files.js';

/** A file larger than this is identified by its size and date, not by its content. */
const MOST_HASHED = 32 * 2 ** 20;

/** The slices of an OME image may lie in other such files beside it. */
const OME_FILE = /\.ome(\.tiff?|\.btf)?$/i;

/** A file that was hashed, as it was then. */
export interface HashedFile {
  path: string;
  changedAt: number;
  hash: string;
}

/** Most texts in an input are no path at all. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function hashOf(path: string): string {
  const bytes = onFile(path, 'read it', () => readFileSync(path));
  return createHash('sha256').update(bytes).digest('hex');
}

function stampOf(path: string, mostHashed = MOST_HASHED): string[] {
  const stats = statsOf(path);
  if (!stats?.isFile()) return [];
  return [stats.size > mostHashed ? `${basename(path)} ${stats.size} ${stats.mtimeMs}` : hashOf(path)];
}

function stampsIn(folder: string, takes: (name: string) => boolean): string[] {
  const names = onFile(folder, 'read it', () => readdirSync(folder)).filter(takes);
  return names.sort().flatMap((name) => stampOf(join(folder, name), MOST_HASHED / names.length));
}

/** The data of a MetaImage or NRRD header: the files that its lines name, in full or by a pattern such as s%03d.raw. */
function dataStamps(header: string): string[] {
  const lines = readFileSync(header, 'utf8').split('\n');
  const names = lines.map((line) => line.replace(/^[\w ]+[=:] */, '').trim()).filter(Boolean);
  const starts = names
    .filter((name) => name.includes('%'))
    .map((name) => join(dirname(header), name.split('%')[0] + '%'));
  return [
    ...names.flatMap((name) => stampOf(resolve(dirname(header), name))),
    ...starts.flatMap((start) => stampsIn(dirname(start), (name) => name.startsWith(basename(start).slice(0, -1)))),
  ];
}

/** The files that an Eclipse deck includes. A deck with an error has none here: its reader reports that. */
async function includeStamps(path: string): Promise<string[]> {
  const { parseDeck } = await import('../grdecl/deck.js');
  try {
    const text = decodeText(readBytes(path, MAX_TEXT_BYTES));
    return /INCLUDE/i.test(text) ? parseDeck(text, path).includedFiles.flatMap((file) => stampOf(file)) : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

export function hasChanged({ path, changedAt, hash }: HashedFile): boolean {
  return statsOf(path)?.mtimeMs !== changedAt && stampOf(path).at(0) !== hash;
}

/** Marks the files that an input names, so that a stored result is not used once one of them has changed. */
export class Fingerprints {
  private readonly known = new Map<string, string[]>();
  private readonly hashed = new Map<string, HashedFile[]>();

  constructor(private readonly folder: string) {}

  /** `key` is the one under which `value` stands. Only a cell can be a folder. */
  async of(value: unknown, key = 'cell', folder = this.folder): Promise<string[]> {
    if (typeof value === 'string') return this.ofPath(resolve(folder, value), /^cells?$/.test(key));
    const stamps: string[] = [];
    for (const [name, part] of Object.entries(value ?? {})) {
      if (typeof part !== 'number') stamps.push(...(await this.of(part, Array.isArray(value) ? key : name, folder)));
    }
    return stamps;
  }

  /** The files behind these stamps, as far as an input names them itself and they are small enough to be hashed. */
  filesOf(stamps: string[]): HashedFile[] {
    return stamps.flatMap((stamp) => this.hashed.get(stamp) ?? []);
  }

  private async ofPath(path: string, mayBeFolder: boolean): Promise<string[]> {
    const known = this.known.get(path);
    if (known) return known;
    const stats = statsOf(path);
    const stamps = mayBeFolder && stats?.isDirectory() ? stampsIn(path, () => true) : stampOf(path);
    this.known.set(path, stamps);
    if (stats?.isFile() && stats.size <= MOST_HASHED)
      memo(this.hashed, stamps[0], () => []).push({ path, changedAt: stats.mtimeMs, hash: stamps[0] });
    if (stamps.length > 0 && /\.(mhd|nhdr)$/i.test(path)) stamps.push(...dataStamps(path));
    if (stamps.length > 0 && OME_FILE.test(path))
      stamps.push(...stampsIn(dirname(path), (name) => OME_FILE.test(name) && name !== basename(path)));
    if (stamps.length > 0 && isGrdecl(path)) stamps.push(...(await includeStamps(path)));
    if (stamps.length > 0 && /\.(json|ya?ml)$/i.test(path))
      stamps.push(...(await this.of(await readDocument(path), '', dirname(path))));
    return stamps;
  }
}
