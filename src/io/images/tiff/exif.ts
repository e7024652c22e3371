import { InputError } from '../../../base/errors.js';
import { ByteFile } from '../../disk/bytes.js';
import { directoriesOf } from './directory.js';

/** Exif data are laid out as a TIFF file. Viewers ignore those that they cannot read, and so does this. */
export function isTurned({ path }: ByteFile, exif?: Buffer): boolean {
  if (!exif) return false;
  try {
    return directoriesOf(new ByteFile(path, exif)).some(
      (directory, k) => k === 0 && directory.number('Orientation', 1) > 1,
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
