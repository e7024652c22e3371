// Finds the image in an archive.
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { memo } from '../../../base/memo.js';
import { option } from '../../../base/option-names.js';
import { ByteFile, naming } from '../../disk/bytes.js';
import { filesWithin } from '../../disk/output-folder.js';
import { UNPACKING } from '../../limits.js';
import { ARCHIVE_ENDING, formatOf, isImageName, RAW, TEXT_ENDING } from '../formats.js';
import { refuseOtherFormat } from '../other-formats.js';
import type { ImageSource, SliceReader, SourceOptions } from '../source.js';
import { copyOf, type Copy } from './spool.js';
import { innerName, unpack } from './unpack.js';

/** A message lists at most this many of the files. */
const MOST_LISTED = 12;

/** The copies that each reader needs, which so last as long as it does. */
const copiesInUse = new WeakMap<SliceReader, Copy[]>();

/** Without what macOS and other systems add to an archive. */
const visibleFiles = (folder: string): string[] =>
  filesWithin(folder)
    .filter((name) => !/(^|\/)(\.|__MACOSX\/)/.test(name))
    .sort();

/** The images among the files. Pictures in one folder are one image, and so are a header and its raw data. */
function imagesAmong(names: string[]): string[] {
  const picturesByFolder = new Map<string, string[]>();
  for (const name of names) if (formatOf(name)?.picture) memo(picturesByFolder, dirname(name), () => []).push(name);
  const hasHeader = names.some((name) => /\.(mhd|nhdr)$/i.test(name));
  const isData = (name: string): boolean => hasHeader && (formatOf(name) === RAW || ARCHIVE_ENDING.test(name));
  const images = [
    ...names.filter((name) => isImageName(name) && !formatOf(name)?.picture && !isData(name)),
    ...[...picturesByFolder].map(([folder, pictures]) => (pictures.length > 1 ? folder : pictures[0])),
  ];
  if (images.length > 0) return images;
  const others = names.filter((name) => !/^(readme|licen[cs]e)/i.test(basename(name)));
  const texts = others.filter((name) => TEXT_ENDING.test(name));
  return texts.length > 0 ? texts : others;
}

/** The option `array` may name a file or a folder, and after a colon an array in that file. */
function chooseMember(folder: string, options: SourceOptions): { name: string; options: SourceOptions } {
  const names = visibleFiles(folder);
  const images = imagesAmong(names);
  const { array = '' } = options;
  const named = [...images, ...names].find((name) => `${array}:`.startsWith(`${name}:`));
  if (named) return { name: named, options: { ...options, array: array.slice(named.length + 1) || undefined } };
  if (images.length === 1) return { name: images[0], options };
  if (!images.some((name) => isImageName(name))) names.forEach((name) => refuseOtherFormat(name));
  if (images.length === 0) throw new InputError('it holds no image.');
  const listed = images.slice(0, MOST_LISTED).map((name) => JSON.stringify(name));
  if (images.length > MOST_LISTED) listed.push('…');
  throw new InputError(`it holds several images. Choose among ${listed.join(', ')} with ${option('array')}.`);
}

/** Unpacks an archive, and any archive that holds the image within it. `open` reads what they hold. */
export async function openArchive(
  archive: ByteFile,
  given: SourceOptions,
  open: (path: string, options: SourceOptions) => Promise<ImageSource>,
): Promise<ImageSource> {
  const copies: Copy[] = [];

  async function openWithin(file: ByteFile, options: SourceOptions): Promise<ImageSource> {
    if (copies.length === UNPACKING.depth)
      throw new InputError(`its archives nest more than ${UNPACKING.depth} deep. Unpack it, and give what it holds.`);
    if (!options.shape) refuseOtherFormat(innerName(file.path) ?? '');
    const copy = await copyOf(file.path, archive.size, (spool) => unpack(file, spool, options));
    copies.push(copy);
    const member = chooseMember(copy.folder, options);
    const path = join(copy.folder, member.name);
    const openMember = (): Promise<ImageSource> =>
      ARCHIVE_ENDING.test(path) ? openWithin(new ByteFile(path), member.options) : open(path, member.options);
    return ['.', innerName(file.path)].includes(member.name) ? openMember() : naming(member.name, openMember);
  }

  const source = await openWithin(archive, given);
  copiesInUse.set(source.readSlices, copies);
  return source;
}
