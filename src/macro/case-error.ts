import { InputError } from '../base/errors.js';
import type { Bed, FlowCase } from '../model/case.js';

/** An error at a key of the case file. */
export function caseError({ name }: FlowCase, key: string, message: string): InputError {
  return new InputError(`${name}: ${key}: ${message}.`);
}

/** Where one of a case's beds has a key that a single bed has under `bed` or `interface`. */
export function keyIn(bed: Pick<Bed, 'key' | 'interfaceKey'>, key: string): string {
  return key.replace(/^(bed|interface)\b/, (head) => (head === 'bed' ? bed.key : bed.interfaceKey));
}
