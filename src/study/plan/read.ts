import { basename, dirname } from 'node:path';
import type * as z from 'zod/mini';
import { pathFrom } from '../../io/disk/paths.js';
import { readDocument } from '../../io/text/document.js';
import { faultAt, validate } from '../../io/schema.js';
import { studyFile, type StudyDescription } from './schema.js';

/** All that a run depends on. A study varies the values in it. */
export interface Setup {
  /** What a cell or case file holds, or the name of an image. */
  input?: unknown;
  options: Record<string, unknown>;
  /** The cell, or the bed's cell, as a random pack. */
  pack?: Record<string, unknown>;
}

export interface Study {
  /** For messages. */
  name: string;
  file: string | null;
  folder: string;
  /** As given. */
  description: StudyDescription;
  /** The same, with units read. */
  settings: z.output<typeof studyFile>;
  base: Setup;
  inputName: string;
  /** The paths in `base.input` are relative to this. */
  inputFolder: string;
}

/** Reads and checks a study file, or what one holds; then its paths are relative to the working folder. */
export async function readStudy(source: string | StudyDescription): Promise<Study> {
  const file = typeof source === 'string' ? source : null;
  const [name, folder] = file === null ? ['study', '.'] : [file, dirname(file)];
  const description = (file === null ? source : await readDocument(file)) as StudyDescription;
  const settings = validate(studyFile, description, name);
  const { run, input, options = {}, pack } = description;
  if (input === undefined && !(pack && run === 'cell'))
    throw faultAt(
      name,
      ['input'],
      `is missing. Give ${run === 'cell' ? 'a cell file, an image or a "pack"' : 'a case file'}`,
    );
  if (input !== undefined && pack && run === 'cell')
    throw faultAt(name, ['pack'], 'the pack is the cell. Give "input" or "pack", not both');

  const study = { name, file, folder, description, settings, base: { input, options, pack } };
  if (typeof input !== 'string') return { ...study, inputName: `${name}: input`, inputFolder: folder };
  const path = pathFrom(folder, input);
  const isImage = run === 'cell' && !/\.(json|ya?ml)$/i.test(path);
  const base = { ...study.base, input: isImage ? basename(path) : await readDocument(path) };
  return { ...study, base, inputName: path, inputFolder: dirname(path) };
}
