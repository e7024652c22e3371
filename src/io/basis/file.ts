// A stored basis: one line of JSON, and then the arrays of each of its layouts, as little-endian doubles.
import { crc32 } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import type { Problem } from '../../macro/problem.js';
import { isSameLayout } from '../../macro/schemes/multiscale/method.js';
import { BASIS_ARRAYS, emptyBasis, type Basis } from '../../offline/multiscale/basis.js';
import { blockCounts, type Layout } from '../../offline/multiscale/layout.js';
import { contentKey } from '../disk/cache.js';
import { readBytes, writeWhole } from '../disk/files.js';
import { thisProgram, type Program } from '../disk/result-file.js';

export const BASIS_FILE = 'basis.bin';
const FORMAT = 'interstice/basis';
const CHECKSUM_BYTES = 4;
const MAX_BYTES = 2 ** 31 - 1;

interface Heading {
  format: typeof FORMAT;
  version: 1;
  /** Stands for K. */
  permeability: string;
  layouts: Layout[];
  input: unknown;
  program: Program;
}

interface Stored {
  heading: Heading;
  bases: Basis[];
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

const partsOf = (bases: Basis[]): Uint8Array[] =>
  bases.flatMap((basis) => BASIS_ARRAYS.map((name) => bytesOf(basis[name])));

export function permeabilityKey({ flow: { bed }, permeability }: Problem): string {
  const content = (bed?.kind === 'permeability' && bed.content) || [JSON.stringify(permeability.constant)];
  return contentKey(content.map((part) => (typeof part === 'string' ? part : bytesOf(part))));
}

/** The file ends with the CRC-32 of all that comes before. */
export function writeBases(path: string, problem: Problem, bases: Basis[], input: unknown): void {
  const heading: Heading = {
    format: FORMAT,
    version: 1,
    permeability: permeabilityKey(problem),
    layouts: bases.map(({ layout }) => layout),
    input,
    program: thisProgram(),
  };
  const parts = [Buffer.from(`${JSON.stringify(heading)}\n`), ...partsOf(bases)];
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(parts.reduce((sum, part) => crc32(part, sum), 0));
  writeWhole(path, [...parts, checksum]);
}

export function readBases(path: string): Stored {
  const bytes = readBytes(path, MAX_BYTES) as Buffer;
  const fault = (cause: string): InputError =>
    new InputError(`${path}: ${cause}. Build it again with "interstice basis".`);
  const version = new RegExp(`^{"format":"${FORMAT}","version":(\\d+),`).exec(bytes.toString('latin1', 0, 80))?.[1];
  if (!version) throw fault('it is no multiscale basis');
  if (version !== '1') throw fault(`its format has version ${version}, and this program reads version 1`);
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  if (crc32(body) !== bytes.readUInt32LE(body.length)) throw fault('it is damaged or cut short');

  let start = body.indexOf('\n') + 1;
  const heading = JSON.parse(body.toString('utf8', 0, start)) as Heading;
  const bases = heading.layouts.map(emptyBasis);
  for (const part of partsOf(bases)) part.set(body.subarray(start, (start += part.length)));
  return { heading, bases };
}

/** How a stored basis differs from the one that a problem needs, if it does. */
export function mismatchOf({ heading }: Stored, problem: Problem, wanted: Layout): string | undefined {
  const { permeability, layouts } = heading;
  if (permeability !== permeabilityKey(problem)) return 'was built for another permeability';
  if (layouts.some((layout) => isSameLayout(layout, wanted))) return undefined;
  const [stored] = layouts;
  const [own, other] = [stored, wanted].map((layout) => blockCounts(layout).join(' × '));
  if (own !== other) return `has ${own} blocks, and the case has ${other}`;
  if (stored.subdivisions !== wanted.subdivisions)
    return `has ${stored.subdivisions} subdivisions, and the case has ${wanted.subdivisions}`;
  if (stored.margin !== wanted.margin) return 'has another oversampling';
  return "has another grid: the domain, the bed's top or the end of a boundary piece has moved";
}
