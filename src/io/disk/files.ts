import {
  accessSync,
  appendFileSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../../base/errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'it is a file, not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A refusal by the system as a plain message. Any other error stays as it is. */
export function plainFault(error: unknown, path: string, verb: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_INVALID_ARG_VALUE' && path.includes('\0'))
    return new InputError(`${path}: cannot ${verb}: a file's name has no zero byte.`);
  return code && syscall ? new InputError(`${path}: cannot ${verb}: ${CAUSES[code] ?? message}.`) : error;
}

export function onFile<Result>(path: string, verb: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw plainFault(error, path, verb);
  }
}

export function readBytes(path: string, maxBytes: number): Uint8Array {
  return onFile(path, 'read it', () => {
    const entry = statSync(path);
    const { size } = entry;
    if (entry.isCharacterDevice()) throw new InputError(`${path}: it is a device. Give a file.`);
    if (size > maxBytes)
      throw new InputError(`${path}: it has ${size} bytes; such a file may have at most ${maxBytes}.`);
    return readFileSync(path);
  });
}

/** Call this before a computation, so that it is not lost to a mistyped path. */
export function prepareFolder(path: string): void {
  onFile(path, 'write results there', () => {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  });
}

/** The file appears whole or not at all: an earlier one stays until the new one is complete. */
export function writeWhole(path: string, parts: Iterable<string | Uint8Array>): void {
  const draft = `${path}.${process.pid}.partial`;
  onFile(path, 'write it', () => {
    try {
      writeFileSync(draft, '');
      for (const part of parts) appendFileSync(draft, part);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
