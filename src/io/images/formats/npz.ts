import type { ByteFile } from '../../disk/bytes.js';
import { memberContents, memberHead, zipMembers } from '../archives/zip.js';
import { streamedSlices } from '../payload.js';
import { chooseArray, type ImageSource, type SourceOptions } from '../source.js';
import { arraySource, LONGEST_HEADER, parseHeader } from './npy.js';

/** A ZIP archive of NumPy arrays. */
export async function read(file: ByteFile, options: SourceOptions): Promise<ImageSource> {
  const images = [];
  for (const member of zipMembers(file)) {
    if (!member.name.endsWith('.npy')) continue;
    const header = parseHeader(await memberHead(file, member, LONGEST_HEADER));
    if (header.sizes.length >= 2) images.push({ name: member.name.slice(0, -4), member, header });
  }
  const { member, header } = chooseArray(images, options.array);
  return arraySource(header, (layout) => streamedSlices(memberContents(file, member), layout, header.end));
}
