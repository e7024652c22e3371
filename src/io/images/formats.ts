import { extname } from 'node:path';
import type { ByteFile } from '../disk/bytes.js';
import type { Reader, SourceOptions } from './source.js';

interface FormatReaders {
  read: Reader;
  /** For one of the slices in a folder, where that differs from `read`. */
  readInFolder?: Reader;
  /** Whether `read` gathers the whole image from the files beside this one. */
  listsItsSlices?: (file: ByteFile) => boolean;
  /** The size that a file can have which starts like this. Undefined if that does not say. */
  mostBytes?: (head: ByteFile, options: SourceOptions) => number | undefined;
}

export interface Format {
  name: string;
  extensions: string[];
  load: () => Promise<FormatReaders>;
  /** Files of this format may be the slices in a folder. */
  picture?: boolean;
  /** A place and the bytes there, which tell the format of a file whose name does not. */
  signature?: [at: number, bytes: string];
  options?: (keyof SourceOptions)[];
}

export const RAW: Format = {
  name: 'raw',
  extensions: ['raw', 'bin', 'dat', 'vol'],
  load: () => import('./formats/raw.js'),
  options: ['shape', 'dtype', 'header'],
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
  { name: 'JPEG', extensions: ['jpg', 'jpeg'], load: () => import('./formats/jpeg.js'), picture: true },
  { name: 'NPY', extensions: ['npy'], load: () => import('./formats/npy.js') },
  { name: 'NPZ', extensions: ['npz'], load: () => import('./formats/npz.js'), options: ['array'] },
  { name: 'NRRD', extensions: ['nrrd', 'nhdr'], load: () => import('./formats/nrrd.js') },
  { name: 'MetaImage', extensions: ['mhd', 'mha'], load: () => import('./formats/metaimage.js') },
  { name: 'VTK', extensions: ['vtk'], load: () => import('./formats/vtk.js'), options: ['array'] },
  { name: 'VTI', extensions: ['vti'], load: () => import('./formats/vti.js'), options: ['array'] },
  { name: 'Avizo', extensions: ['am'], load: () => import('./formats/avizo.js'), options: ['array'] },
  { name: 'MATLAB', extensions: ['mat'], load: () => import('./formats/matlab.js'), options: ['array'] },
  {
    name: 'HDF5',
    extensions: ['h5', 'hdf5', 'hdf', 'he5', 'nxs', 'nc', 'nc4'],
    load: () => import('./formats/hdf5.js'),
    signature: [0, '\x89HDF'],
    options: ['array'],
  },
  { name: 'MRC', extensions: ['mrc', 'mrcs'], load: () => import('./formats/mrc.js'), signature: [208, 'MAP '] },
  RAW,
];

/** Archives, and files that are compressed as a whole. They hold an image of any format. */
export const ARCHIVE_ENDING = /\.(zip|tar|tgz|gz|bz2|xz|zst)$/i;

/** Text is an image only where one is asked for, since such files hold much else. */
export const TEXT_ENDING = /\.(txt|csv|tsv|asc)$/i;

export function formatOf(path: string): Format | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

/** Whether the name is that of an image which can be read, or of an archive. */
export const isImageName = (path: string): boolean => formatOf(path) !== undefined || ARCHIVE_ENDING.test(path);
