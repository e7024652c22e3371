import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesWithin } from '../../src/io/disk/output-folder.js';

/** Every file within a folder, by its path. */
export const contentsOf = (folder: string) =>
  Object.fromEntries(filesWithin(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
