import { constants, crc32, inflateRawSync } from 'node:zlib';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { decoding, inflating } from '../compression.js';
import { streamedSlices, type Feed } from '../payload.js';
import { chooseArray, unsupported, type ImageSource, type SourceOptions } from '../source.js';
import { arraySource, LONGEST_HEADER, parseHeader } from './npy.js';

const [STORED, DEFLATED] = [0, 8];

/** A 32-bit field with this value is given in full in the ZIP64 records. */
const SEE_ZIP64 = 0xffffffff;

interface Member {
  name: string;
  method: number;
  checksum: number;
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

function* members(file: ByteFile): Generator<Member> {
  for (let at = directoryStart(file); file.peek(at, 4) === 'PK\x01\x02';) {
    const record = file.read(at, 46);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((place) => record.readUInt16LE(place));
    // Where there is a ZIP64 field, Python writes it first.
    let wideField = at + 46 + nameLength - 4;
    const [, packedSize, localStart] = [24, 20, 42].map((place) =>
      record.readUInt32LE(place) === SEE_ZIP64 ? longAt(file, (wideField += 8)) : record.readUInt32LE(place),
    );
    const local = file.read(localStart, 30);
    const start = localStart + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
    const name = file.read(at + 46, nameLength).toString();
    yield { name, method: record.readUInt16LE(10), checksum: record.readUInt32LE(16), start, end: start + packedSize };
    at += 46 + nameLength + extraLength + commentLength;
  }
}

async function headText(file: ByteFile, { method, start, end }: Member): Promise<string> {
  if (method !== STORED && method !== DEFLATED) throw unsupported(`ZIP compression ${method}`);
  const head = file.read(start, Math.min(end - start, LONGEST_HEADER));
  const unpack = (): Buffer => inflateRawSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  return (method === STORED ? head : await decoding(unpack)).toString('latin1', 0, LONGEST_HEADER);
}

function contents(file: ByteFile, { method, checksum, start, end }: Member): Feed {
  return async (take) => {
    let sum = 0;
    const check = (piece: Uint8Array): void => {
      sum = crc32(piece, sum);
      take(piece);
    };
    if (method === DEFLATED) await inflating(file, start, end, true)(check);
    else for (const piece of file.pieces(start, end)) check(piece);
    if (sum !== checksum) throw damaged('its checksum is wrong');
  };
}

/** A ZIP archive of NumPy arrays. */
export async function read(file: ByteFile, options: SourceOptions): Promise<ImageSource> {
  const images = [];
  for (const member of members(file)) {
    if (!member.name.endsWith('.npy')) continue;
    const header = parseHeader(await headText(file, member));
    if (header.sizes.length >= 2) images.push({ name: member.name.slice(0, -4), member, header });
  }
  const { member, header } = chooseArray(images, options.array);
  return arraySource(header, (layout) => streamedSlices(contents(file, member), layout, header.end));
}
