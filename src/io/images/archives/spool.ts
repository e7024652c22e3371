// The temporary folders that archives are unpacked into. One lasts until nothing reads from it, or the process ends.
import { closeSync, existsSync, mkdirSync, openSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import { InputError } from '../../../base/errors.js';
import { discard, draftIn, sweepDrafts } from '../../disk/drafts.js';
import { onFile } from '../../disk/files.js';
import { checkLimit, UNPACKING } from '../../limits.js';

/** Unpacking may take this fraction of the free space. */
const USABLE_SPACE = 0.9;

const inGigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

/** A file that is being written. */
export interface SpooledFile {
  write(piece: Uint8Array): void;
  close(): void;
}

/** Writes the members of an archive into a folder, and never outside it or beyond the limits. */
export class Spool {
  private readonly freeBytes: number;
  private readonly descriptors = new Set<number>();
  private bytes = 0;
  private members = 0;

  /** `packedBytes` is the size of the outermost archive. */
  constructor(
    private readonly folder: string,
    private readonly packedBytes: number,
  ) {
    const { bavail, bsize } = statfsSync(folder);
    this.freeBytes = USABLE_SPACE * bavail * bsize;
  }

  /** Refuses an archive that would unpack to so many more bytes. */
  checkRoom(more: number): void {
    this.checkTotal(this.bytes + more);
  }

  /** Refuses an archive that unpacks to so many bytes in all. */
  checkTotal(total: number): void {
    if (total > Math.max(UNPACKING.bytes, UNPACKING.ratio * this.packedBytes)) {
      throw new InputError(
        `it unpacks to more than ${UNPACKING.ratio} times its size, which is the limit. ` +
          'If you trust it, unpack it yourself and give what it holds.',
      );
    }
    if (total <= this.freeBytes) return;
    throw new InputError(
      `it unpacks to more than the ${inGigabytes(this.freeBytes)} that are free in ${tmpdir()}. ` +
        'Set TMPDIR to a folder on a larger disk.',
    );
  }

  /** Starts the member with this name, whose parts may be joined by / or \. */
  open(name: string): SpooledFile {
    checkLimit('members', ++this.members);
    const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
    if (parts.length === 0 || parts.includes('..'))
      throw new InputError(`it names a file outside itself, ${JSON.stringify(name)}. Pack it again.`);
    const path = join(this.folder, ...parts);
    if (existsSync(path)) throw new InputError(`it holds ${JSON.stringify(name)} twice. Pack it again.`);
    const verb = `unpack it into ${tmpdir()}`;
    if (name.includes('\0')) throw new InputError('the name of a file in it has a zero byte. Pack it again.');
    const descriptor = onFile(name, verb, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(path, 'wx');
    });
    this.descriptors.add(descriptor);
    return {
      write: (piece) => {
        this.checkRoom(piece.length);
        this.bytes += piece.length;
        onFile(name, verb, () => writeFileSync(descriptor, piece));
      },
      close: () => {
        if (this.descriptors.delete(descriptor)) closeSync(descriptor);
      },
    };
  }

  /** Closes what an error has left open. */
  close(): void {
    for (const descriptor of this.descriptors) closeSync(descriptor);
    this.descriptors.clear();
  }
}

/** An unpacked archive. Its folder stays while this object can be reached. */
export interface Copy {
  folder: string;
}

const folders = new Set<string>();
const copies = new Map<string, WeakRef<Copy>>();
/** The latest copies are kept, since a study opens one scan again and again. */
const latest: Copy[] = [];

function remove(folder: string): void {
  discard(folder);
  folders.delete(folder);
  if (folders.size === 0) process.off('exit', removeAll);
}

function removeAll(): void {
  folders.forEach(remove);
}

const unreachableCopies = new FinalizationRegistry(remove);

/** The folders of runs that were killed are removed first. */
function newFolder(): string {
  sweepDrafts(tmpdir());
  const folder = draftIn(tmpdir());
  onFile(tmpdir(), 'unpack an archive there', () => mkdirSync(folder, { mode: 0o700 }));
  if (folders.size === 0) process.on('exit', removeAll);
  folders.add(folder);
  return folder;
}

/** The copy of the archive at `path`, which `unpack` fills unless there is one. A thread takes that of its parent. */
export async function copyOf(
  path: string,
  packedBytes: number,
  unpack: (spool: Spool) => Promise<void>,
): Promise<Copy> {
  const { size, ino, ctimeNs } = statSync(path, { bigint: true });
  const key = `unpacked ${resolve(path)} ${size} ${ino} ${ctimeNs}`;
  const inherited = isMainThread ? undefined : (getEnvironmentData(key) as Copy | undefined);
  const known = copies.get(key)?.deref() ?? inherited;
  if (known && existsSync(known.folder)) return known;

  const copy = { folder: newFolder() };
  const spool = new Spool(copy.folder, packedBytes);
  try {
    await unpack(spool).finally(() => spool.close());
  } catch (error) {
    remove(copy.folder);
    throw error;
  }
  copies.set(key, new WeakRef(copy));
  setEnvironmentData(key, { ...copy });
  unreachableCopies.register(copy, copy.folder);
  latest.unshift(copy);
  latest.splice(UNPACKING.depth);
  return copy;
}
