// A folder of results changes as a whole: all its new files are written to a draft, and then take their places.
import { lstatSync, mkdirSync, mkdtempSync, renameSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { InputError } from '../../base/errors.js';
import { guarded } from '../../base/interruption.js';
import { discard, draftIn, sweepDrafts, writeWhole } from './drafts.js';
import { onFile } from './files.js';
import { RESULT_FILE, resultText, withUnsaved } from './result-file.js';
import { crc32 } from 'node:zlib';
import { ByteFile } from './bytes.js';

// What a command has written to a folder, so that the next run can tell those files from the user's own.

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
function writeFileList(folder: string, listName: string): void {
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
function staleFiles(folder: string, listName: string, renewed: ReadonlySet<string>): string[] {
  return listedIn(join(folder, listName))
    .filter(([name]) => !renewed.has(name) && !name.split(/[/\\]/).includes('..'))
    .filter(([name, stamp]) => isUntouched(join(folder, name), stamp))
    .map(([name]) => name);
}

/** A run clears away the files of the last one of its kind. Those of other kinds may well be its input. */
export type OutputKind = 'cell' | 'flow' | 'basis' | 'validation' | 'study' | 'upscale';

/** Writes files to the folder that it is given. */
type Writer<Outcome = void> = (draft: string) => Outcome;

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

/** A folder that bears the name of one of our files is the user's own. */
const isReplaceable = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false;

/**
 * The earlier files step aside, result.json first, and then the new ones come in, result.json last. So the folder never
 * holds files of both, and has a result.json only while it is complete. A failure moves everything back.
 */
function exchange(folder: string, draft: string, renewed: string[], stale: string[]): void {
  const others = renewed.filter((name) => name !== RESULT_FILE);
  // It is no draft, so that nothing sweeps it away if this process is killed.
  const aside = mkdtempSync(join(folder, 'earlier-result-'));
  const moved: [from: string, to: string][] = [];
  function step(name: string, from: string, to: string): void {
    onFile(join(folder, name), 'write it', () => move(join(from, name), join(to, name)));
    moved.push([join(from, name), join(to, name)]);
  }
  try {
    for (const name of [RESULT_FILE, ...others, ...stale]) {
      if (isReplaceable(join(folder, name))) step(name, folder, aside);
    }
    for (const name of [...others, RESULT_FILE]) step(name, draft, folder);
  } catch (error) {
    for (const [from, to] of moved.reverse()) onFile(to, 'move it back', () => move(to, from));
    discard(aside);
    throw error;
  }
  discard(aside);
}

/** The folder must exist: see `prepareFolder`. */
export class OutputFolder {
  private draft?: string;
  private failure?: unknown;

  constructor(
    private readonly folder: string,
    private readonly kind: OutputKind,
  ) {}

  /** Writes a part while the computation goes on. If that fails the computation still ends, and `save` tells of it. */
  add(write: Writer): void {
    if (this.failure) return;
    try {
      write(this.openDraft());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error;
      this.close();
    }
  }

  /** Writes `result` and the rest, and puts them in place. Whatever it throws has the `result`. */
  async save(result: object, writeRest: Writer<void | Promise<void>>): Promise<void> {
    try {
      if (this.failure) throw this.failure;
      const draft = this.openDraft();
      writeWhole(join(draft, RESULT_FILE), [resultText(result)]);
      await writeRest(draft);
      await this.putInPlace(draft);
    } catch (error) {
      throw withUnsaved(result, error instanceof InputError ? this.retold(error) : error);
    } finally {
      this.close();
    }
  }

  /** Drops whatever has not been saved. */
  close(): void {
    if (this.draft) discard(this.draft);
  }

  private openDraft(): string {
    if (this.draft) return this.draft;
    sweepDrafts(this.folder);
    const draft = draftIn(this.folder);
    onFile(this.folder, 'write results there', () => mkdirSync(draft));
    return (this.draft = draft);
  }

  private putInPlace(draft: string): Promise<void> {
    const { folder } = this;
    const listName = `.${this.kind}-files.json`;
    onFile(folder, 'write results there', () => writeFileList(draft, listName));
    const renewed = filesWithin(draft);
    const stale = staleFiles(folder, listName, new Set(renewed));
    return guarded(() => {
      onFile(folder, 'write results there', () => exchange(folder, draft, renewed, stale));
      this.close();
    });
  }

  /** The user knows a file by its place, and not by its draft. */
  private retold({ message }: InputError): InputError {
    const named = this.draft ? message.split(this.draft + sep).join(join(this.folder, sep)) : message;
    return new InputError(`${named} This result is not saved, and no earlier one is lost.`);
  }
}
