import { InputError } from '../../base/errors.js';
import { ByteFile, damaged } from '../disk/bytes.js';
import { MAX_TEXT_BYTES } from '../limits.js';
import { decodeText, isUtf16, parseDecimal } from './characters.js';

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const ZERO = 48;

/** No header line or number is longer; a binary file may have no line end at all. */
const LONGEST_TEXT = 1 << 16;

/** The numbers in a header's value, such as "48 62 42". */
export function decimals(text: string, key: string): number[] {
  const numbers = text.trim().split(/\s+/).map(parseDecimal);
  if (numbers.some(Number.isNaN)) throw new InputError(`${key} is "${text}", but must be plain numbers, such as 2.5.`);
  return numbers;
}

/** Reads the text in a file that may also hold binary data. */
export class Cursor {
  constructor(
    readonly file: ByteFile,
    public position: number,
  ) {}

  /** Starts after a byte-order mark. Only a file that is all text can be in UTF-16. */
  static atStart(file: ByteFile): Cursor {
    if (file.size < 2 || !isUtf16(file.read(0, 2))) return new Cursor(file, file.peek(0, 3) === '\xef\xbb\xbf' ? 3 : 0);
    if (file.size > MAX_TEXT_BYTES)
      throw new InputError(`it starts like UTF-16, which is read up to ${MAX_TEXT_BYTES} bytes. Save it as UTF-8.`);
    return new Cursor(new ByteFile(file.path, Buffer.from(decodeText(file.read(0, file.size)))), 0);
  }

  get atEnd(): boolean {
    return this.position >= this.file.size;
  }

  /** Moves to the next byte that is not white space, and gives it; −1 at the end. */
  skipSpace(): number {
    for (; ; this.position++) {
      const byte = this.file.byteAt(this.position);
      if (byte < 0 || byte > SPACE) return byte;
    }
  }

  /** Moves to the next `byte`, or to the end. */
  skipTo(byte: number): void {
    while (!this.atEnd && this.file.byteAt(this.position) !== byte) this.position++;
  }

  /** The text up to the next `byte`, trimmed. Moves past that byte. */
  textBefore(byte: number): string {
    const start = this.position;
    this.skipTo(byte);
    return decodeText(this.bytesBetween(start, this.position++)).trim();
  }

  /** A line ends in LF, CR LF or CR. */
  line(): string {
    const start = this.position;
    while (!this.atEnd && !this.endsLine(this.position)) this.position++;
    return decodeText(this.bytesBetween(start, this.position++)).trim();
  }

  /** Empty at the end of the file. A word also ends at an XML tag or a comment. */
  word(): string {
    this.skipSpace();
    const start = this.position;
    if (!this.atEnd) this.position++;
    while (!endsWord(this.file.byteAt(this.position))) this.position++;
    return this.bytesBetween(start, this.position).toString();
  }

  number(): number {
    // Nearly all are short whole numbers, which need no string.
    this.skipSpace();
    let end = this.position;
    let whole = 0;
    for (let digit; (digit = this.file.byteAt(end) - ZERO) >= 0 && digit <= 9; end++) whole = 10 * whole + digit;
    if (end > this.position && end < this.position + 16 && endsWord(this.file.byteAt(end))) {
      this.position = end;
      return whole;
    }
    const word = this.word();
    if (word === '' || word.startsWith('<')) throw damaged('its numbers end too soon');
    const value = parseDecimal(word);
    if (Number.isNaN(value)) throw this.unexpected(word, 'a plain number, such as 2.5,');
    return value;
  }

  unexpected(word: string, wanted: string): InputError {
    let line = 1;
    for (let at = 0; at < this.position; at++) line += Number(this.endsLine(at));
    return new InputError(`line ${line} has ${JSON.stringify(word.slice(0, 40))} where ${wanted} must stand.`);
  }

  private endsLine(at: number): boolean {
    const byte = this.file.byteAt(at);
    return byte === NEWLINE || (byte === RETURN && this.file.byteAt(at + 1) !== NEWLINE);
  }

  private bytesBetween(start: number, end: number): Buffer {
    return this.file.read(Math.min(start, this.file.size), Math.min(end - start, LONGEST_TEXT));
  }
}

/** White space, the end, "#" or "<". */
function endsWord(byte: number): boolean {
  return byte <= SPACE || byte === 35 || byte === 60;
}
