// Unpacks ZIP and tar archives, and files that are compressed as a whole.
import { basename, extname } from 'node:path';
import type { ReadEntry } from 'tar';
import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import { ByteFile, damaged } from '../../disk/bytes.js';
import { bunzipping, decoding, inflating, unxzing, unzstding } from '../compression.js';
import { formatOf } from '../formats.js';
import type { Feed } from '../payload.js';
import type { SourceOptions } from '../source.js';
import type { Spool } from './spool.js';
import { memberContents, zipMembers } from './zip.js';

/** By the ending of a file's name. */
const DECOMPRESSORS: Record<string, (file: ByteFile) => Feed> = {
  '.gz': (file) => inflating(file, 0),
  '.bz2': (file) => bunzipping(file, 0),
  '.xz': unxzing,
  '.zst': unzstding,
};

const TAR_FILES = ['File', 'OldFile', 'ContiguousFile'];

/** A header lies within this many bytes, and a file may run on past its values by as many. */
const HEAD_BYTES = 1 << 20;

/** The name of what a compressed file holds: rock.raw for rock.raw.gz, and rock.tar for rock.tgz. */
export function innerName(path: string): string | undefined {
  const name = basename(path).replace(/\.tgz$/i, '.tar.gz');
  return extname(name).toLowerCase() in DECOMPRESSORS ? basename(name, extname(name)) : undefined;
}

/** A slice that is left out would change the sample. Other links do not matter. */
function checkSkipped(name: string): void {
  if (formatOf(name))
    throw new InputError(`${name} is a link or a sparse file in it. Unpack it yourself, and give what it holds.`);
}

async function unzip(file: ByteFile, spool: Spool): Promise<void> {
  const members = [...zipMembers(file)].filter(({ name }) => !/[/\\]$/.test(name));
  spool.checkRoom(members.reduce((bytes, { size }) => bytes + size, 0));
  for (const member of members) {
    if (member.isLink) {
      checkSkipped(member.name);
      continue;
    }
    const target = spool.open(member.name);
    await memberContents(file, member)(target.write);
    target.close();
  }
}

async function untar(feed: Feed, spool: Spool): Promise<void> {
  const { Parser } = await import('tar/parse');
  function onReadEntry(entry: ReadEntry): void {
    if (!TAR_FILES.includes(entry.type) || entry.path.includes('GNUSparseFile')) {
      if (entry.type !== 'Directory') checkSkipped(entry.path);
      entry.resume();
      return;
    }
    spool.checkRoom(entry.size);
    const target = spool.open(entry.path);
    entry.on('end', target.close).on('data', target.write);
  }
  const parser = new Parser({ strict: true, onReadEntry });
  let hasEnded = false;
  let fed = 0;
  parser.on('ignoredEntry', (entry: ReadEntry) => checkSkipped(entry.path));
  parser.on('eof', () => (hasEnded = true));
  await decoding(() =>
    feed((piece) => {
      // What lies between and after the files counts too. The parser keeps a piece, which a feed may use again.
      spool.checkTotal((fed += piece.length));
      if (!hasEnded) parser.write(Buffer.from(piece));
    }),
  );
  if (!hasEnded) throw damaged('its tar archive has no end');
}

/** Unpacking stops well beyond the size that the file's header or its shape gives, if its format has one. */
async function decompress(feed: Feed, name: string, spool: Spool, options: SourceOptions): Promise<void> {
  const mostBytes = (await formatOf(name)?.load())?.mostBytes;
  const target = spool.open(name);
  const head: Buffer[] = [];
  let count = 0;
  let limit: number | undefined;
  await feed((piece) => {
    count += piece.length;
    if (limit === undefined) head.push(Buffer.from(piece));
    if (count > HEAD_BYTES) limit ??= mostBytes?.(new ByteFile(name, Buffer.concat(head)), options) ?? Infinity;
    if (count > (limit ?? Infinity) + HEAD_BYTES) {
      throw new InputError(
        `it unpacks to far more than its header, its name or ${option('shape')} accounts for. Check its sizes.`,
      );
    }
    target.write(piece);
  });
  target.close();
}

export async function unpack(file: ByteFile, spool: Spool, options: SourceOptions): Promise<void> {
  const ending = extname(file.path).toLowerCase();
  if (ending === '.zip') return unzip(file, spool);
  const name = innerName(file.path);
  if (name === undefined) {
    return untar((take) => {
      for (const piece of file.pieces(0, file.size)) take(piece);
    }, spool);
  }
  const feed = DECOMPRESSORS[ending === '.tgz' ? '.gz' : ending](file);
  return /\.tar$/i.test(name) ? untar(feed, spool) : decompress(feed, name, spool, options);
}
