import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { isUnit, parseQuantity } from '../base/units.js';
import { parseDecimal } from '../io/text/characters.js';

export function decimal(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('Give a number, such as 0.25 or 1e-6.');
  return value;
}

export function decimals(text: string): number[] {
  const values = text.split(',').map((part) => parseDecimal(part.trim()));
  if (values.some(Number.isNaN)) throw new InvalidArgumentError('Give numbers with commas between, such as 1,10,100.');
  return values;
}

/** A number, or else the text, whose unit the library reads. */
export function decimalOrText(text: string): number | string {
  const value = parseDecimal(text);
  return Number.isNaN(value) ? text : value;
}

/** Metres, from a bare number or from one with a unit. */
export function metres(text: string): number {
  const value = parseQuantity(String(decimalOrText(text)), 'length');
  if (value === undefined) throw new InvalidArgumentError('Give a length, such as 0.25 or 2mm.');
  return value;
}

/** Joins a flag's number to the unit after it, which the shell parts in `--voxel 5.3 um`. A file's name is no unit. */
export function withUnitsJoined(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    const followsNumber = /^--[a-z-]+[ =]\S*[\d.]$/.test(
      joined.slice(joined.at(-1)?.startsWith('--') ? -1 : -2).join(' '),
    );
    if (followsNumber && isUnit(word) && !existsSync(word)) joined[joined.length - 1] += ` ${word}`;
    else joined.push(word);
  }
  return joined;
}

/** The flags that every computing command has. `out` says what that one writes. */
export function addRunFlags(command: Command, out: string): Command {
  return command
    .option('--json', 'print the result file and nothing else')
    .option('--out <dir>', out)
    .option('--threads <count>', 'the most cores to use', decimal);
}
