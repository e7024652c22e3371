// A table of spheres, one to a row.
import { InputError } from '../../base/errors.js';
import { option } from '../../base/option-names.js';
import { readUnit } from '../../base/units.js';
import type { Triple } from '../../geometry/pore-image.js';
import { checkLimit } from '../../io/limits.js';
import { shown } from '../../io/schema.js';
import { parseDecimal } from '../../io/text/characters.js';
import { plainName, readSampleFile, splitColumnName, type SampleRow } from '../../io/text/sample-file.js';

export interface SphereList {
  spheres: { center: Triple; radius: number }[];
  /** Metres in the unit of those numbers, if the header names one. */
  unit?: number;
  /** Which columns were taken, for a message. */
  columns: string;
}

const coordinate = (letter: string, index: number): RegExp => {
  const place = '(?:c|p|pos|position|cent(?:er|re|roid)|coord(?:inate)?s?|points)';
  return new RegExp(`^(?:${place}?${letter}|${letter}(?:${place}|0)|${place}${index})$`);
};
const CENTRE = [coordinate('x', 0), coordinate('y', 1), coordinate('z', 2)];
const [RADIUS, DIAMETER] = [/^(r|rad|radius|radii)$/, /^(d|dia|diam|diameter)$/];
/** What spreadsheets call a row that sums up the others. */
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average|median|min|max|std)\W*$/i;

interface Column {
  index: number;
  /** As written, and as it is compared. */
  name: string;
  title: string;
  unit?: string;
}

/** A unit stands in brackets, or after the name, as in "x (mm)" or "x_mm". */
function columnOf(name: string, index: number): Column {
  const bare = name.normalize('NFKC').replace(/^#\s*/, '');
  const [, before, suffix] = /^(.+)[_ /](m|cm|mm|[uμ]m|nm)$/.exec(bare) ?? [];
  const { title, unit } = suffix ? { title: before, unit: suffix } : splitColumnName(bare);
  return { index, name: bare, title: plainName(title).replace(/[\s_.:-]/g, ''), unit };
}

/** The columns of x, y, z and the size. With no header there are just these four. */
function columnsOf(header: string[], count: number): Column[] {
  const asImage = `If it is an image, give ${option('pore')}.`;
  if (header.length === 0) {
    if (count === 4) return ['x', 'y', 'z', 'radius'].map(columnOf);
    throw new InputError(
      `it has ${count} columns and no header. For spheres, name them x, y, z and r or d. ${asImage}`,
    );
  }
  const all = header.map(columnOf);
  const size = all.some(({ title }) => RADIUS.test(title)) ? RADIUS : DIAMETER;
  return [...CENTRE, size].map((pattern, k) => {
    const matches = all.filter(({ title }) => pattern.test(title));
    if (matches.length === 1) return matches[0];
    throw new InputError(
      `${matches.length === 0 ? 'no column is' : 'several columns are'} named ${['x', 'y', 'z', 'r or d'][k]}. ` +
        `Spheres need x, y, z and r or d, and its header is ${shown(header.join(', '))}. ${asImage}`,
    );
  });
}

/** Metres in the unit of each column. Undefined if none has one. */
function unitsOf(columns: Column[]): number[] | undefined {
  if (columns.every(({ unit }) => unit === undefined || /^(px|pixels?|vox(els?)?|-)$/i.test(unit))) return undefined;
  return columns.map(({ name, unit }) => {
    const reading = unit === undefined ? undefined : readUnit(unit, 'length');
    if (reading && 'value' in reading && reading.unit && reading.value > 0) return reading.value;
    throw new InputError(
      `the column ${shown(name)} has no unit of length. Give one to x, y, z and the size, or to none.`,
    );
  });
}

/** A comma in a number is a decimal one, unless it could be one of thousands. */
function checkCommas(rows: SampleRow[], columns: Column[]): void {
  const numbers = rows.flatMap(({ line, cells }) => columns.map(({ index }) => ({ line, text: cells[index] ?? '' })));
  const withCommas = numbers.filter(({ text }) => text.includes(','));
  const mayBeThousands = withCommas.every(({ text }) => /^-?[1-9]\d{0,2}(,\d{3})+$/.test(text));
  if (withCommas.length === 0 || !(mayBeThousands || numbers.some(({ text }) => text.includes('.')))) return;
  const [{ line, text }] = withCommas;
  throw new InputError(
    `line ${line}: the comma in ${shown(text)} may be a decimal one or may mark thousands. Use decimal points, and no commas.`,
  );
}

function spheresIn(header: string[], rows: SampleRow[]): SphereList {
  checkLimit('shapes', rows.length);
  const count = header.length || rows[0].cells.length;
  const columns = columnsOf(header, count);
  const units = unitsOf(columns);
  checkCommas(rows, columns);
  const isDiameter = DIAMETER.test(columns[3].title);
  const spheres = rows.map(({ line, cells }) => {
    if (cells.length > count)
      throw new InputError(`line ${line} has ${cells.length} entries, for ${count} columns. Use decimal points.`);
    const summary = cells.find((cell) => SUMMARY.test(cell));
    if (summary) throw new InputError(`line ${line} is marked ${shown(summary)}, and so is no sphere. Delete it.`);
    const [x, y, z, size] = columns.map(({ index, name }, k) => {
      const value = parseDecimal((cells[index] ?? '').replace(',', '.'));
      if (Number.isFinite(value) && (k < 3 || value > 0)) return units ? value * (units[k] / units[0]) : value;
      const wanted = k < 3 ? 'a number' : 'a positive number';
      throw new InputError(`line ${line}: ${shown(name)} is ${shown(cells[index] ?? '')}, but must be ${wanted}.`);
    });
    return { center: [x, y, z] as Triple, radius: isDiameter ? size / 2 : size };
  });
  const sizeName = isDiameter ? 'diameter' : 'radius';
  const taken = header.length > 0 ? `with ${shown(columns[3].name)} as the ${sizeName}` : 'as x, y, z and the radius';
  return { spheres, unit: units?.[0], columns: taken };
}

/** Columns may be parted by spaces too. A name keeps the unit in brackets that follows it. */
const atSpaces = (cells: string[]): string[] =>
  cells
    .join()
    .replace(/^#\s*/, '')
    .split(/\s+(?![\s([])/);

export function readSphereList(path: string): SphereList {
  const { header, rows } = readSampleFile(path, ['x', 'radius', 'diameter']);
  const isSpaced = rows.every(({ cells }) => cells.length === 1);
  try {
    if (!isSpaced) return spheresIn(header, rows);
    const split = rows.map((row) => ({ ...row, cells: atSpaces(row.cells) }));
    return spheresIn(header.length > 0 ? atSpaces(header) : [], split);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
