import { InputError } from '../base/errors.js';
import type { FlowCase } from '../model/case.js';

/** A fault at a key of the case file. */
export function caseError({ name }: FlowCase, key: string, message: string): InputError {
  return new InputError(`${name}: ${key}: ${message}.`);
}
