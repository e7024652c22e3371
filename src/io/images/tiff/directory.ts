import { InputError } from '../../../base/errors.js';
import { damaged, type ByteFile } from '../../disk/bytes.js';
import { checkLimit } from '../../limits.js';
import { decodeText } from '../../text/characters.js';
import { bytesOf, decodeSamples, type SampleKind } from '../samples.js';

const TAGS = {
  NewSubfileType: 254,
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  FillOrder: 266,
  ImageDescription: 270,
  StripOffsets: 273,
  Orientation: 274,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  XResolution: 282,
  YResolution: 283,
  PlanarConfiguration: 284,
  T4Options: 292,
  ResolutionUnit: 296,
  Predictor: 317,
  ColorMap: 320,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  ExtraSamples: 338,
  SampleFormat: 339,
  ImageDepth: 32997,
  MetaMorphPlanes: 33629,
};

type Tag = keyof typeof TAGS;

const RATIONAL = 5;
/** Far more than any page has strips, or its description letters. */
const LONGEST_FIELD = 2 ** 25;

/** By the number of a field's type. Text counts as bytes, and a fraction as two numbers. */
const FIELD_KINDS: Record<number, SampleKind | undefined> = {
  1: 'uint8',
  2: 'uint8',
  3: 'uint16',
  4: 'uint32',
  [RATIONAL]: 'uint32',
  8: 'int16',
  9: 'int32',
  11: 'float32',
  12: 'float64',
  16: 'uint64',
};

/** The fields that describe one page. They are read when asked for, as some are very long. */
export class Directory {
  /** Where the next directory starts; 0 after the last. */
  readonly next: number;
  private readonly table: { first: number; end: number; step: number };
  private entries?: Map<number, number>;

  /** Counts and positions are of `offsetKind`, which has 64 bits in BigTIFF. */
  constructor(
    readonly file: ByteFile,
    readonly bigEndian: boolean,
    private readonly offsetKind: SampleKind,
    start: number,
  ) {
    const countKind = offsetKind === 'uint64' ? 'uint64' : 'uint16';
    const entrySize = 4 + 2 * bytesOf(offsetKind);
    const first = start + bytesOf(countKind);
    const end = first + this.numbersAt(start, countKind)[0] * entrySize;
    [this.next] = this.numbersAt(end, offsetKind);
    this.table = { first, end, step: entrySize };
  }

  /** Empty if the page has no such field. */
  numbers(tag: Tag): number[] {
    const entry = (this.entries ??= this.readEntries()).get(TAGS[tag]);
    if (entry === undefined) return [];
    const [type] = this.numbersAt(entry + 2, 'uint16');
    const kind = FIELD_KINDS[type];
    if (!kind) throw damaged(`${tag} has the unknown type ${type}`);
    const count = this.count(tag) * (type === RATIONAL ? 2 : 1);
    if (count > LONGEST_FIELD) throw damaged(`${tag} has ${count} values`);
    const room = bytesOf(this.offsetKind);
    const inEntry = entry + 4 + room;
    const values = this.numbersAt(
      count * bytesOf(kind) <= room ? inEntry : this.numbersAt(inEntry, this.offsetKind)[0],
      kind,
      count,
    );
    return type === RATIONAL ? [values[0] / values[1]] : values;
  }

  /** How many values a field has. */
  count(tag: Tag): number {
    const entry = (this.entries ??= this.readEntries()).get(TAGS[tag]);
    return entry === undefined ? 0 : this.numbersAt(entry + 4, this.offsetKind)[0];
  }

  number(tag: Tag, fallback?: number): number {
    const value = this.numbers(tag).at(0) ?? fallback;
    if (value === undefined) throw damaged(`a page has no ${tag}`);
    return value;
  }

  text(tag: Tag): string {
    return decodeText(Uint8Array.from(this.numbers(tag)).filter((byte) => byte !== 0));
  }

  /** Where the entry of each tag starts. Of a tag that is given twice the first counts, as in libtiff. */
  private readEntries(): Map<number, number> {
    const { first, end, step } = this.table;
    const entries = new Map<number, number>();
    for (let at = end - step; at >= first; at -= step) entries.set(this.numbersAt(at, 'uint16')[0], at);
    return entries;
  }

  private numbersAt(position: number, kind: SampleKind, count = 1): number[] {
    return [...decodeSamples(this.file.read(position, count * bytesOf(kind)), { kind, bigEndian: this.bigEndian })];
  }
}

export function directoriesOf(file: ByteFile): Directory[] {
  const signature = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].indexOf(file.peek(0, 4));
  if (signature < 0) throw new InputError('it is not a TIFF file, whatever its name says.');
  const bigEndian = signature % 2 === 1;
  const kind = signature < 2 ? 'uint32' : 'uint64';

  const directories = new Map<number, Directory>();
  let [start] = decodeSamples(file.read(bytesOf(kind), bytesOf(kind)), { kind, bigEndian });
  while (start !== 0) {
    if (directories.has(start)) throw damaged('its pages form a loop');
    const directory = new Directory(file, bigEndian, kind, start);
    directories.set(start, directory);
    checkLimit('slices', directories.size);
    start = directory.next;
  }
  return [...directories.values()];
}

/** The bits of NewSubfileType that mark a thumbnail or a mask. */
const NOT_A_SLICE = 0b101;

/** The directories that describe slices. There is at least one. */
export function pagesOf(file: ByteFile): Directory[] {
  const pages = directoriesOf(file).filter((page) => !(page.number('NewSubfileType', 0) & NOT_A_SLICE));
  if (pages.length === 0) throw damaged('it has no page');
  return pages;
}
