// Puts a study's values into its input, and checks the outcome.
import { InputError } from '../../base/errors.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { faultAt, keys, validate } from '../../io/schema.js';
import { validateTyped } from '../../io/typed-input.js';
import { onPath, stepsOf, valueAt, withValue } from './paths.js';
import { inputSchema, type Setup, type Study } from './read.js';
import { packKeys } from './schema.js';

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
    throw faultAt(name, ['options'], 'solve takes none. Set such things in the case file');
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
