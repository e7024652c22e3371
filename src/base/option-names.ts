// Solvers and readers name an option by its key. The front end that supplied the options decides how the key is worded.
import { AsyncLocalStorage } from 'node:async_hooks';
import { InputError } from './errors.js';

/** The place in an input file where options are given, and the options that it takes. */
export interface OptionsPlace {
  /** A key path, such as "bed.image". It is empty if the message already names the place. */
  path: string;
  keys: readonly string[];
}

const optionsPlace = new AsyncLocalStorage<OptionsPlace>();

/** Runs a task whose options come from a file, so that its errors and warnings name them by their key paths. */
export function withOptionsAt<Result>(place: OptionsPlace, task: () => Result): Result {
  return optionsPlace.run(place, task);
}

/**
 * An option as the user would write it: "--voxel 5um" on the command line, "bed.image.voxel: 5um" in a case file.
 * The wording depends on the running task, so call this where the message is made, and not in a module's constant.
 */
export function option(key: string, value?: string | number): string {
  const place = optionsPlace.getStore();
  if (place?.keys.includes(key)) {
    const name = place.path ? `${place.path}.${key}` : `"${key}"`;
    return value === undefined ? name : `${name}: ${value}`;
  }
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${value}`;
}

/** Bad input in one option. */
export class OptionError extends InputError {
  constructor(
    /** The option's name in the library, such as "maxIterations". */
    readonly key: string,
    /** The cause and the remedy, without the key. */
    readonly reason: string,
    label = option(key),
  ) {
    super(`${label}: ${reason}`);
  }
}
