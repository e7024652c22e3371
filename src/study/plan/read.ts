import { basename, dirname } from 'node:path';
import type * as z from 'zod/mini';
import { caseFile, type CaseDescription } from '../../input/case/schema.js';
import { isSolidCell, planeCellFile, respeltCell } from '../../input/cell/file.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { solidCellFile } from '../../input/cell/solids.js';
import { pathFrom } from '../../io/disk/files.js';
import { readDocument } from '../../io/text/document.js';
import { errorAt, keys, validate } from '../../io/schema.js';
import { withKnownSpellings, validateTyped } from '../../io/typed-input.js';
import { studyFile, packKeys, type RunKind, type StudyDescription } from './schema.js';
import { InputError } from '../../base/errors.js';
import { onPath, stepsOf, valueAt, withValue } from './paths.js';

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
  /** That of the case's mesh file, if it has one. It decides whether fluxes are per unit depth. */
  meshDimension?: number;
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

/** A mesh that cannot be read is left for the runs to report, since the study may replace it. */
async function withMeshDimension(study: Study): Promise<Study> {
  const mesh: unknown = (study.base.input as Partial<CaseDescription> | undefined)?.domain?.mesh;
  if (typeof mesh !== 'string') return study;
  const { readGmsh } = await import('../../io/gmsh/read.js');
  try {
    return { ...study, meshDimension: 'tetrahedra' in readGmsh(pathFrom(study.inputFolder, mesh)) ? 3 : 2 };
  } catch {
    return study;
  }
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
    throw errorAt(
      name,
      ['input'],
      `is missing. Give ${run === 'cell' ? 'a cell file, an image or a "pack"' : 'a case file'}`,
    );
  if (input !== undefined && pack && run === 'cell')
    throw errorAt(name, ['pack'], 'the pack is the cell. Give "input" or "pack", not both');

  const study = {
    name,
    file,
    folder,
    description,
    settings,
    base: { input: respeltInput(run, input, name), options, pack },
  };
  if (typeof input !== 'string')
    return withMeshDimension({ ...study, inputName: `${name}: input`, inputFolder: folder });
  const path = pathFrom(folder, input);
  const isImage = run === 'cell' && !/\.(json|ya?ml)$/i.test(path);
  const base = { ...study.base, input: isImage ? basename(path) : respeltInput(run, await readDocument(path), path) };
  return withMeshDimension({ ...study, base, inputName: path, inputFolder: dirname(path) });
}

// Puts a study's values into its input, and checks the outcome.

/** The steps from a setup to the value that a path of `vary` means. */
export function placeOf({ description, base }: Study, path: string): string[] {
  const steps = stepsOf(path);
  if (steps[0] === 'pack' && !base.pack) throw new InputError('the study has no "pack". Add one');
  if (['pack', 'options'].includes(steps[0]) || path === 'input') return steps;
  if (description.run === 'cell' && Object.hasOwn(CELL_SETTINGS, steps[0])) return ['options', ...steps];
  if (base.input === undefined) throw new InputError('the cell is a pack. Start the path with "pack."');
  if (typeof base.input === 'string')
    throw new InputError(`the input is an image. Vary one of its options: ${Object.keys(CELL_SETTINGS).join(', ')}`);
  // The schema takes a constant of any name, so a misspelt one would vary nothing.
  if (steps[0] === 'constants') valueAt(base.input, steps);
  return ['input', ...steps];
}

export function setupWith(study: Study, values: Record<string, unknown>): Setup {
  return Object.entries(values).reduce(
    (setup, [path, value]) =>
      onPath(study.name, 'vary', path, () => withValue(setup, placeOf(study, path), value) as Setup),
    study.base,
  );
}

function checkKeys({ name, inputName, description: { run, vary } }: Study, { input, options, pack }: Setup): void {
  const varied = vary ? ` (with the values of "vary")` : '';
  if (pack) validate(packKeys, pack, `${name}: pack${varied}`);
  if (run === 'cell') validateTyped(keys(CELL_SETTINGS), options, `${name}: options${varied}`);
  if (run === 'solve' && Object.keys(options).length > 0)
    throw errorAt(name, ['options'], 'solve takes none. Set such things in the case file');
  if (input === undefined || typeof input === 'string') return;
  validateTyped(inputSchema(run, input), input, inputName + varied);
}

/** Refuses, before anything runs, a study in which no run has the right keys. */
export function checkSetups(study: Study, setups: Setup[]): void {
  let first: InputError | undefined;
  for (const setup of setups) {
    try {
      return checkKeys(study, setup);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      first ??= error;
    }
  }
  throw first;
}
