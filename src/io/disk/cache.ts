import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { sweepDrafts } from './drafts.js';
import { prepareFolder } from './files.js';
import { resultKey } from './keys.js';
import { readSealed, writeSealed } from './sealed.js';

/** Results of one kind, kept under a hash of all that they depend on. */
export interface CacheSection<Result> {
  name: string;
  isWorthKeeping(result: Result): boolean;
}

const HINT = 'Set INTERSTICE_CACHE to a folder that you can write to';

let hasWarned = false;

function homeFolder(): string {
  try {
    return homedir();
  } catch {
    return '';
  }
}

/** The cache's folder. Undefined for a user who has no home, and names no other place. */
export function cacheFolder(): string | undefined {
  const { INTERSTICE_CACHE: own, XDG_CACHE_HOME: common } = process.env;
  if (own) return resolve(own);
  if (common) return resolve(common, 'interstice');
  const home = homeFolder();
  return home ? resolve(home, '.cache', 'interstice') : undefined;
}

/** The folder `name` of the cache, if there is a cache. It may not exist. */
export function inCache(name: string): string | undefined {
  const cache = cacheFolder();
  return cache && join(cache, name);
}

/** The folder `name` of the cache, ready to be written to. `otherHint` ends the message if it is not. */
export function prepareInCache(name: string, otherHint = ''): string {
  try {
    const folder = inCache(name);
    if (!folder) throw new InputError('there is no home folder.');
    prepareFolder(folder);
    sweepDrafts(folder);
    return folder;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`the cache: ${error.message} ${HINT}${otherHint}.`) : error;
  }
}

/** Writes a copy whose loss costs only time. A failure is a warning of the process, given once. */
export function keepInCache(name: string, write: (folder: string) => void): void {
  try {
    write(prepareInCache(name));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!hasWarned) process.emitWarning(`Nothing is kept for later runs: ${error.message}`);
    hasWarned = true;
  }
}

/** The result for this `content`: the stored one if this version of the program has computed it before. */
export async function cached<Result extends object>(
  section: CacheSection<Result>,
  content: readonly (string | Uint8Array)[],
  compute: () => Promise<Result>,
): Promise<{ result: Result; wasCached: boolean }> {
  const name = `${resultKey(content)}.json`;
  const folder = inCache(section.name);
  const stored = folder && readSealed(join(folder, name));
  if (stored) return { result: stored as Result, wasCached: true };
  const result = await compute();
  if (section.isWorthKeeping(result)) keepInCache(section.name, (ready) => writeSealed(join(ready, name), result));
  return { result, wasCached: false };
}
