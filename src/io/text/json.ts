import { InputError } from '../../base/errors.js';
import { checkLimit } from '../limits.js';
import { lineAt } from './characters.js';
import { decimalCommas, hasDecimalCommas, pastingHint, repeatedKey } from './slips.js';

/** The position of the quote that closes a string, or the end of the text. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * The first fault that JSON.parse would pass without a word, such as a repeated key. Deep nesting is refused at once,
 * before it takes memory.
 */
function silentFault(text: string): InputError | undefined {
  const open: Set<string>[] = [];
  let depth = 0;
  let lastString = '';
  /** Of the list that is being read, while it holds only numbers. */
  let listStart = -1;
  let fault: InputError | undefined;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') {
      lastString = text.slice(at, (at = endOfString(text, at)) + 1);
      listStart = -1;
    } else if (sign === ':') {
      if (open.at(-1)?.has(lastString)) fault ??= repeatedKey(lineAt(text, at), lastString);
      open.at(-1)?.add(lastString);
    } else if (sign === '{' || sign === '[') {
      checkLimit('depth', ++depth);
      if (sign === '{') open.push(new Set());
      listStart = sign === '[' ? at + 1 : -1;
    } else if (sign === '}' || sign === ']') {
      depth--;
      if (sign === '}') open.pop();
      if (listStart >= 0 && hasDecimalCommas(text.slice(listStart, at))) fault ??= decimalCommas(lineAt(text, at));
      listStart = -1;
    }
  }
  return fault;
}

function syntaxFault(error: Error, text: string): InputError {
  const message = error.message.replace(/\s+/g, ' ');
  const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
  const fault = cause ? `line ${lineAt(text, Number(position))}: ${cause}` : message.replace(/ is not valid JSON$/, '');
  return new InputError(
    `not valid JSON: ${fault}. JSON needs straight double quotes and decimal points, and has no comments, nor a comma before a closing bracket.${pastingHint(text)}`,
  );
}

export function parseJson(text: string): unknown {
  const fault = silentFault(text);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw syntaxFault(error as Error, text);
  }
  if (fault) throw fault;
  return document;
}
