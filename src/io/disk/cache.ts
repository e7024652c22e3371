import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { packageVersion } from '../../base/package.js';
import { readDocument } from '../text/document.js';
import { prepareFolder, writeWhole } from './files.js';
import { resultText } from './result-file.js';

/** Results of one kind, kept under a hash of all that they depend on. */
export interface Shelf<Result> {
  name: string;
  /** Throws an InputError if a stored document is not such a result. */
  parse(document: unknown, file: string): Result;
  isWorthKeeping(result: Result): boolean;
}

export function cacheFolder(): string {
  return process.env.INTERSTICE_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'interstice');
}

/** A name for this `content` that every version of the program agrees on. Stored files hold such names. */
export function contentKey(content: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of content) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

/** A name for what this version of the program computes from the `content`. A later one may correct it. */
export function resultKey(content: readonly (string | Uint8Array)[]): string {
  return contentKey([packageVersion(), ...content]);
}

/** A cache that cannot be read or written costs only time. */
async function attempt<Result>(operation: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await operation();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The result for this `content`: the stored one if this version of the program has computed it before. */
export async function cached<Result extends object>(
  shelf: Shelf<Result>,
  content: readonly (string | Uint8Array)[],
  compute: () => Promise<Result>,
): Promise<{ result: Result; wasCached: boolean }> {
  const folder = join(cacheFolder(), shelf.name);
  const file = join(folder, `${resultKey(content)}.json`);

  const stored = await attempt(async () => shelf.parse(await readDocument(file), file));
  if (stored) return { result: stored, wasCached: true };
  const result = await compute();
  if (shelf.isWorthKeeping(result)) {
    await attempt(() => {
      prepareFolder(folder);
      writeWhole(file, [resultText(result)]);
    });
  }
  return { result, wasCached: false };
}
