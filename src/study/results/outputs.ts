// The values that a study takes from a run's result.
import { InputError } from '../../base/errors.js';
import type { Nested } from '../../results/cell-entries.js';
import { onPath, stepsOf, valueAt } from '../plan/paths.js';
import type { Study } from '../plan/read.js';
import type { StoredRun } from '../runs/store.js';

/** Only numbers enter statistics. True and false count as 1 and 0. */
export type OutputValue = number | boolean | string | null | OutputValue[];

export const flattened = (value: unknown): unknown[] => [value].flat(8);

function checked(value: unknown): OutputValue {
  const holder = flattened(value).find((entry) => typeof entry === 'object' && entry !== null);
  if (!holder) return value as OutputValue;
  const step = Array.isArray(value) ? 'a number or *, and then ' : '';
  throw new InputError(`it ends at a set of keys. Go on with ${step}one of ${Object.keys(holder).join(', ')}`);
}

/** Throws an InputError if the result has no such value. */
export function outputOf({ result, fields }: StoredRun, path: string, source: string): OutputValue {
  return onPath(source, 'outputs', path, () =>
    checked(valueAt({ ...result, ...(fields && { fields }) }, stepsOf(path))),
  );
}

/** Judges the outputs by one result, unless the study sweeps more than numbers: its results may then differ in kind. */
export function checkOutputs(stored: StoredRun, { name, description: { outputs, vary = {} } }: Study): void {
  const swept = Object.values(vary).filter(Array.isArray).flat();
  if (swept.every((value) => typeof value === 'number')) for (const path of outputs) outputOf(stored, path, name);
}

function numberAt(result: unknown, steps: string[]): number | null {
  try {
    const value = valueAt(result, steps);
    return typeof value === 'number' ? value : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The run's own estimate of a number's error, where its result has one. */
export function errorOf({ result }: StoredRun, path: string): number | null {
  const steps = stepsOf(path);
  if (steps[0] === 'probes' && steps[2] !== 'error')
    return numberAt(result, [...steps.slice(0, 2), 'error', steps[2] ?? '']);
  const place = steps.findIndex((step) => ['value', 'm2', 'mD', 'perMetre'].includes(step));
  if (place < 0) return null;
  const [value, error, given] = ['value', 'error', steps[place]].map((step) =>
    numberAt(result, steps.with(place, step)),
  );
  if (error === null || steps[place] === 'value') return error;
  return value && given ? (error * given) / value : null;
}

/** Numbers in the nesting of `model`. What is not finite is null. */
export function shapedLike(model: OutputValue, numbers: number[]): Nested {
  let next = 0;
  const fill = (part: OutputValue): Nested =>
    Array.isArray(part) ? part.map(fill) : Number.isFinite(numbers[next++]) ? numbers[next - 1] : null;
  return fill(model);
}
