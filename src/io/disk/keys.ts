import { createHash } from 'node:crypto';
import { packageVersion } from '../../base/package.js';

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
