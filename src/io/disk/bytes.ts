import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { fileError } from './files.js';

const WINDOW = 1 << 16;
const LONGEST_READ = 2 ** 31 - 1;

export function damaged(cause: string): InputError {
  return new InputError(`the file is damaged or cut short (${cause}). Copy or save it again.`);
}

/** Runs a reader, and puts the file's name before whatever it finds wrong. */
export async function naming<Result>(path: string, read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : fileError(error, path, 'read it');
  }
}

function sizeOf(path: string): number {
  const entry = statSync(path);
  if (entry.isFile() || entry.isDirectory()) return entry.size;
  throw new InputError('it is a pipe or a device, and this format is not read in order. Save it to a file.');
}

/** A file of any size, read in pieces. It is open only during a read. */
export class ByteFile {
  readonly size: number;
  private window: Buffer;
  private windowStart = 0;

  constructor(
    readonly path: string,
    contents?: Buffer,
  ) {
    this.size = contents?.length ?? sizeOf(path);
    this.window = contents ?? Buffer.alloc(0);
  }

  /** Refuses a file that ends before `end`. */
  mustReach(end: number): void {
    if (!(end <= this.size)) throw damaged(`it has ${this.size} bytes, and needs at least ${end}`);
  }

  /** The caller must not change the bytes. */
  read(start: number, length: number): Buffer {
    if (!(start >= 0 && length >= 0 && Number.isInteger(start + length))) throw damaged('a position makes no sense');
    this.mustReach(start + length);
    if (start < this.windowStart || start + length > this.windowStart + this.window.length) this.load(start, length);
    return this.window.subarray(start - this.windowStart, start - this.windowStart + length);
  }

  /** Up to `length` bytes as text, one character a byte. */
  peek(start: number, length: number): string {
    return start < this.size ? this.read(start, Math.min(length, this.size - start)).toString('latin1') : '';
  }

  /** The byte at a position, or −1 past the end. */
  byteAt(position: number): number {
    return this.window[position - this.windowStart] ?? (position < this.size ? this.read(position, 1)[0] : -1);
  }

  *pieces(start: number, end: number): Generator<Buffer> {
    for (let at = start; at < end; at += 16 * WINDOW) yield this.read(at, Math.min(16 * WINDOW, end - at));
  }

  private load(start: number, length: number): void {
    if (length > LONGEST_READ) throw new InputError('it holds more than 2 GiB in one piece, which cannot be read.');
    const window = Buffer.allocUnsafeSlow(Math.min(Math.max(length, WINDOW), this.size - start));
    const descriptor = openSync(this.path, 'r');
    try {
      for (let filled = 0; filled < window.length;) {
        const count = readSync(descriptor, window, filled, window.length - filled, start + filled);
        if (count === 0) throw damaged('it shrank while it was read');
        filled += count;
      }
    } finally {
      closeSync(descriptor);
    }
    this.window = window;
    this.windowStart = start;
  }
}
