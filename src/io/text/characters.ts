/** The encoding, told by a byte-order mark or by the zero byte that UTF-16 puts beside each ASCII character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/**
 * The text of a file as people save it, with \n line ends. What is not Unicode is read as Windows-1252: the one letter
 * beyond ASCII that carries a value, the µ of a unit, is the same byte in the common code pages.
 */
export function decodeText(bytes: Uint8Array): string {
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: !isMarked }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}

export function isUtf16(start: Uint8Array): boolean {
  return encodingOf(start) !== 'utf-8';
}

const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/**
 * NaN unless the whole text is a decimal number, which may have a typeset minus sign or Fortran's exponent, as in
 * −1.5D3. Number() would take empty text and hexadecimal too.
 */
export function parseDecimal(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  const plain = text.replaceAll('−', '-').replace(/d/i, 'e');
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

/** As `split`, but one part at a time: a large file has more than an array can hold. */
export function* partsOf(text: string, separator: string): Generator<string> {
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + separator.length)
    yield text.slice(start, end);
  yield text.slice(start);
}

export function* wordsOf(text: string): Generator<string> {
  for (const [word] of text.matchAll(/\S+/g)) yield word;
}

/** The line, counted from 1, that holds this position. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (text[at] === '\n') line++;
  return line;
}

/** Users' text for a comment or a table: whatever could end the line or act on a terminal is spelt out. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (sign) =>
    sign === '\n' ? '\\n' : `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
