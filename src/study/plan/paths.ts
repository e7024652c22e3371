// A path such as solids.0.radius names a place in a document. A list's entry also goes by its `name` or `law`.
import { InputError } from '../../base/errors.js';
import { shown, unknownWord } from '../../io/schema.js';

type Holder = Record<string, unknown>;

export const stepsOf = (path: string): string[] => path.replace(/\[(\d+|\*)\]/g, '.$1').split('.');

const isHolder = (value: unknown): value is Holder => typeof value === 'object' && value !== null;

/** A validation lists a law with α twice. */
function nameOf(entry: unknown): unknown {
  if (!isHolder(entry)) return undefined;
  return entry.name ?? (entry.calibrated ? `${String(entry.law)}-calibrated` : entry.law);
}

function keyInList(list: unknown[], step: string): string {
  const names = list.map(nameOf);
  if (/^\d+$/.test(step) && Number(step) < list.length) return String(Number(step));
  if (names.indexOf(step) !== names.lastIndexOf(step))
    throw new InputError(`several entries are called ${shown(step)}. Give a position`);
  if (names.includes(step)) return String(names.indexOf(step));
  const known = [...new Set(names)].filter((name) => typeof name === 'string');
  if (known.length > 0 && !/^\d+$/.test(step)) throw new InputError(unknownWord('name', step, known));
  throw new InputError(`there is no entry ${shown(step)} in a list of ${list.length}. Count from 0`);
}

/** The step * takes every entry of a list. Beneath a null, all is null. An InputError gives only the cause. */
export function valueAt(value: unknown, [step, ...rest]: string[]): unknown {
  if (step === undefined || value === null) return value;
  if (!isHolder(value)) throw new InputError(`it goes on to ${shown(step)} after a single value. End it before that`);
  if (!Array.isArray(value)) {
    if (!Object.hasOwn(value, step)) throw new InputError(unknownWord('key', step, Object.keys(value)));
    return valueAt(value[step], rest);
  }
  return step === '*' ? value.map((entry) => valueAt(entry, rest)) : valueAt(value[keyInList(value, step)], rest);
}

/** A copy with `value` at that place. Keys that are missing are added; the document's own schema judges them. */
export function withValue(document: unknown, [step, ...rest]: string[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(document)) {
    const chosen = step === '*' ? undefined : Number(keyInList(document, step));
    return document.map((entry, k) => (k === (chosen ?? k) ? withValue(entry, rest, value) : entry));
  }
  if (document === undefined && /^(\d+|\*)$/.test(step))
    throw new InputError('it leads into a list that the input does not have. Add that list to the input');
  if (document !== undefined && !isHolder(document))
    throw new InputError(`it goes on to ${shown(step)} inside ${shown(document)}. Write that part out in the input`);
  const inner = document && Object.hasOwn(document, step) ? document[step] : undefined;
  return { ...document, [step]: withValue(inner, rest, value) };
}

/** Runs `operation`, and says where the wrong path stands. */
export function onPath<Result>(source: string, key: string, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${key}: ${path}: ${error.message}.`) : error;
  }
}
