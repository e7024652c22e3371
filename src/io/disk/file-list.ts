// What a command has written to a folder, so that the next run can tell those files from the user's own.
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { ByteFile } from './bytes.js';
import { writeWhole } from './drafts.js';

interface FileList {
  format: 'interstice/file-list';
  version: 1;
  /** The length and the CRC-32 of each file, by its path within the folder. */
  files: Record<string, string>;
}

/** Paths within `folder`, with / between their parts on every system. */
export function filesWithin(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesWithin(join(folder, entry.name)).map((name) => `${entry.name}/${name}`) : entry.name,
  );
}

function stampOf(path: string): string {
  const file = new ByteFile(path);
  let checksum = 0;
  for (const piece of file.pieces(0, file.size)) checksum = crc32(piece, checksum);
  return `${file.size} ${checksum.toString(16)}`;
}

/** Adds to `folder` the list of all that it holds. */
export function writeFileList(folder: string, listName: string): void {
  const files = Object.fromEntries(filesWithin(folder).map((name) => [name, stampOf(join(folder, name))]));
  const list: FileList = { format: 'interstice/file-list', version: 1, files };
  writeWhole(join(folder, listName), [`${JSON.stringify(list, null, 2)}\n`]);
}

function listedIn(path: string): [name: string, stamp: string][] {
  try {
    return Object.entries((JSON.parse(readFileSync(path, 'utf8')) as FileList).files);
  } catch {
    return [];
  }
}

function isUntouched(path: string, stamp: string): boolean {
  try {
    return lstatSync(path).isFile() && stampOf(path) === stamp;
  } catch {
    return false;
  }
}

/** The listed files that are not among the `renewed`. One that the user has changed is the user's own. */
export function staleFiles(folder: string, listName: string, renewed: ReadonlySet<string>): string[] {
  return listedIn(join(folder, listName))
    .filter(([name]) => !renewed.has(name) && !name.split(/[/\\]/).includes('..'))
    .filter(([name, stamp]) => isUntouched(join(folder, name), stamp))
    .map(([name]) => name);
}
