// What kind of file a path holds, judged by its name and its first keys.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RESULT_FILE } from '../io/disk/result-file.js';
import { formatOf, isImageName } from '../io/images/formats.js';
import { readDocument } from '../io/text/document.js';

export type FileKind = 'cell' | 'image' | 'case' | 'study' | 'cell result' | 'result';

/** A key that only one kind of input file has. */
const TELLING_KEYS = { cell: 'solids', case: 'domain', study: 'run' } as const;

async function documentKind(path: string): Promise<FileKind | undefined> {
  const document = Object(await readDocument(path)) as Record<string, unknown>;
  if (document.format === 'interstice/cell-result') return 'cell result';
  if (typeof document.format === 'string' && document.format.startsWith('interstice/')) return 'result';
  const kinds = (['cell', 'case', 'study'] as const).filter((kind) => TELLING_KEYS[kind] in document);
  return kinds.length === 1 ? kinds[0] : undefined;
}

/** Undefined where that is not plain. A folder is an image if it has slices, and otherwise the result in it. */
export async function kindOf(path: string): Promise<FileKind | undefined> {
  const stats = statSync(path);
  if (stats.isDirectory()) {
    if (readdirSync(path).some((name) => formatOf(name)?.picture)) return 'image';
    return existsSync(join(path, RESULT_FILE)) ? documentKind(join(path, RESULT_FILE)) : undefined;
  }
  if (isImageName(path)) return 'image';
  return stats.isFile() && /\.(json|ya?ml)$/i.test(path) ? documentKind(path) : undefined;
}
