import { InvalidArgumentError } from 'commander';

/** Unlike Number(), this takes no empty text and no hexadecimal. */
export function decimal(text: string): number {
  const isDecimal = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  if (!isDecimal) throw new InvalidArgumentError('Give a number, such as 0.25 or 1e-6.');
  return Number(text);
}
