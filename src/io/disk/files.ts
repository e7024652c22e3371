import { accessSync, closeSync, constants, mkdirSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { isAbsolute, join } from 'node:path';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'it is a file, not a folder',
  ENOSPC: 'the disk is full',
  EFBIG: 'it is larger than the disk or your limits allow',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program is using it',
  EIO: 'the disk reports a fault',
};
/** Node has no name for EDQUOT. */
const OVER_QUOTA = process.platform === 'linux' ? -122 : -69;

/** A refusal by the system as a plain message. Any other error stays as it is. */
export function fileError(error: unknown, path: string, verb: string): unknown {
  const { code, errno, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_INVALID_ARG_VALUE' && path.includes('\0'))
    return new InputError(`${path}: cannot ${verb}: a file's name has no zero byte.`);
  if (!code || !syscall) return error;
  const cause = errno === OVER_QUOTA ? 'your quota on the disk is used up' : (CAUSES[code] ?? message);
  return new InputError(`${path}: cannot ${verb}: ${cause}.`);
}

export function onFile<Result>(path: string, verb: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw fileError(error, path, verb);
  }
}

/** A pipe states no size, and may never end. */
function readPipe(path: string, maxBytes: number): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    const piece = Buffer.alloc(1 << 16);
    for (let size = 0, count; (count = readSync(descriptor, piece)) > 0;) {
      size += count;
      if (size > maxBytes)
        throw new InputError(`${path}: it gives more than the ${maxBytes} bytes that such a file may have.`);
      pieces.push(Buffer.from(piece.subarray(0, count)));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

export function readBytes(path: string, maxBytes: number): Uint8Array {
  return onFile(path, 'read it', () => {
    const entry = statSync(path);
    const { size } = entry;
    if (entry.isCharacterDevice()) throw new InputError(`${path}: it is a device. Give a file.`);
    if (size > maxBytes)
      throw new InputError(`${path}: it has ${size} bytes; such a file may have at most ${maxBytes}.`);
    return entry.isFile() ? readFileSync(path) : readPipe(path, maxBytes);
  });
}

/** Call this before a computation, so that it is not lost to a mistyped path. */
export function prepareFolder(path: string): void {
  onFile(path, 'write results there', () => {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  });
}

/** A path in an input file is relative to the folder of that file. */
export const pathFrom = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path));
