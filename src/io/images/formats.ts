import { extname } from 'node:path';
import type { ByteFile } from '../disk/bytes.js';
import type { Reader, SourceOptions } from './source.js';

interface FormatReaders {
  read: Reader;
  /** For one of the slices in a folder, where that differs from `read`. */
  readInFolder?: Reader;
  /** Whether `read` gathers the whole image from the files beside this one. */
  listsItsSlices?: (file: ByteFile) => boolean;
}

export interface Format {
  name: string;
  extensions: string[];
  load: () => Promise<FormatReaders>;
  /** Files of this format may be the slices in a folder. */
  picture?: boolean;
  options?: (keyof SourceOptions)[];
}

export const RAW: Format = {
  name: 'raw',
  extensions: ['raw', 'bin', 'dat', 'vol'],
  load: () => import('./formats/raw.js'),
  options: ['shape', 'dtype'],
};

export const FORMATS: Format[] = [
  { name: 'TIFF', extensions: ['tif', 'tiff', 'btf'], load: () => import('./formats/tiff.js'), picture: true },
  { name: 'PNG', extensions: ['png'], load: () => import('./formats/png.js'), picture: true },
  { name: 'BMP', extensions: ['bmp'], load: () => import('./formats/bmp.js'), picture: true },
  {
    name: 'Netpbm',
    extensions: ['pbm', 'pgm', 'ppm', 'pnm'],
    load: () => import('./formats/netpbm.js'),
    picture: true,
  },
  { name: 'NPY', extensions: ['npy'], load: () => import('./formats/npy.js') },
  { name: 'NPZ', extensions: ['npz'], load: () => import('./formats/npz.js'), options: ['array'] },
  { name: 'NRRD', extensions: ['nrrd', 'nhdr'], load: () => import('./formats/nrrd.js') },
  { name: 'MetaImage', extensions: ['mhd', 'mha'], load: () => import('./formats/metaimage.js') },
  { name: 'VTK', extensions: ['vtk'], load: () => import('./formats/vtk.js'), options: ['array'] },
  { name: 'VTI', extensions: ['vti'], load: () => import('./formats/vti.js'), options: ['array'] },
  RAW,
];

export function formatOf(path: string): Format | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}
