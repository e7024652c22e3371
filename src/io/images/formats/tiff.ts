import { damaged, type ByteFile } from '../../disk/bytes.js';
import { plainSlices } from '../payload.js';
import { greyOf } from '../picture.js';
import { bytesOf } from '../samples.js';
import { shapeOf, type ImageSource } from '../source.js';
import { stacked } from '../stack.js';
import { UNCOMPRESSED } from '../tiff/codecs.js';
import { directoriesOf, type Directory } from '../tiff/directory.js';
import { stackMetadata } from '../tiff/metadata.js';
import { pageSource } from '../tiff/page.js';

/** The bits of NewSubfileType that mark a thumbnail or a mask. */
const NOT_A_SLICE = 0b101;

/** Beyond 4 GiB, ImageJ describes only the first slice. The others follow it, uncompressed. */
function undescribedSlices(page: Directory, slices: number): ImageSource {
  const picture = pageSource(page);
  const { kind, shape } = picture;
  const channels = page.number('SamplesPerPixel', 1);
  const isPlain =
    page.number('Compression', UNCOMPRESSED) === UNCOMPRESSED && page.number('PlanarConfiguration', 1) === 1;
  if (!isPlain || picture.bits !== 8 * bytesOf(kind)) throw damaged(`it announces ${slices} slices, and has 1`);
  const layout = {
    shape: shapeOf([shape[0] * channels, shape[1], slices], 'the size'),
    kind,
    bigEndian: page.bigEndian,
  };
  const readPixels = plainSlices(page.file, page.number('StripOffsets'), layout);
  return {
    ...picture,
    shape: [shape[0], shape[1], slices],
    readSlices: (first, end, take) => readPixels(first, end, (pixels) => take(greyOf(pixels, channels))),
  };
}

export function read(file: ByteFile): ImageSource {
  const pages = directoriesOf(file).filter((page) => !(page.number('NewSubfileType', 0) & NOT_A_SLICE));
  if (pages.length === 0) throw damaged('it has no page');
  const { slices = pages.length, spacing } = stackMetadata(pages[0]);
  if (pages.length === 1 && slices > 1) return { ...undescribedSlices(pages[0], slices), spacing };
  if (pages.length !== slices) throw damaged(`it announces ${slices} slices, and has ${pages.length}`);
  return { ...stacked(pages.map(pageSource), (z) => `page ${z + 1}`), spacing };
}
