// Hints for the mistakes that people make when they type or paste text.
import { InputError } from '../../base/errors.js';
import { lineAt } from './characters.js';

const MISSPELT_NUMBERS: [pattern: RegExp, hint: string][] = [
  [
    /^[-+]?[1-9]\d{0,2}([_'’\s,.]\d{3})+([,.]\d+)?$|^[-+]?\d+(\.\d{3})+[.,]\d/,
    'Write it with a decimal point, and no grouping of thousands',
  ],
  [/^[-+−]?\d*,\d/, 'Write it with a decimal point, and no comma'],
  [/^[-+]?[\d.]+d[-+]?\d/i, 'Write its exponent with an e'],
  [/^([-+]?[\d.]+e)?[−–][\d.]/i, 'Write its minus sign as a plain hyphen'],
];

/** A hint for the end of a message about a unit that may have been saved in one encoding and read in another. */
export function garblingHint(text: string): string {
  const isGarbled = /^[-+\d.e]+ ?[\x80-\xaf\xb1\xb4\xb6-\xff\ufffd]/.test(text.trim());
  return isGarbled ? '. If its unit is garbled, save the file as UTF-8, or write u for µ' : '';
}

/** A hint for the end of a message about a text that stands where a number must. */
export function spellingHint(text: string): string {
  if (!Number.isNaN(Number(text))) return '';
  const [, thousands, rest] = /^([-+−]?[1-9]\d{0,2}),(\d{3})(?![\d,.])/.exec(text.trim()) ?? [];
  if (rest) {
    const readings = `${thousands}${rest} or ${thousands}.${rest.replace(/(?<=.)0+$/, '')}`;
    return `. Its comma may group thousands or be a decimal one: write ${readings}`;
  }
  const [, hint] = MISSPELT_NUMBERS.find(([pattern]) => pattern.test(text.trim().slice(0, 100))) ?? [];
  return hint ? `. ${hint}` : garblingHint(text);
}

/** A hint for the end of a message about a list that is too long. */
export function splitNumberHint(list: readonly unknown[]): string {
  const mayBeSplit = list.some((entry, k) => Number.isInteger(entry) && Number.isInteger(list[k + 1]));
  return mayBeSplit ? '. If one of its commas is a decimal one, write a point' : '';
}

/** Text that was pasted from a page brings signs that a parser stumbles over somewhere else. */
export function pastingHint(text: string): string {
  const found = /\u00a0|^```/m.exec(text);
  if (!found) return '';
  return ` Remove the ${found[0] === '```' ? 'code fence' : 'no-break space'} in line ${lineAt(text, found.index)}.`;
}

export function repeatedKey(line: number, key: string): InputError {
  return new InputError(`line ${line}: the key ${key} is given twice, and keys must be unique. Remove one.`);
}

/** Whether the text between a list's brackets is like "0,5, 1,5" or "0,05", which parsers read as twice the numbers. */
export function hasDecimalCommas(list: string): boolean {
  const isNumber = (entry: string): boolean => /^[-+−]?\d+(,\d+)?( ?\p{L}[^,]*)?$/u.test(entry);
  const entries = list.trim().split(/[,;] +/);
  if (!entries.every(isNumber)) return false;
  return entries.filter((entry) => entry.includes(',')).length > 1 || /\d,0\d/.test(list);
}

export function decimalCommas(line: number): InputError {
  return new InputError(
    `line ${line}: a comma between digits seems to be a decimal one, but here it parts two entries. ` +
      'Write a decimal point; or, if two entries are meant, put a space after the comma.',
  );
}
