// An image as numbers in a text file, with x fastest: one to a line, or in rows.
import { InputError } from '../../../base/errors.js';
import { option } from '../../../base/option-names.js';
import type { ByteFile } from '../../disk/bytes.js';
import { parseDecimal } from '../../text/characters.js';
import { delimiterOf } from '../../text/csv.js';
import { Cursor } from '../../text/cursor.js';
import { likelyShapes, product, shapesInName } from '../likely-shapes.js';
import { textSlices } from '../payload.js';
import type { SampleKind } from '../samples.js';
import { shapeOf, type ImageSource, type SourceOptions } from '../source.js';

const [NEWLINE, RETURN, HASH, PERCENT, ZERO] = Buffer.from('\n\r#%0');
const SEPARATORS = /[\s,;|"]+/;
/** The bytes at each end of a file that tell whether it is text. */
const SAMPLE = 4096;
const MOST_TITLE_LINES = 20;
/** A row of single digits with nothing between them has at least this many. */
const LEAST_DIGITS = 4;

const isNumber = (word: string): boolean => !Number.isNaN(parseDecimal(word)) || /^nan$/i.test(word);
const wordsIn = (text: string): string[] => text.split(SEPARATORS).filter(Boolean);

/** Whether the file, from `start` on, begins as text and ends in numbers. */
export function isNumberText(file: ByteFile, start: number): boolean {
  const isUtf16 = ['\xff\xfe', '\xfe\xff'].includes(file.peek(start, 2));
  const sampleAt = (at: number): string =>
    isUtf16 ? file.peek(at, SAMPLE).replaceAll('\0', '') : file.peek(at, SAMPLE);
  const middle = Math.floor((start + file.size) / 2);
  if ([start, middle].some((at) => /[^\t\n\r -\xff]/.test(sampleAt(at)))) return false;
  // The sample starts within a line, or within a number of one long line.
  const end = sampleAt(Math.max(middle, file.size - SAMPLE));
  const tail = end.replace(/^[^\n]*\n(?=.*\d)|^[^\s,;]*/, '').replace(/[#%].*/g, '');
  const words = wordsIn(tail);
  // Two labels such as 10 and 50 are a line end and a digit too, but they come in runs of any length.
  const isLabels = new Set(tail).size <= 2 && new Set(words.map(({ length }) => length)).size > 1;
  return words.length > 0 && words.every(isNumber) && !isLabels;
}

/** Reads numbers between separators and comments. Beside semicolons or tabs, a comma is a decimal one. */
class NumberReader {
  private readonly isSeparator = new Uint8Array(256).fill(1, 0, 33);

  constructor(firstRow: string) {
    const delimiter = delimiterOf(firstRow) ?? ',';
    if (delimiter === ',' && /\d,\d/.test(firstRow) && /\d +-?\d/.test(firstRow))
      throw new InputError('its commas may be decimal ones. Write the numbers with decimal points.');
    for (const byte of Buffer.from(`;|"${delimiter}`)) this.isSeparator[byte] = 1;
  }

  /** Moves to the next number, or to the end, and gives the number of line ends passed. */
  skip(cursor: Cursor): number {
    const { file } = cursor;
    for (let lineEnds = 0; ; cursor.position++) {
      const byte = file.byteAt(cursor.position);
      if (byte === HASH || byte === PERCENT) {
        cursor.line();
        cursor.position--;
        lineEnds++;
      } else if (byte === NEWLINE || (byte === RETURN && file.byteAt(cursor.position + 1) !== NEWLINE)) lineEnds++;
      else if (byte < 0 || !this.isSeparator[byte]) return lineEnds;
    }
  }

  next(cursor: Cursor): number {
    this.skip(cursor);
    const { file, position: start } = cursor;
    let whole = 0;
    for (let byte; (byte = file.byteAt(cursor.position)) >= 0 && !this.isSeparator[byte]; cursor.position++) {
      whole = byte >= ZERO && byte <= ZERO + 9 ? 10 * whole + byte - ZERO : NaN;
    }
    if (!Number.isNaN(whole)) return whole;
    const word = file.peek(start, Math.min(SAMPLE, cursor.position - start)).replace(',', '.');
    const value = parseDecimal(word);
    if (Number.isNaN(value) && !isNumber(word)) throw cursor.unexpected(word, 'a number');
    return value;
  }

  nextDigit(cursor: Cursor): number {
    this.skip(cursor);
    const digit = cursor.file.byteAt(cursor.position++) - ZERO;
    if (digit < 0 || digit > 9) throw cursor.unexpected(String.fromCharCode(digit + ZERO), 'a digit');
    return digit;
  }
}

/** A count that is the same each time, or else NaN. It is 0 until there is one. */
const common = (known: number, count: number): number => (known === 0 || known === count ? count : NaN);

interface Contents {
  count: number;
  kind: SampleKind;
  /** The numbers in each row, the rows in each block between empty lines, and the characters of each number. */
  columns: number;
  rows: number;
  width: number;
}

function kindFor(low: number, high: number, isWhole: boolean): SampleKind {
  if (!isWhole || low < -(2 ** 15) || high >= 2 ** 16) return 'float64';
  if (low >= 0) return high < 2 ** 8 ? 'uint8' : 'uint16';
  return high < 2 ** 15 ? 'int16' : 'int32';
}

function survey({ file, position }: Cursor, reader: NumberReader): Contents {
  const cursor = new Cursor(file, position);
  let [count, columns, rows, width, inRow, inBlock] = [0, 0, 0, 0, 0, 0];
  let [low, high, isWhole] = [0, 0, true];
  reader.skip(cursor);
  while (!cursor.atEnd) {
    const start = cursor.position;
    const value = reader.next(cursor);
    width = common(width, cursor.position - start);
    low = Math.min(low, value);
    high = Math.max(high, value);
    isWhole &&= Number.isInteger(value);
    count++;
    inRow++;
    const lineEnds = reader.skip(cursor);
    if (lineEnds === 0 && !cursor.atEnd) continue;
    columns = common(columns, inRow);
    inRow = 0;
    inBlock++;
    if (lineEnds === 1 && !cursor.atEnd) continue;
    rows = common(rows, inBlock);
    inBlock = 0;
  }
  return { count, kind: kindFor(low, high, isWhole), columns, rows, width };
}

/** Moves to the first row of numbers. Gives that row, and the first line of text above it that is no comment. */
function skipTitle(cursor: Cursor): { firstRow: string; title?: string } {
  let title: string | undefined;
  for (let titleLines = 0; !cursor.atEnd && titleLines <= MOST_TITLE_LINES;) {
    const start = cursor.position;
    const line = cursor.line().replace(/[#%].*|^"?sep=.*/i, '');
    // A very long line is cut, perhaps within its last number.
    const words = wordsIn(line).slice(0, SAMPLE / 4);
    if (words.length === 0) continue;
    if (words.every(isNumber)) {
      cursor.position = start;
      return { firstRow: line, title };
    }
    title ??= line;
    titleLines++;
  }
  throw new InputError('it holds no rows of numbers.');
}

function countError({ count }: Contents, given: number[] | undefined, bytes: number): InputError {
  const need = given ? `${option('shape', given.join('x'))} needs ${product(given)}` : 'its rows give no shape';
  const fitting = likelyShapes(count);
  const examples = fitting.length > 0 ? ` Shapes that fit, in some order of the axes: ${fitting.join(', ')}.` : '';
  const asBytes =
    given && product(given) === bytes ? ` If it holds bytes after all, add ${option('dtype', 'uint8')}.` : '';
  return new InputError(
    `it is text with ${count} numbers, and ${need}. Give ${option('shape')} with x, the fastest axis, first.` +
      `${examples}${asBytes}`,
  );
}

/** Rows are a picture, and blocks of them between empty lines are slices. */
function shapeOfRows({ count, columns, rows }: Contents): number[] | undefined {
  if (!(columns > 1 && count > columns && rows > 0)) return undefined;
  return rows === 1 ? [columns, count / columns] : [columns, rows, count / columns / rows];
}

/** Some programs write z fastest, and then the rows are as long as another axis. */
function orderWarnings({ columns }: Contents, [nx, ...others]: number[]): string[] {
  if (columns === 1 || columns === nx || !others.includes(columns)) return [];
  return [
    `The file's rows have ${columns} numbers, but x was taken as the fastest axis, with ${nx}. ` +
      `If a row runs along another axis, give that size first in ${option('shape')}.`,
  ];
}

export function readText(file: ByteFile, { shape: given, header = 0 }: SourceOptions): ImageSource {
  const cursor = header > 0 ? new Cursor(file, header) : Cursor.atStart(file);
  const { firstRow, title } = skipTitle(cursor);
  const afterFirstRow = new Cursor(cursor.file, cursor.position);
  afterFirstRow.line();
  const sizes = wordsIn(firstRow).map(Number);

  /** The values start at `start`. */
  function sourceOf(start: Cursor, reader: NumberReader, contents: Contents, shape: number[]): ImageSource {
    const size = shapeOf(shape, 'the shape');
    const isDigits = product(shape) !== contents.count;
    const kind = isDigits ? 'uint8' : contents.kind;
    const next = (at: Cursor): number => (isDigits ? reader.nextDigit(at) : reader.next(at));
    return {
      shape: size,
      kind,
      readSlices: textSlices(start, size, kind, next),
      warnings: orderWarnings(contents, shape),
    };
  }

  const mayBeSizes = [2, 3].includes(sizes.length) && sizes.every((size) => Number.isInteger(size) && size > 1);
  if (mayBeSizes && !afterFirstRow.atEnd) {
    const reader = new NumberReader(skipTitle(afterFirstRow).firstRow);
    const contents = survey(afterFirstRow, reader);
    if (contents.count === product(sizes) && contents.count === product(given ?? sizes)) {
      const source = sourceOf(afterFirstRow, reader, contents, given ?? sizes);
      if (!given) source.warnings?.push(`Its first row was taken as the shape, ${sizes.join(' × ')}, with x fastest.`);
      return source;
    }
  }

  const reader = new NumberReader(firstRow);
  const contents = survey(cursor, reader);
  const { count, width } = contents;
  const fits = (shape: number[]): boolean =>
    product(shape) === count || (width >= LEAST_DIGITS && width === shape[0] && product(shape) === count * width);
  const stated = (given ? [given] : shapesInName(file.path)).filter(fits);
  if (new Set(stated.map(String)).size === 1) return sourceOf(cursor, reader, contents, stated[0]);
  if (!given && title !== undefined) {
    throw new InputError(
      `it has the heading ${JSON.stringify(title.slice(0, 40))}. If the numbers below are an image, give ${option('shape')}.`,
    );
  }
  const shape = given ? undefined : shapeOfRows(contents);
  if (!shape) throw countError(contents, given, file.size - header);
  const source = sourceOf(cursor, reader, contents, shape);
  if (source.shape[2] > 1) source.warnings?.push(`Its ${shape[2]} blocks of rows were taken as slices.`);
  return source;
}
