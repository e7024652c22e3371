// The finished flows of a large image wait in the cache until the run ends, so that a run that is stopped goes on there.
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { inCache, keepInCache } from '../../../io/disk/cache.js';
import { discard, writeWhole } from '../../../io/disk/drafts.js';
import { resultKey } from '../../../io/disk/keys.js';
import { readSealed, writeSealed } from '../../../io/disk/sealed.js';
import type { Flow } from '../flow/run.js';
import type { StokesSystem } from '../flow/stokes.js';

const FOLDER = 'flows';
/** The flows of a run that nobody has taken up are large, so they expire. */
const EXPIRY_MS = 14 * 24 * 3600 * 1000;
/** Node hashes, reads and writes less than 2 GiB at a time. */
const PIECE_BYTES = 2 ** 30;

/** A flow, and the solver's steps that it took. */
export interface KeptFlow extends Flow {
  steps: number;
}

/** All of a flow but its solution, which lies in a file of its own. */
type Heading = Omit<KeptFlow, 'x'> & { crc: number };

function piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  return Array.from({ length: Math.ceil(byteLength / PIECE_BYTES) }, (_, piece) => {
    const start = piece * PIECE_BYTES;
    return new Uint8Array(buffer, byteOffset + start, Math.min(PIECE_BYTES, byteLength - start));
  });
}

const checksumOf = (pieces: Uint8Array[]): number => pieces.reduce((sum, piece) => crc32(piece, sum), 0);

/** A hash of plain data, in which typed arrays may be of any size. */
function keyOf(problem: object): string {
  const arrays: Uint8Array[] = [];
  const text = JSON.stringify(problem, (_, value: unknown) =>
    ArrayBuffer.isView(value) ? arrays.push(...piecesOf(value)) : value,
  );
  return resultKey([text, ...arrays]);
}

/** Fills the pieces from a file, and says whether it has exactly their size. */
function readInto(pieces: Uint8Array[], path: string): boolean {
  const descriptor = openSync(path, 'r');
  try {
    return (
      pieces.every((piece) => readSync(descriptor, piece) === piece.length) &&
      readSync(descriptor, new Uint8Array(1)) === 0
    );
  } finally {
    closeSync(descriptor);
  }
}

function removeExpired(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const changedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - changedAt > EXPIRY_MS) discard(path);
  }
}

export class KeptFlows {
  private readonly key: string;
  private readonly names = new Set<string>();

  /** `problem` holds all that the flows depend on. */
  constructor(problem: object) {
    this.key = keyOf(problem);
  }

  /** The flow with this number, if an earlier run has left it whole. Its solution lives in the workspace. */
  restore(number: number, system: StokesSystem): KeptFlow | undefined {
    const folder = inCache(FOLDER);
    const path = folder && join(folder, this.nameOf(number));
    const heading = path && existsSync(`${path}.bin`) && (readSealed(`${path}.json`) as Heading | undefined);
    if (!heading) return undefined;
    const { crc, ...numbers } = heading;
    const x = system.level.vector();
    const pieces = system.flowBytes(x).flatMap(piecesOf);
    try {
      return readInto(pieces, `${path}.bin`) && checksumOf(pieces) === crc ? { ...numbers, x } : undefined;
    } catch {
      // A flow that cannot be read is solved again.
      return undefined;
    }
  }

  keep(number: number, system: StokesSystem, { x, ...numbers }: KeptFlow): void {
    const pieces = system.flowBytes(x).flatMap(piecesOf);
    keepInCache(FOLDER, (folder) => {
      removeExpired(folder);
      const path = join(folder, this.nameOf(number));
      writeWhole(`${path}.bin`, pieces, { sync: false });
      writeSealed(`${path}.json`, { ...numbers, crc: checksumOf(pieces) } satisfies Heading);
    });
  }

  /** Removes the flows of a run that has ended. */
  clear(): void {
    const folder = inCache(FOLDER);
    if (!folder) return;
    for (const name of this.names) for (const ending of ['json', 'bin']) discard(join(folder, `${name}.${ending}`));
  }

  private nameOf(number: number): string {
    const name = `${this.key}-${number}`;
    this.names.add(name);
    return name;
  }
}
