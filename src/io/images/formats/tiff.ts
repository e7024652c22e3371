import { InputError } from '../../../base/errors.js';
import type { ByteFile } from '../../disk/bytes.js';
import { byteCount, plainSlices } from '../payload.js';
import { greyOf } from '../picture.js';
import { bytesOf } from '../samples.js';
import { shapeOf, type ImageSource } from '../source.js';
import { stacked } from '../stack.js';
import { UNCOMPRESSED } from '../tiff/codecs.js';
import { pagesOf, type Directory } from '../tiff/directory.js';
import { stackMetadata } from '../tiff/metadata.js';
import { omeImage, orderedPages, spansFiles } from '../tiff/ome.js';
import { pageSource } from '../tiff/page.js';

/** Beyond 4 GiB, ImageJ describes only the first slice. The others follow it, uncompressed, if they are there. */
function undescribedSlices(page: Directory, slices: number): ImageSource | undefined {
  const picture = pageSource(page);
  const { kind, shape } = picture;
  const channels = page.number('SamplesPerPixel', 1);
  const isPlain =
    page.number('Compression', UNCOMPRESSED) === UNCOMPRESSED && page.number('PlanarConfiguration', 1) === 1;
  if (!isPlain || picture.bits !== 8 * bytesOf(kind)) return undefined;
  const layout = {
    shape: shapeOf([shape[0] * channels, shape[1], slices], 'the size'),
    kind,
    bigEndian: page.bigEndian,
  };
  if (page.number('StripOffsets', Infinity) + byteCount(layout) > page.file.size) return undefined;
  const readPixels = plainSlices(page.file, page.number('StripOffsets'), layout);
  return {
    ...picture,
    shape: [shape[0], shape[1], slices],
    readSlices: (first, end, take) => readPixels(first, end, (pixels) => take(greyOf(pixels, channels))),
  };
}

const stackOf = (pages: Directory[]): ImageSource => stacked(pages.map(pageSource), (z) => `page ${z + 1}`);

function pageCountWarning(stated: number, pages: number): string {
  const cause = pages < stated ? 'some are not missing' : 'they all belong to one sample';
  return `The file's description states ${stated} as the number of slices, but it has ${pages} pages, which were all read. Check that ${cause}.`;
}

export function read(file: ByteFile): ImageSource {
  const pages = pagesOf(file);
  const { slices = pages.length, spacing, ome } = stackMetadata(pages[0]);
  if (ome) return { ...stackOf(orderedPages(ome, pages, slices)), spacing };
  if (slices === pages.length) return { ...stackOf(pages), spacing };
  if (pages.length > 1) return { ...stackOf(pages), spacing, warnings: [pageCountWarning(slices, pages.length)] };
  const stack = undescribedSlices(pages[0], slices);
  if (stack) return { ...stack, spacing };
  throw new InputError(
    `it announces ${slices} slices, and has 1. If the stack was split, give the folder of its slices. ` +
      'Otherwise the file is cut short: copy or save it again.',
  );
}

/** A file among others in a folder. A slice that was split from a stack may still carry the whole stack's description. */
export function readInFolder(file: ByteFile): ImageSource {
  const pages = pagesOf(file);
  const { slices = 1, spacing } = stackMetadata(pages[0]);
  const stack = pages.length === 1 && slices > 1 ? undescribedSlices(pages[0], slices) : undefined;
  return { ...(stack ?? stackOf(pages)), spacing };
}

/** Whether the file says which others make up its image, and in what order. */
export function listsItsSlices(file: ByteFile): boolean {
  const ome = omeImage(pagesOf(file)[0]);
  return ome !== undefined && spansFiles(ome);
}
