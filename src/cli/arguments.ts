import { InvalidArgumentError, type Command } from 'commander';
import { parseDecimal } from '../io/text/characters.js';

export function decimal(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('Give a number, such as 0.25 or 1e-6.');
  return value;
}

/** The flags that every computing command has. `out` says what that one writes. */
export function addRunFlags(command: Command, out: string): Command {
  return command
    .option('--json', 'print the result file and nothing else')
    .option('--out <dir>', out)
    .option('--threads <count>', 'the most cores to use', decimal);
}
