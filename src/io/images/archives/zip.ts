// The members of a ZIP archive, by PKWARE's APPNOTE.
import { constants, crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { decoding, inflating } from '../compression.js';
import type { Feed } from '../payload.js';

const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;
const [FILE_TYPE, SYMBOLIC_LINK] = [0o170000, 0o120000];

/** A 32-bit field with this value is given in full in the ZIP64 records. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_FIELD = 1;

export interface ZipMember {
  name: string;
  method: number;
  checksum: number;
  isEncrypted: boolean;
  isLink: boolean;
  /** Bytes, once it is unpacked. */
  size: number;
  /** Where its packed data lie. */
  start: number;
  end: number;
}

const longAt = (file: ByteFile, position: number): number => Number(file.read(position, 8).readBigUInt64LE());

function directoryStart(file: ByteFile): number {
  const tailStart = Math.max(0, file.size - 0x10100);
  const found = file.peek(tailStart, 0x10100).lastIndexOf('PK\x05\x06');
  if (found < 0) throw damaged('it has no ZIP directory');
  const start = file.read(tailStart + found + 16, 4).readUInt32LE();
  return start === SEE_ZIP64 ? longAt(file, longAt(file, tailStart + found - 12) + 48) : start;
}

/** Where the values of the ZIP64 field start, among extra fields that each have an identifier and a length. */
function wideValuesStart(file: ByteFile, start: number, end: number): number {
  for (let at = start; at < end; at += 4 + file.read(at, 4).readUInt16LE(2)) {
    if (file.read(at, 4).readUInt16LE() === ZIP64_FIELD) return at + 4;
  }
  throw damaged('a ZIP64 field is missing');
}

export function* zipMembers(file: ByteFile): Generator<ZipMember> {
  let at = directoryStart(file);
  while (file.peek(at, 4) === 'PK\x01\x02') {
    const record = file.read(at, 46);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((place) => record.readUInt16LE(place));
    const extraStart = at + 46 + nameLength;
    let wideValues = 0;
    const [size, packedSize, localStart] = [24, 20, 42].map((place) => {
      if (record.readUInt32LE(place) !== SEE_ZIP64) return record.readUInt32LE(place);
      return longAt(file, wideValuesStart(file, extraStart, extraStart + extraLength) + 8 * wideValues++);
    });
    const name = file.read(at + 46, nameLength).toString();
    const local = file.read(localStart, 30);
    const start = localStart + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
    yield {
      name,
      method: record.readUInt16LE(10),
      checksum: record.readUInt32LE(16),
      isEncrypted: (record.readUInt16LE(8) & ENCRYPTED) !== 0,
      isLink: (record.readUInt16LE(40) & FILE_TYPE) === SYMBOLIC_LINK,
      size,
      start,
      end: start + packedSize,
    };
    at = extraStart + extraLength + commentLength;
  }
  if (file.peek(at, 2) !== 'PK') throw damaged('its ZIP directory breaks off');
}

function checkMethod({ method, isEncrypted }: ZipMember): void {
  if (!isEncrypted && (method === STORED || method === DEFLATED)) return;
  const what = isEncrypted ? 'an encrypted ZIP archive' : `ZIP compression ${method}`;
  throw new InputError(`${what} cannot be read. Unpack it with 7-Zip, and give what it holds.`);
}

/** Up to `length` of a member's first bytes as text, one character a byte. */
export async function memberHead(file: ByteFile, member: ZipMember, length: number): Promise<string> {
  checkMethod(member);
  const head = file.read(member.start, Math.min(member.end - member.start, length));
  const unpack = (): Buffer => inflateRawSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  return (member.method === STORED ? head : await decoding(unpack)).toString('latin1', 0, length);
}

export function memberContents(file: ByteFile, member: ZipMember): Feed {
  checkMethod(member);
  const { method, checksum, size, start, end } = member;
  return async (take) => {
    let [sum, count] = [0, 0];
    const check = (piece: Uint8Array): void => {
      count += piece.length;
      if (count > size) throw damaged('it unpacks to more than its ZIP directory gives');
      sum = crc32(piece, sum);
      take(piece);
    };
    if (method === DEFLATED && end > start) await inflating(file, start, end, true)(check);
    else for (const piece of file.pieces(start, end)) check(piece);
    if (sum !== checksum) throw damaged('its checksum is wrong');
  };
}
