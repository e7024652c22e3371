// Formats that are known but not read, each with a way to convert it.
import { extname } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { ByteFile } from '../disk/bytes.js';

interface OtherFormat {
  /** It completes "it is …". */
  name: string;
  /** Endings of names, between spaces. */
  extensions: string;
  signature?: [at: number, bytes: string];
  hint: string;
}

const WITH_FIJI = 'Open it in Fiji (Plugins > Bio-Formats), and save it as a TIFF stack';
const WITH_SIMPLEITK =
  'Convert it to NRRD with 3D Slicer, or in Python with SimpleITK: WriteImage(ReadImage(name), "image.nrrd")';
const WITH_IMAGEMAGICK = 'Convert it to PNG or TIFF, as in: magick NAME image.tif';
const AS_STL = 'Export it as STL, with Gmsh, FreeCAD or MeshLab';
const UNPACKED = 'Unpack it, and give what it holds';

const OTHER_FORMATS: OtherFormat[] = [
  {
    name: 'DICOM',
    extensions: 'dcm dicom ima',
    signature: [128, 'DICM'],
    hint: 'Open the series in Fiji (File > Import > Image Sequence) or 3D Slicer, and save it as a TIFF stack or NRRD',
  },
  { name: 'NIfTI', extensions: 'nii', signature: [344, 'n+1\0'], hint: WITH_SIMPLEITK },
  { name: 'Analyze or NIfTI', extensions: 'hdr img', hint: WITH_SIMPLEITK },
  { name: 'MINC or GIPL', extensions: 'mnc gipl', hint: WITH_SIMPLEITK },
  {
    name: 'a Zeiss Xradia volume',
    extensions: 'txm txrm xrm',
    hint: "Export it as TIFF slices from the scanner's software, or from Dragonfly",
  },
  {
    name: 'a Scanco volume',
    extensions: 'isq aim',
    hint: 'Convert it to NRRD in Python, with the package itk-ioscanco',
  },
  {
    name: 'a VGStudio project or header',
    extensions: 'vgi vgl',
    hint: 'Give the .vol or .raw file beside it, with its shape and its type, or export TIFF slices',
  },
  { name: 'a GeoDict structure', extensions: 'gdt', hint: 'Export it from GeoDict as a raw file or as slices' },
  { name: 'a Dragonfly object', extensions: 'orsobject orssession', hint: 'Export it from Dragonfly as TIFF slices' },
  { name: 'a Zeiss microscope image', extensions: 'czi lsm zvi', hint: WITH_FIJI },
  { name: 'a Leica microscope image', extensions: 'lif', hint: WITH_FIJI },
  { name: 'a Nikon microscope image', extensions: 'nd2', hint: WITH_FIJI },
  { name: 'an Olympus microscope image', extensions: 'oib oif oir vsi', hint: WITH_FIJI },
  { name: 'a Gatan DigitalMicrograph image', extensions: 'dm3 dm4', hint: WITH_FIJI },
  { name: 'FITS', extensions: 'fits', signature: [0, 'SIMPLE  ='], hint: WITH_FIJI },
  {
    name: 'a Zarr or N5 store',
    extensions: 'zarr n5',
    hint: 'Convert it in Python: numpy.save("image.npy", zarr.open(name)[:])',
  },
  { name: 'a Python pickle', extensions: 'pkl pickle pt pth', hint: 'Load it in Python, and save it with numpy.save' },
  { name: 'JPEG 2000', extensions: 'jp2 j2k jpx', hint: WITH_IMAGEMAGICK },
  { name: 'GIF', extensions: 'gif', signature: [0, 'GIF8'], hint: WITH_IMAGEMAGICK },
  { name: 'WebP', extensions: 'webp', signature: [8, 'WEBP'], hint: WITH_IMAGEMAGICK },
  { name: 'HEIF, AVIF or JPEG XL', extensions: 'heic heif avif jxl', hint: WITH_IMAGEMAGICK },
  { name: 'a drawing', extensions: 'svg pdf eps dxf dwg', hint: 'Export it as a black and white PNG' },
  { name: 'a video', extensions: 'avi mp4 mov', hint: 'Save its frames as slices: ffmpeg -i NAME slices/%04d.png' },
  { name: 'a spreadsheet', extensions: 'xls xlsx ods', hint: 'Save the sheet as CSV' },
  { name: 'a 7-Zip archive', extensions: '7z', signature: [0, '7z\xbc\xaf'], hint: UNPACKED },
  { name: 'a RAR archive', extensions: 'rar', signature: [0, 'Rar!'], hint: UNPACKED },
  {
    name: 'a VTK grid that is no single image',
    extensions: 'vtu vtr vts pvti pvtu vtm',
    hint: 'In ParaView, apply Resample To Image, and save that as .vti',
  },
  { name: 'a surface mesh', extensions: 'obj ply off 3mf vtp glb gltf', hint: AS_STL },
  { name: 'a CAD model', extensions: 'step stp iges igs brep', hint: AS_STL },
];

export function otherFormatOf(path: string, file?: ByteFile): OtherFormat | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  return (
    OTHER_FORMATS.find(({ extensions }) => extensions.split(' ').includes(extension)) ??
    OTHER_FORMATS.find(({ signature }) => signature && file?.peek(signature[0], signature[1].length) === signature[1])
  );
}

/** Throws if the name, or the file's first bytes, are those of a format that is not read. */
export function refuseOtherFormat(path: string, file?: ByteFile): void {
  if (/\.stl$/i.test(path)) {
    throw new InputError(
      'it is a surface, not an image. Give the STL file itself to "interstice cell", with no options of images, ' +
        'or name it in a cell file.',
    );
  }
  const format = otherFormatOf(path, file);
  if (format) throw new InputError(`it is ${format.name}, which cannot be read. ${format.hint}.`);
}
