import { InputError } from '../../base/errors.js';
import { checkLimit } from '../limits.js';
import { lineAt } from './characters.js';
import { decimalCommas, hasDecimalCommas, pastingHint, repeatedKey } from './hints.js';

/** The position of the quote that closes a string, or the end of the text. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * The first error that JSON.parse would pass without a word, such as a repeated key. Deep nesting is refused at once,
 * before it takes memory.
 */
function silentError(text: string): InputError | undefined {
  const open: Set<string>[] = [];
  let depth = 0;
  let lastString = '';
  /** The start of the list that is being read, while it holds only numbers. */
  let listStart = -1;
  let silent: InputError | undefined;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') {
      lastString = text.slice(at, (at = endOfString(text, at)) + 1);
      listStart = -1;
    } else if (sign === ':') {
      if (open.at(-1)?.has(lastString)) silent ??= repeatedKey(lineAt(text, at), lastString);
      open.at(-1)?.add(lastString);
    } else if (sign === '{' || sign === '[') {
      checkLimit('depth', ++depth);
      if (sign === '{') open.push(new Set());
      listStart = sign === '[' ? at + 1 : -1;
    } else if (sign === '}' || sign === ']') {
      depth--;
      if (sign === '}') open.pop();
      if (listStart >= 0 && hasDecimalCommas(text.slice(listStart, at))) silent ??= decimalCommas(lineAt(text, at));
      listStart = -1;
    }
  }
  return silent;
}

function syntaxError(error: Error, text: string): InputError {
  const message = error.message.replace(/\s+/g, ' ');
  const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
  const detail = cause
    ? `line ${lineAt(text, Number(position))}: ${cause}`
    : message.replace(/ is not valid JSON$/, '');
  return new InputError(
    `not valid JSON: ${detail}. JSON needs straight double quotes and decimal points, and has no comments, nor a comma before a closing bracket.${pastingHint(text)}`,
  );
}

export function parseJson(text: string): unknown {
  const silent = silentError(text);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw syntaxError(error as Error, text);
  }
  if (silent) throw silent;
  return document;
}
