/** From a byte-order mark; or from the zero bytes that UTF-16 puts beside each ASCII character. */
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
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}

export function isUtf16(start: Uint8Array): boolean {
  return encodingOf(start) !== 'utf-8';
}

/** NaN unless the whole text is a decimal number. Number() would take empty text and hexadecimal too. */
export function parseDecimal(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

/** Users' text for a comment or a table: whatever could end the line or act on a terminal is spelt out. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (sign) =>
    sign === '\n' ? '\\n' : `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
