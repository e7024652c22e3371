import { InputError } from '../../base/errors.js';
import { shown, unknownWord } from '../../io/schema.js';
import { parseDecimal } from '../../io/text/characters.js';
import { spellingHint } from '../../io/text/slips.js';
import { stepsOf } from './paths.js';
import { plainName, type SampleRow, type SampleFile } from './sample-file.js';

export interface Column {
  values: number[];
  warnings: string[];
}

const lineFault = ({ path }: SampleFile, { line }: SampleRow, message: string): InputError =>
  new InputError(`${path}: line ${line}: ${message}.`);

export function columnNames(input: string, wanted?: string | number): string[] {
  return (typeof wanted === 'string' ? [wanted] : [input, ...stepsOf(input).slice(-1)]).map(plainName);
}

/** By the `wanted` name or number; else the only column, or the one that is named after the input. */
function columnIndex(file: SampleFile, input: string, wanted?: string | number): number {
  const { path, header, rows } = file;
  const width = header.length || rows[0].cells.length;
  if (typeof wanted === 'number' && wanted <= width) return wanted - 1;
  if (wanted === undefined && width === 1) return 0;
  if (typeof wanted === 'number' || header.length === 0)
    throw new InputError(
      `${path}: it has ${width} columns. Give "column" for ${input}, as a number from 1 to ${width}.`,
    );

  const names = header.map(plainName);
  const name = columnNames(input, wanted).find((each) => names.includes(each));
  if (name === undefined)
    throw new InputError(`${path}: ${unknownWord('column', wanted ?? input, header)}. Name one as "column".`);
  if (names.indexOf(name) !== names.lastIndexOf(name))
    throw new InputError(`${path}: two columns are called ${shown(name)}. Rename one.`);
  return names.indexOf(name);
}

/** Refuses a column in which a point or a comma might group thousands. */
function checkMarks(file: SampleFile, texts: string[]): void {
  const [withComma, withPoint] = [',', '.'].map((mark) => texts.findIndex((text) => text.includes(mark)));
  const unlikely = file.delimiter === ';' ? withPoint : withComma;
  const mayGroup = texts.every((text) => /^[-+−]?([1-9]\d{0,2}[.,]\d{3}|\d{1,3})$/.test(text));
  const doubtful = withComma >= 0 && withPoint >= 0 ? Math.max(withComma, withPoint) : mayGroup ? unlikely : -1;
  if (doubtful < 0) return;
  const cause = `in ${shown(texts[doubtful])}, the mark may be decimal or may group thousands`;
  throw lineFault(file, file.rows[doubtful], `${cause}. Use one decimal mark, and no grouping`);
}

function textIn(file: SampleFile, row: SampleRow, index: number): string {
  const width = file.header.length || file.rows[0].cells.length;
  if (row.cells.length > width)
    throw lineFault(
      file,
      row,
      `it has ${row.cells.length} cells, and the table has ${width} columns. With decimal commas, part the columns by semicolons`,
    );
  if (row.cells.some((cell) => /^((grand )?total|summe?|mean|average|median)\W*$/i.test(cell)))
    throw lineFault(file, row, 'this is a summary, not a sample. Remove the row');
  if (!row.cells[index]) throw lineFault(file, row, `column ${index + 1} is empty. Fill it, or remove the row`);
  return row.cells[index];
}

function nameWarnings(name: string, input: string, wanted?: string | number): string[] {
  const taken = `${input} takes the numbers under ${shown(name)}`;
  const [, unit = ''] = /^.[^([]*[([](.*)[)\]]$/.exec(name) ?? [];
  if (/\p{L}/u.test(unit)) return [`${taken} as they stand, with no unit.`];
  const isExpected = wanted !== undefined || name === '' || columnNames(input).includes(plainName(name));
  return isExpected ? [] : [`${taken}, the only column.`];
}

/** An empty row is no sample. In a file of one column, though, it is also how a missing value is saved. */
function gapWarnings({ path, header, rows }: SampleFile): string[] {
  const next = rows.find(({ followsGap }, k) => followsGap && (k > 0 || header.length > 0));
  if (!next || rows.some(({ cells }) => cells.length > 1)) return [];
  return [`${path}: empty rows are left out, the first above line ${next.line}. There are ${rows.length} samples.`];
}

/** The samples of one input. */
export function columnOf(file: SampleFile, input: string, wanted?: string | number): Column {
  const index = columnIndex(file, input, wanted);
  const texts = file.rows.map((row) => textIn(file, row, index));
  const values = texts.map((text, k) => {
    const value = parseDecimal(text.replace(',', '.'));
    if (Number.isFinite(value)) return value;
    const mend = spellingHint(text) || '. Give a plain one, or remove the row';
    throw lineFault(file, file.rows[k], `${shown(text)} is not a number${mend}`);
  });
  checkMarks(file, texts);
  return { values, warnings: [...nameWarnings(file.header.at(index) ?? '', input, wanted), ...gapWarnings(file)] };
}
