import { InputError } from '../../base/errors.js';
import { isUnit } from '../../base/units.js';
import { misreadingText, shown, unknownWord } from '../../io/schema.js';
import { parseDecimal } from '../../io/text/characters.js';
import { spellingHint } from '../../io/text/hints.js';
import { stepsOf } from './paths.js';
import { plainName, splitColumnName, type SampleRow, type SampleFile } from '../../io/text/sample-file.js';
import type { VariedKey } from './units.js';

export interface Column {
  values: number[];
  warnings: string[];
}

/** The samples that an entry of `vary` asks for. */
export interface WantedColumn {
  path: string;
  /** A name, or a number from 1. */
  column?: string | number;
  /** The column's unit, in place of the file's own. */
  unit?: string;
  key: Pick<VariedKey, 'read'>;
}

const lineError = ({ path }: SampleFile, { line }: SampleRow, message: string): InputError =>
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

  const candidates = columnNames(input, wanted);
  const hasWholeName = header.some((name) => candidates.includes(plainName(name)));
  const names = header.map((name) => plainName(hasWholeName ? name : splitColumnName(name).title));
  const name = candidates.find((each) => names.includes(each));
  if (name === undefined)
    throw new InputError(`${path}: ${unknownWord('column', wanted ?? candidates[1], header)}. Name one as "column".`);
  if (names.indexOf(name) !== names.lastIndexOf(name))
    throw new InputError(`${path}: two columns are called ${shown(name)}. Rename one.`);
  return names.indexOf(name);
}

/** Refuses a column in which a point or a comma might group thousands. */
function checkMarks(file: SampleFile, texts: string[]): void {
  const [withComma, withPoint] = [',', '.'].map((mark) => texts.findIndex((text) => text.includes(mark)));
  const unlikely = file.delimiter === ';' ? withPoint : withComma;
  const mayGroup = texts.every((text) => /^[-+−]?([1-9]\d{0,2}[.,]\d{3}|\d{1,3})$/.test(text));
  const ambiguous = withComma >= 0 && withPoint >= 0 ? Math.max(withComma, withPoint) : mayGroup ? unlikely : -1;
  if (ambiguous < 0) return;
  const cause = `in ${shown(texts[ambiguous])}, the mark may be decimal or may group thousands`;
  throw lineError(file, file.rows[ambiguous], `${cause}. Use one decimal mark, and no grouping`);
}

function textIn(file: SampleFile, row: SampleRow, index: number): string {
  const width = file.header.length || file.rows[0].cells.length;
  if (row.cells.length > width)
    throw lineError(
      file,
      row,
      `it has ${row.cells.length} cells, and the table has ${width} columns. With decimal commas, part the columns by semicolons`,
    );
  if (row.cells.some((cell) => /^((grand )?total|summe?|mean|average|median)\W*$/i.test(cell)))
    throw lineError(file, row, 'this is a summary, not a sample. Remove the row');
  if (!row.cells[index]) throw lineError(file, row, `column ${index + 1} is empty. Fill it, or remove the row`);
  return row.cells[index];
}

/** What a column's numbers are multiplied by. */
interface ColumnUnit {
  factor: number;
  warnings: string[];
}

/** A unit at the end of a name with no brackets, as in "perm_mD". "radius_in" is as likely to be an inner radius. */
const UNIT_SUFFIX = /^.+?[\s_/]+(?:in\s+)?(?!(?:in|min)$)(\p{L}[^_]*)$/iu;

/** The unit that the study states for a column, or else the one in the row below its name, or in the name itself. */
function columnUnit(
  file: SampleFile,
  name: string,
  { path, unit: stated, key }: WantedColumn,
  below?: string,
): ColumnUnit {
  const taken = `${path} takes the numbers under ${shown(name)}`;
  const written = [stated, below, splitColumnName(name).unit].flatMap((text) =>
    text && /[\p{L}%°]/u.test(text) ? text : [],
  );
  const isSuffix = written.length === 0;
  const unit = written.at(0) ?? UNIT_SUFFIX.exec(name)?.[1];
  if (unit === undefined) return { factor: 1, warnings: [] };
  const reading = key.read(unit, true);
  if ('value' in reading) {
    const others = written.slice(1).map((text) => key.read(text, true));
    const isContradicted = others.some((other) => 'value' in other && other.value !== reading.value);
    return { factor: reading.value, warnings: isSuffix || isContradicted ? [`${taken} in ${unit}.`] : [] };
  }
  const isNoUnit = reading.problem === 'unknown unit' || reading.problem === 'no number';
  if (isSuffix && isNoUnit) return { factor: 1, warnings: [] };
  if (isSuffix || (isNoUnit && unit !== stated && unit !== below))
    return { factor: 1, warnings: [`${taken} as they stand, with no unit. If they have one, give it as "unit".`] };
  throw new InputError(`${file.path}: the column ${shown(name)}, for ${path}: ${misreadingText(unit, reading)}.`);
}

function nameWarnings(name: string, { path, column }: WantedColumn): string[] {
  const isExpected =
    column !== undefined || name === '' || columnNames(path).includes(plainName(splitColumnName(name).title));
  return isExpected ? [] : [`${path} takes the numbers under ${shown(name)}, the only column.`];
}

/** An empty row is no sample. In a file of one column, though, it is also how a missing value is saved. */
function emptyRowWarnings({ path, header, rows }: SampleFile): string[] {
  const next = rows.find(({ followsEmptyRow }, k) => followsEmptyRow && (k > 0 || header.length > 0));
  if (!next || rows.some(({ cells }) => cells.length > 1)) return [];
  return [`${path}: empty rows are left out, the first above line ${next.line}. There are ${rows.length} samples.`];
}

/** The samples of a column in which each cell has its own unit. */
function valuesWithUnits(file: SampleFile, texts: string[], key: WantedColumn['key']): number[] {
  return texts.map((text, k) => {
    const reading = key.read(text);
    if ('problem' in reading) throw lineError(file, file.rows[k], misreadingText(text, reading));
    if (reading.unit === '' && reading.value !== 0)
      throw lineError(file, file.rows[k], `${shown(text)} has no unit, but others in its column do. Give it one`);
    return reading.value;
  });
}

/** The samples of one input. */
export function columnOf(table: SampleFile, wanted: WantedColumn): Column {
  const index = columnIndex(table, wanted.path, wanted.column);
  const name = table.header.at(index) ?? '';
  const first = table.rows[0].cells.map((cell) => cell.replace(/^\[(.*)\]$|^\((.*)\)$/, '$1$2'));
  const hasUnitRow =
    table.rows.length > 1 && first.some(isUnit) && !first.some((cell) => /^[-+−]?[.,]?\d(?!\/)/.test(cell));
  const file = hasUnitRow ? { ...table, rows: table.rows.slice(1) } : table;
  const texts = file.rows.map((row) => textIn(file, row, index));
  const warnings = [...nameWarnings(name, wanted), ...emptyRowWarnings(file)];
  const numbers = texts.map((text) => parseDecimal(text.replace(',', '.')));
  const notNumber = numbers.findIndex((value) => !Number.isFinite(value));
  if (notNumber >= 0) {
    const text = texts[notNumber];
    const reading = wanted.key.read(text);
    if ('value' in reading || reading.problem !== 'no number')
      return { values: valuesWithUnits(file, texts, wanted.key), warnings };
    const hint = spellingHint(text) || '. Give a plain one, or remove the row';
    throw lineError(file, file.rows[notNumber], `${shown(text)} is not a number${hint}`);
  }
  checkMarks(file, texts);
  const unit = columnUnit(file, name, wanted, hasUnitRow ? first[index] : undefined);
  const values = unit.factor === 1 ? numbers : numbers.map((value) => Number((value * unit.factor).toPrecision(15)));
  return { values, warnings: [...unit.warnings, ...warnings] };
}
