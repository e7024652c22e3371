import { InputError } from '../../base/errors.js';
import { naming } from '../disk/bytes.js';
import { readBytes } from '../disk/files.js';
import { MAX_DOCUMENT_BYTES } from '../limits.js';
import { decodeText } from './characters.js';
import { parseJson } from './json.js';

/** The content of an input file: JSON if its name ends in .json, and otherwise YAML, of which JSON is a part. */
export async function readDocument(path: string): Promise<unknown> {
  const text = decodeText(readBytes(path, MAX_DOCUMENT_BYTES));
  return naming(path, async () => {
    if (text.trim() === '') throw new InputError('the file is empty.');
    if (text.includes('\0')) throw new InputError('this is not a JSON or YAML text file in UTF-8 or UTF-16.');
    return /\.json$/i.test(path) ? parseJson(text) : (await import('./yaml.js')).parseYaml(text);
  });
}
