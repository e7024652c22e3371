// JSON that the program keeps for itself, with a `checksum` of its content and its file's name.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { writeWhole } from './drafts.js';
import { contentKey } from './keys.js';

const checksumOf = (path: string, content: object): string => contentKey([basename(path), JSON.stringify(content)]);

/** It does not wait for the disk: what a power cut damages is found out, and computed again. */
export function writeSealed(path: string, content: object): void {
  writeWhole(path, [`${JSON.stringify({ ...content, checksum: checksumOf(path, content) })}\n`], { sync: false });
}

/** The content of a sealed file. Undefined if it is missing, unreadable or damaged. */
export function readSealed(path: string, { mayLackChecksum = false } = {}): object | undefined {
  // A study asks for thousands that are still to come, and each exception is slow.
  if (!existsSync(path)) return undefined;
  try {
    const { checksum, ...content } = JSON.parse(readFileSync(path, 'utf8')) as { checksum?: unknown };
    const isSound = checksum === undefined ? mayLackChecksum : checksum === checksumOf(path, content);
    return isSound ? content : undefined;
  } catch {
    return undefined;
  }
}
