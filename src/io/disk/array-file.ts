// A line of JSON, then arrays of little-endian doubles, then the CRC-32 of all that.
import { crc32 } from 'node:zlib';
import { writeWhole } from './drafts.js';
import { readBytes } from './files.js';

const CHECKSUM_BYTES = 4;
/** The largest file that can be read. */
export const MAX_BYTES = 2 ** 31 - 1;

export interface ArrayFile<Heading> {
  heading: Heading;
  /** The bytes of all arrays in turn. */
  data: Uint8Array;
}

export interface ArrayFormat {
  format: string;
  /** The versions that can be read, and those of them that end without a checksum. */
  versions: number[];
  unchecked?: number[];
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function writeArrayFile<Heading extends { format: string; version: number }>(
  path: string,
  { format, version, ...rest }: Heading,
  arrays: Float64Array[],
): void {
  const parts = [Buffer.from(`${JSON.stringify({ format, version, ...rest })}\n`), ...arrays.map(bytesOf)];
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(parts.reduce((sum, part) => crc32(part, sum), 0));
  writeWhole(path, [...parts, checksum]);
}

/** Undefined for a file of another format. `refusal` makes the error for one that cannot be used. */
export function readArrayFile<Heading>(
  path: string,
  { format, versions, unchecked = [] }: ArrayFormat,
  refusal: (cause: string) => Error,
): ArrayFile<Heading> | undefined {
  const bytes = readBytes(path, MAX_BYTES) as Buffer;
  const stated = new RegExp(`^{"format":"${format}","version":(\\d+),`).exec(bytes.toString('latin1', 0, 80));
  if (!stated) return undefined;
  const version = Number(stated[1]);
  if (!versions.includes(version))
    throw refusal(`its format has version ${version}, and this program reads version ${versions.join(' or ')}`);

  const damage = refusal('it is damaged or cut short');
  const body = unchecked.includes(version) ? bytes : bytes.subarray(0, -CHECKSUM_BYTES);
  if (body !== bytes && crc32(body) !== bytes.readUInt32LE(body.length)) throw damage;
  const start = body.indexOf('\n') + 1;
  try {
    return { heading: JSON.parse(body.toString('utf8', 0, start)) as Heading, data: body.subarray(start) };
  } catch {
    throw damage;
  }
}
