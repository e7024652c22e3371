import { InvalidArgumentError } from 'commander';
import { parseDecimal } from '../io/text.js';

export function decimal(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('Give a number, such as 0.25 or 1e-6.');
  return value;
}
