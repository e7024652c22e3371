import { basename, dirname } from 'node:path';
import type * as z from 'zod/mini';
import { caseFile } from '../../input/case/schema.js';
import { isSolidCell, planeCellFile, respeltCell } from '../../input/cell/file.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { solidCellFile } from '../../input/cell/solids.js';
import { pathFrom } from '../../io/disk/paths.js';
import { readDocument } from '../../io/text/document.js';
import { faultAt, keys, validate } from '../../io/schema.js';
import { withKnownSpellings } from '../../io/typed-input.js';
import { studyFile, type RunKind, type StudyDescription } from './schema.js';

/** All that a run depends on. A study varies the values in it. */
export interface Setup {
  /** What a cell or case file holds, or the name of an image. */
  input?: unknown;
  options: Record<string, unknown>;
  /** The cell, or the bed's cell, as a random pack. */
  pack?: Record<string, unknown>;
}

export interface Study {
  /** The study's name in messages. */
  name: string;
  file: string | null;
  folder: string;
  /** The study file as it was given. */
  description: StudyDescription;
  /** The study file with its units read. */
  settings: z.output<typeof studyFile>;
  base: Setup;
  inputName: string;
  /** The paths in `base.input` are relative to this. */
  inputFolder: string;
}

/** The schema of the cell or the case that a study runs. */
export function inputSchema(run: RunKind, input: unknown): z.ZodMiniType {
  if (run !== 'cell') return caseFile;
  return isSolidCell(input) ? solidCellFile : planeCellFile;
}

/** The paths of `vary` use the schema's spelling of each key, so the input must too. */
function respeltInput(run: RunKind, input: unknown, source: string): unknown {
  const document = run === 'cell' ? respeltCell(input, source) : input;
  return withKnownSpellings(inputSchema(run, document), document, source);
}

/** Reads and checks a study file, or what one holds; then its paths are relative to the working folder. */
export async function readStudy(source: string | StudyDescription): Promise<Study> {
  const file = typeof source === 'string' ? source : null;
  const [name, folder] = file === null ? ['study', '.'] : [file, dirname(file)];
  const description = withKnownSpellings(
    studyFile,
    file === null ? source : await readDocument(file),
    name,
  ) as StudyDescription;
  const settings = validate(studyFile, description, name);
  const { run, input, pack } = description;
  const givenOptions = description.options ?? {};
  const options = (
    run === 'cell' ? withKnownSpellings(keys(CELL_SETTINGS), givenOptions, name) : givenOptions
  ) as Setup['options'];
  if (input === undefined && !(pack && run === 'cell'))
    throw faultAt(
      name,
      ['input'],
      `is missing. Give ${run === 'cell' ? 'a cell file, an image or a "pack"' : 'a case file'}`,
    );
  if (input !== undefined && pack && run === 'cell')
    throw faultAt(name, ['pack'], 'the pack is the cell. Give "input" or "pack", not both');

  const study = {
    name,
    file,
    folder,
    description,
    settings,
    base: { input: respeltInput(run, input, name), options, pack },
  };
  if (typeof input !== 'string') return { ...study, inputName: `${name}: input`, inputFolder: folder };
  const path = pathFrom(folder, input);
  const isImage = run === 'cell' && !/\.(json|ya?ml)$/i.test(path);
  const base = { ...study.base, input: isImage ? basename(path) : respeltInput(run, await readDocument(path), path) };
  return { ...study, base, inputName: path, inputFolder: dirname(path) };
}
