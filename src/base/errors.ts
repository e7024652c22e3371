/** Bad input. The message names the file, the key, the cause and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A computation that gave no result that can be trusted, or that does not fit in memory. */
export class ComputationError extends Error {
  override readonly name = 'ComputationError';
}

/** Stands where a value is missing only if the program itself is wrong. */
export function unreachable(what: string): never {
  throw new Error(`Internal error: ${what}`);
}
