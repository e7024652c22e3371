// OME-TIFF: the XML in the first page says which page, of which file, is which slice.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../base/errors.js';
import { memo } from '../../../base/memo.js';
import { ByteFile } from '../../disk/bytes.js';
import { readBytes } from '../../disk/files.js';
import { checkLimit, MAX_DOCUMENT_BYTES } from '../../limits.js';
import { decodeText } from '../../text/characters.js';
import { attributesOf, Fields } from '../header.js';
import { pagesOf, type Directory } from './directory.js';

/** A run of pages, which are successive planes. */
interface PageRun {
  attributes: Fields;
  /** Undefined for the file that was opened. */
  fileName?: string;
}

export interface OmeImage {
  pixels: Fields;
  /** Whether its channels have names or colours, as those of a microscope do. */
  hasNamedChannels: boolean;
  /** The images that the XML describes, of which this is the first. */
  imageCount: number;
  runs: PageRun[];
}

const tagsIn = (xml: string, name: string): Fields[] =>
  Array.from(xml.matchAll(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*`, 'g')), ([tag]) => attributesOf(tag));

const NAMED_ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,5}|#x[\da-fA-F]{1,4});/g, (_, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : NAMED_ENTITIES[name],
  );
}

/** The files of one image lie in one folder. */
const besideOf = (file: ByteFile, name: string): string => join(dirname(file.path), basename(name));

/** A file of a set may hold only the name of another that has the XML. */
function xmlOf(page: Directory): string {
  const description = page.text('ImageDescription');
  const name = tagsIn(description, 'BinaryOnly').at(0)?.get('MetadataFile');
  const path = name && besideOf(page.file, unescapeXml(name));
  if (!path || !existsSync(path)) return description;
  if (path.endsWith('.ome')) return decodeText(readBytes(path, MAX_DOCUMENT_BYTES));
  return pagesOf(new ByteFile(path))[0].text('ImageDescription');
}

function runsOf(xml: string, ownName: string): PageRun[] {
  const runs = xml
    .split(/<(?:\w+:)?TiffData\b/)
    .slice(1)
    .map((element) => {
      const fileName = tagsIn(element, 'UUID').at(0)?.get('FileName');
      return { attributes: attributesOf(element.split('>', 1)[0]), fileName: fileName && unescapeXml(fileName) };
    });
  // An image in one file may have been renamed since it was written.
  const isOneFile = runs.every(({ fileName }) => fileName === runs[0].fileName);
  return runs.map((run) => (isOneFile || run.fileName === ownName ? { attributes: run.attributes } : run));
}

/** Undefined if the page has no OME description. */
export function omeImage(page: Directory): OmeImage | undefined {
  const xml = xmlOf(page);
  const images = tagsIn(xml, 'Pixels');
  if (images.length === 0) return undefined;
  const [first] = xml.split(/<\/(?:\w+:)?Pixels>/, 1);
  return {
    pixels: images[0],
    hasNamedChannels: tagsIn(first, 'Channel').some((channel) => channel.get('Name') ?? channel.get('Color')),
    imageCount: images.length,
    runs: runsOf(first, basename(page.file.path)),
  };
}

export const spansFiles = ({ runs }: OmeImage): boolean => runs.some(({ fileName }) => fileName !== undefined);

/** The pages in the order of their planes. Only one of Z, C and T has more than one value. */
export function orderedPages({ runs, imageCount }: OmeImage, ownPages: Directory[], slices: number): Directory[] {
  if (imageCount > 1 && ownPages.length > slices)
    throw new InputError(`it holds ${imageCount} images. Save the one that you want on its own.`);
  checkLimit('slices', slices);
  const files = new Map<string, Directory[]>();
  function pagesIn(name: string): Directory[] {
    const path = besideOf(ownPages[0].file, name);
    if (!existsSync(path))
      throw new InputError(`some of its slices are in ${name}, which is not beside it. Copy that too.`);
    return pagesOf(new ByteFile(path));
  }

  const planes = new Map<number, Directory>();
  for (const { attributes, fileName } of runs.length > 0 ? runs : [{ attributes: new Fields() }]) {
    const pages = fileName === undefined ? ownPages : memo(files, fileName, () => pagesIn(fileName));
    const number = (key: string, fallback: number): number => attributes.numbers(key, [fallback])[0];
    const firstPage = number('IFD', 0);
    const firstPlane = number('FirstZ', 0) + number('FirstC', 0) + number('FirstT', 0);
    const count = number('PlaneCount', number('NumPlanes', attributes.get('IFD') ? 1 : pages.length));
    pages.slice(firstPage, firstPage + count).forEach((page, k) => planes.set(firstPlane + k, page));
  }
  if (planes.size > slices)
    throw new InputError(`its OME description gives ${slices} slices, but it has ${planes.size}. Save it again.`);
  return Array.from({ length: slices }, (_, z) => {
    const page = planes.get(z);
    if (page) return page;
    throw new InputError(
      `its OME description gives ${slices} slices, but no page holds slice ${z + 1}. Save it again.`,
    );
  });
}
