// The building blocks of input schemas. Each knows how to say what it expected.
import * as z from 'zod/mini';
import { InputError } from '../base/errors.js';
import { OptionError } from '../base/option-names.js';
import type { ProgressListener } from '../base/progress.js';
import { LENGTH_HINT, parseQuantity, readQuantity, type Misreading, type Quantity } from '../base/units.js';
import { checkedSize, LIMITS, limitText, type LimitName } from './limits.js';
import { garblingHint, spellingHint, splitNumberHint } from './text/hints.js';
import { suggestion } from './text/words.js';
import { recordOf } from '../base/records.js';

/** In a document of more values, only the first error is sought: a list of them all could overflow the stack. */
const LARGE_DOCUMENT = 50_000;

/** A user's value as it may stand in a message: quoted, on one line, and short. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'a set of keys';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}

/** The message for a word that is not known. It suggests a known one only if that is near. */
export function unknownWord(kind: string, word: string, known: readonly string[]): string {
  return `unknown ${kind} ${shown(word)}. ${suggestion(word, known)}Known here: ${known.join(', ')}`;
}

/** The message for a text that is not the quantity that a key wants. */
export function misreadingText(text: string, { problem, cause }: Misreading): string {
  const hint = problem === 'no number' ? spellingHint(text) : problem === 'unknown unit' ? garblingHint(text) : '';
  return problem === 'no number' && hint ? `cannot read ${shown(text)}${hint}` : `${shown(text)} ${cause}${hint}`;
}

interface Mismatch {
  input?: unknown;
  code?: string;
  expected?: unknown;
}

function hintFor({ input, code, expected }: Mismatch): string {
  if (Array.isArray(input)) return code === 'too_big' ? splitNumberHint(input) : '';
  if (typeof input !== 'string') return '';
  const isQuoted = expected === 'number' && input.trim() !== '' && Number.isFinite(Number(input));
  return isQuoted ? '. Remove the quotes' : spellingHint(input);
}

export function expecting(what: string): { error: (issue: Mismatch) => string } {
  return {
    error: (issue) =>
      issue.input === undefined || issue.input === null
        ? `is ${issue.input === null ? 'empty' : 'missing'}. Give ${what}`
        : `must be ${what}, not ${shown(issue.input)}${hintFor(issue)}`,
  };
}

/** A list that is refused by its length, before any entry is read. */
export function limited<Entry extends z.ZodMiniType>(
  entry: Entry,
  what: string,
  limit: LimitName,
): z.ZodMiniArray<Entry> {
  const tooLong = z.maxLength(LIMITS[limit].most, { error: () => limitText(limit) });
  return z.array(entry, expecting(what)).check(tooLong);
}

export const number = z.number(expecting('a number'));
export const positive = z.number(expecting('a positive number')).check(z.positive(expecting('a positive number')));
export const text = z.string(expecting('text'));
export const flag = z.boolean(expecting('true or false'));
const fromOne = expecting('a whole number from 1 up');
export const count = z.int(fromOne).check(z.gte(1, fromOne));
export const listener = z.custom<ProgressListener>((given) => typeof given === 'function', expecting('a function'));

export function whole(least: number, most: number): z.ZodMiniInt {
  const wanted = expecting(`a whole number from ${least} to ${most}`);
  return z.int(wanted).check(z.gte(least, wanted), z.lte(most, wanted));
}

export function within(low: number, high: number): z.ZodMiniNumber<number> {
  const wanted = expecting(`a number from ${low} to ${high}`);
  return z.number(wanted).check(z.gte(low, wanted), z.lte(high, wanted));
}

export function fraction(example: string): z.ZodMiniNumber<number> {
  const wanted = expecting(`a number between 0 and 1, such as ${example}`);
  return z.number(wanted).check(z.gt(0, wanted), z.lt(1, wanted));
}

export function pair<Entry extends z.ZodMiniType>(
  entry: Entry,
  what: string,
): z.ZodMiniTuple<readonly [Entry, Entry], null> {
  return z.tuple([entry, entry], expecting(what));
}

export function oneOf<const Name extends string>(
  kind: string,
  names: readonly Name[],
): z.ZodMiniEnum<Record<Name, Name>> {
  const otherwise = expecting(`one of ${names.join(', ')}`);
  return z.enum(
    recordOf(names, (name) => name),
    {
      error: (issue) =>
        typeof issue.input === 'string' ? unknownWord(kind, issue.input, names) : otherwise.error(issue),
    },
  );
}

/** What a key measures. A study reads its ranges by this, and a cell file its units. */
export interface KeyQuantity {
  quantity: Quantity;
  /** A bare number is in cell units, or in their square for a permeability. */
  inCellUnits?: boolean;
  /** The key says what one cell unit measures. */
  isCellUnit?: boolean;
  /** The key multiplies the cell unit that stands beside it, as `bin` does `voxel`. */
  scalesCellUnit?: boolean;
}

export const KEY_QUANTITIES = z.registry<KeyQuantity>();

/** A copy of a schema that records what its key measures. If it takes only numbers, `validateTyped` reads their units. */
export function measuring<Schema extends z.ZodMiniType>(schema: Schema, measures: KeyQuantity): Schema {
  const copy = z.clone(schema, schema.def);
  KEY_QUANTITIES.add<z.ZodMiniType>(copy, measures);
  return copy;
}

type NumberOrText = z.ZodMiniUnion<readonly [z.ZodMiniNumber<number>, z.ZodMiniString<string>]>;

/** A number or a text, which is read where the constants of formulas are known. */
export const numberOrText: NumberOrText = z.union(
  [z.number(), z.string()],
  expecting('a number, a number with a unit, or a formula'),
);

/** A key that takes a number, a number with a unit, or a formula. */
export const quantity = (kind: Quantity): NumberOrText => measuring(numberOrText, { quantity: kind });

/** A number of cell units. It may also be typed with a unit, if the size of a cell unit is given beside it. */
export function inCellUnits<Schema extends z.ZodMiniType>(
  schema: Schema,
  kind: 'length' | 'permeability' = 'length',
): Schema {
  return measuring(schema, { quantity: kind, inCellUnits: true });
}

export const degrees = measuring(z.number(expecting('a number of degrees')), { quantity: 'angle' });

/** Metres, from a bare number or from text with a unit. `what` describes the values that `isAllowed` passes. */
export function inMetres(
  what: string,
  isAllowed: (metres: number) => boolean = Number.isFinite,
): z.ZodMiniType<number, number | string> {
  const metresIn = (given: number | string): number => parseQuantity(String(given), 'length') ?? NaN;
  const error = (issue: Mismatch): string => {
    const reading = readQuantity(String(issue.input), 'length');
    const hasBadUnit = typeof issue.input === 'string' && 'problem' in reading && reading.problem !== 'no number';
    return hasBadUnit ? misreadingText(String(issue.input), reading) : expecting(what).error(issue);
  };
  const given = z.union([z.string(), z.number()], { error });
  return z.pipe(given.check(z.refine((value) => isAllowed(metresIn(value)), { error })), z.transform(metresIn));
}

/** Metres in one cell unit. */
export const length = measuring(
  inMetres(LENGTH_HINT, (metres) => metres > 0),
  { quantity: 'length', isCellUnit: true },
);

/** A set of keys, where an unknown one is an error. */
export function keys<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const otherwise = expecting(`a set of keys (${known.join(', ')})`);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? unknownWord('key', issue.keys[0], known) : otherwise.error(issue),
  });
}

/** The message for a union whose members are told apart by the value of `key`. */
export function choosing(key: string, names: readonly string[]): ReturnType<typeof expecting> {
  return {
    error: ({ input }) => {
      if (typeof input !== 'object' || input === null || Array.isArray(input))
        return expecting(`a set of keys, with "${key}"`).error({ input });
      const name = (input as Record<string, unknown>)[key];
      return typeof name === 'string'
        ? unknownWord(key, name, names)
        : expecting(`one of ${names.join(', ')}`).error({ input: name });
    },
  };
}

/** A place in a document, such as `solids[0].radius`. */
export function keyText(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '');
}

/** The error for a key of `source`, which is a file, or 'options' for the options of a library function. */
export function errorAt(source: string, path: readonly PropertyKey[], message: string): InputError {
  const place = keyText(path);
  if (source === 'options' && path.length > 0)
    return new OptionError(String(path[0]), `${message}.`, `options: ${place}`);
  return new InputError(`${source}: ${place && `${place}: `}${message}.`);
}

/** If a union's members are of different kinds, only the one that takes a set of keys can say what is wrong in one. */
function withinUnion(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isKeyed = ({ code, path }: z.core.$ZodIssue): boolean =>
    code === 'unrecognized_keys' || typeof path[0] === 'string';
  const keyed = issue.errors.filter((issues) => issues.some(isKeyed));
  return keyed.length === 1 ? keyed[0].map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) : [issue];
}

/** Throws one message. An unknown key comes first, since a misspelt key also leaves one missing. */
export function validate<Schema extends z.ZodMiniType>(
  schema: Schema,
  document: unknown,
  source: string,
): z.output<Schema> {
  const context: z.core.ParseContextInternal<z.core.$ZodIssue> = {
    abortEarly: checkedSize(document, source) > LARGE_DOCUMENT,
  };
  const result = schema.safeParse(document, context);
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(withinUnion);
  const { path, message } = issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0];
  throw errorAt(source, path, message);
}
