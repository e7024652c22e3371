import { debuglog } from 'node:util';
import { ComputationError, InputError } from '../base/errors.js';

export const EXIT = { internal: 1, badInput: 2, notConverged: 3 };

/** The messages with which V8 and Node report a lack of memory. */
const NO_MEMORY =
  /allocation failed|(could not|failed to|cannot) allocate|unable to grow|out of memory|invalid (typed array|array buffer) length/i;

/** The message and the exit code for an error that ends the command. */
export function describeError(error: unknown): { message: string; code: number } {
  if (error instanceof InputError) return { message: error.message, code: EXIT.badInput };
  if (error instanceof ComputationError) return { message: error.message, code: EXIT.notConverged };
  debuglog('interstice')('%O', error);
  const cause = error instanceof Error ? error.message : String(error);
  if (NO_MEMORY.test(cause)) {
    const hint = 'Take a smaller problem or fewer --threads, and lift any "ulimit -v"';
    return { message: `there is not enough memory (${cause}). ${hint}.`, code: EXIT.notConverged };
  }
  const hint = 'Please report it, with the input and what NODE_DEBUG=interstice prints';
  return { message: `Interstice itself is at fault (${cause}). ${hint}.`, code: EXIT.internal };
}
