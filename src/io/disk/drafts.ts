// Whatever is written begins as a hidden draft beside its place, and gets its name once it is complete.
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, lstatSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { onFile } from './files.js';

const HOST = hostname().replace(/\W/g, '_').slice(0, 64);
const DRAFT_NAME = /^\.interstice-(\w*)-(\d+)-[\da-f]{8}\.partial$/;
/** Whether a process on another machine lives cannot be asked. */
const ABANDONED_AFTER_MS = 7 * 24 * 3600 * 1000;

/** A path in `folder` that no other machine, process or thread takes. */
export function draftIn(folder: string): string {
  return join(folder, `.interstice-${HOST}-${process.pid}-${randomBytes(4).toString('hex')}.partial`);
}

/** Removes a file or a folder. A failure costs only space and must not hide another. */
export function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    return;
  }
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [, host, pid] = DRAFT_NAME.exec(name) ?? [];
  if (pid === undefined) return false;
  if (host === HOST && hasEnded(Number(pid))) return true;
  const changedAt = lstatSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return Date.now() - changedAt > ABANDONED_AFTER_MS;
}

/** Removes the drafts that killed runs have left, if the folder can be listed. */
export function sweepDrafts(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (isAbandoned(folder, name)) discard(join(folder, name));
  } catch {
    return;
  }
}

function syncIfPossible(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

/**
 * The file appears whole or not at all: an earlier one stays until the new one is complete. Without `sync` that holds
 * unless the power fails, and there is no wait for the disk.
 */
export function writeWhole(path: string, parts: Iterable<string | Uint8Array>, { sync = true } = {}): void {
  const draft = draftIn(dirname(path));
  onFile(path, 'write it', () => {
    const descriptor = openSync(draft, 'wx');
    try {
      try {
        for (const part of parts) writeFileSync(descriptor, part);
        if (sync) syncIfPossible(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(draft, path);
    } catch (error) {
      discard(draft);
      throw error;
    }
  });
}
