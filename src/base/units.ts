// The one reader of a number with a unit. It is told the quantity that is wanted, and checks the unit's dimension.
import { memo } from './memo.js';
import { haveSameDimension, unitReadings, type Unit, type UnitReading } from './unit-symbols.js';

export { MILLIDARCY } from './unit-symbols.js';

/**
 * Each quantity with its common units, which messages list. Any other unit of the same dimension is read too. The first
 * unit gives that dimension, and is the unit of a bare number and of the value that is returned.
 */
const COMMON_UNITS = {
  length: ['m', 'cm', 'mm', 'um', 'ft'],
  head: ['m', 'cm', 'ft'],
  velocity: ['m/s', 'mm/s', 'cm/min', 'm/d'],
  'hydraulic conductivity': ['m/s', 'cm/s', 'm/d', 'ft/d'],
  permeability: ['m2', 'D', 'mD', 'um2'],
  pressure: ['Pa', 'kPa', 'bar', 'psi', 'mmHg'],
  viscosity: ['Pa s', 'mPa s', 'cP'],
  density: ['kg/m3', 'g/cm3', 'lb/ft3'],
  acceleration: ['m/s2', 'cm/s2'],
  'force per volume': ['N/m3', 'Pa/m', 'bar/m', 'psi/ft'],
  time: ['s', 'ms', 'min', 'h', 'd'],
  compressibility: ['1/Pa', '1/bar', '1/psi'],
  'inverse length': ['1/m', '1/cm', '1/ft'],
  'inverse area': ['1/m2', '1/cm2', '1/mm2'],
  diffusivity: ['m2/s', 'cm2/s', 'um2/s'],
  concentration: ['kg/m3', 'g/L', 'mg/L'],
  'concentration per time': ['kg/m3/s', 'mg/L/s', 'mg/L/d'],
  rate: ['1/s', '1/min', '1/h', '1/d'],
  'volume rate': ['m3/s', 'mL/min', 'L/h', 'bbl/d'],
  'volume rate per depth': ['m2/s', 'm2/d', 'mL/min/mm'],
  'thermal conductivity': ['W/(m K)', 'mW/(m K)'],
  angle: ['deg', 'rad'],
  ratio: ['', '%'],
} satisfies Record<string, string[]>;

export type Quantity = keyof typeof COMMON_UNITS;
const QUANTITIES = Object.keys(COMMON_UNITS) as Quantity[];

/** Quantities that people take for one another, and how to get the wanted one. */
const CONFUSIONS: [wanted: Quantity, given: Quantity, hint: string][] = [
  [
    'permeability',
    'velocity',
    'Multiply a hydraulic conductivity by μ/(ρg), which is 1.02e-7 m s for water at 20 °C. A bed also takes it as "conductivity"',
  ],
  ['viscosity', 'diffusivity', 'Multiply a kinematic viscosity by the density'],
  ['velocity', 'volume rate', 'Divide it by the area that it crosses. At an inlet, give it as "rate"'],
  [
    'volume rate per depth',
    'volume rate',
    'A plain 2D flow has no depth. Give domain.depth or domain.axisymmetric, or divide it by the depth',
  ],
  ['pressure', 'length', 'For a head of water, write mH2O or cmH2O. A boundary also takes it as "head"'],
];

export const LENGTH_HINT = 'a positive length with a unit (m, cm, mm, um or nm), such as "0.5 mm"';

/** The commonest units of a quantity, for a message. */
const commonUnits = (quantity: Quantity): string => COMMON_UNITS[quantity].filter(Boolean).join(', ');

/** The unit of a bare number. It is the SI one, except that angles are in degrees. */
export const defaultUnit = (quantity: Quantity): string => COMMON_UNITS[quantity][0];

const cachedReadings = new Map<string, UnitReading[]>();
const readingsOf = (unit: string): UnitReading[] => memo(cachedReadings, unit, () => unitReadings(unit));
const unitOf = (quantity: Quantity): Unit => readingsOf(defaultUnit(quantity))[0];
const quantityWith = (unit: Unit): Quantity | undefined =>
  QUANTITIES.find((quantity) => haveSameDimension(unitOf(quantity), unit));

/** A number as it was typed, digits × 10^exponent, and the text of its unit. */
interface Written {
  digits: string;
  exponent: number;
  unit: string;
}

/** NFKC turns the micro sign into the Greek letter, a raised digit into a plain one, and a no-break space into a space. */
function plainText(text: string): string {
  const marked = text.replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, '^$&').replace(/[º˚]/g, '°');
  return marked.normalize('NFKC').replace(/[−–]/g, '-').replaceAll('μ', 'u').trim();
}

/** Thousands that no decimal mark could be taken for: "1 500", "1,500,000" or "1,500.5". */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:(?:[ '’_]\d{3})+|(?:,\d{3}){2,}|,\d{3}(?=\.))(?![\d,])/;
/** A comma that cannot group thousands, as that in "1,500" could. */
const DECIMAL_COMMA = /^(?![+-]?[1-9]\d{0,2},\d{3}(?!\d))([+-]?\d+),(?=\d)/;
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d+)|\s*[x×*·]\s*10\^([+-]?\d+))?\s*(.*)$/is;

function splitNumber(text: string): Written | undefined {
  const plain = plainText(text).replace(/^([+-]?)10\^/, (_, sign: string) => `${sign}1e`);
  const standard = plain.replace(GROUPED, (group) => group.replace(/[ '’_,]/g, '')).replace(DECIMAL_COMMA, '$1.');
  const match = NUMBER.exec(standard);
  // "2.5d-1" may be Fortran's 0.25, or 2.5 a day.
  if (!match || /^[-+\d.]+d[-+]?\d/i.test(standard)) return undefined;
  const [, digits, exponent, powerOfTen, unit] = match;
  // With no unit after it, "1,2" may as well be a list.
  if (unit === '' ? standard !== plain : !/^[\p{L}°%(/]|^1\s*\//u.test(unit)) return undefined;
  return { digits, exponent: Number(exponent ?? powerOfTen ?? 0), unit };
}

/** The readings that fit. Exact ones come first, so "mPa" is never megapascal, but "mpa" may be. */
function fittingReadings(unit: string, quantity?: Quantity): UnitReading[] {
  const all = readingsOf(unit);
  const fitting = all.filter((reading) =>
    quantity ? haveSameDimension(reading, unitOf(quantity)) : reading.isExact || quantityWith(reading),
  );
  const exact = fitting.filter(({ isExact }) => isExact);
  // With no quantity to tell them apart, "ms-1" may be per millisecond or m/s.
  const runTogether = quantity ? [] : fitting.filter(({ symbols }) => symbols.some((symbol) => symbol.includes(' ')));
  return exact.length > 0 ? [...exact, ...runTogether] : fitting;
}

function mismatchCause(unit: string, quantity?: Quantity): string {
  const known =
    quantity === 'ratio' ? '. Give a bare number' : quantity ? `. Units of ${quantity}: ${commonUnits(quantity)}` : '';
  if (/^(psi|bar|[kM]Pa) ?\(?g\)?$/i.test(unit))
    return 'is a gauge pressure. Only differences of pressure matter, so leave out the g, and give all on one scale';
  const reading = fittingReadings(unit).at(0);
  if (!reading || !quantity) return `has a unit that is not known${known}`;
  const given = quantityWith(reading);
  const hint = CONFUSIONS.find(([wanted, other]) => wanted === quantity && other === given)?.[2];
  const wanted = quantity === 'ratio' ? 'but this key has no dimension' : `not of ${quantity}`;
  const cause = given && given !== 'ratio' ? `is in a unit of ${given}, ${wanted}` : `has the wrong dimension`;
  return `${cause}${hint ? `. ${hint}` : ''}${known}`;
}

export interface Measure {
  /** In the quantity's default unit, or in SI if no quantity was asked for. */
  value: number;
  /** As it was typed. It is empty for a bare number. */
  unit: string;
  /** The first quantity that has the unit's dimension, unless one was asked for. */
  quantity?: Quantity;
}

/** Why a text is not the quantity that was wanted. */
export interface Misreading {
  problem: 'no number' | 'unknown unit' | 'wrong dimension' | 'ambiguous unit';
  /** It continues a sentence that starts with the text. */
  cause: string;
}

/** Reads a text such as "-2 mm/s" or "1 mPa·s". With no `quantity`, a unit of any dimension will do. */
export function readQuantity(text: string, quantity?: Quantity): Measure | Misreading {
  const written = splitNumber(text);
  if (!written) return { problem: 'no number', cause: 'is not a number, or a number with a unit' };
  const { digits, exponent, unit } = written;
  const target = unitOf(quantity ?? 'ratio');
  const readings = unit === '' ? [{ ...target, symbols: [] }] : fittingReadings(unit, quantity);
  if (readings.length === 0) {
    const problem = fittingReadings(unit).length > 0 ? 'wrong dimension' : 'unknown unit';
    return { problem, cause: mismatchCause(unit, quantity) };
  }
  const [first] = readings;
  const other = readings.find((reading) => reading.exponent !== first.exponent || reading.factor !== first.factor);
  if (other) {
    const differing = first.symbols.findIndex((symbol, k) => symbol !== other.symbols[k]);
    const cause = `is ambiguous. Write ${first.symbols[differing]} or ${other.symbols[differing]}`;
    return { problem: 'ambiguous unit', cause };
  }
  const value = Number(`${digits}e${exponent + first.exponent - target.exponent}`) * (first.factor / target.factor);
  if (!Number.isFinite(value)) return { problem: 'no number', cause: 'has no finite value' };
  return { value, unit, quantity: quantity ?? (unit ? quantityWith(first) : undefined) };
}

/** Reads a unit that stands apart from its numbers, as above a column. It may hold a scale, as "1e-15 m2" does. */
export function readUnit(text: string, quantity?: Quantity): Measure | Misreading {
  const plain = plainText(text).replace(/^[x×]\s*(?=\d)/, '');
  return readQuantity(/^(?!1\s*\/)[\d.]/.test(plain) ? plain : `1 ${plain}`, quantity);
}

/** The value of a text in the quantity's default unit. Undefined if it is no such quantity. */
export function parseQuantity(text: string, quantity: Quantity): number | undefined {
  const reading = readQuantity(text, quantity);
  return 'value' in reading ? reading.value : undefined;
}

/** Metres in a length such as "5.3um". Undefined if the text is no positive length. */
export function parseLength(text: string): number | undefined {
  const metres = parseQuantity(text, 'length');
  return metres !== undefined && metres > 0 ? metres : undefined;
}

/** Whether a text is a unit of any dimension, with no number before it. */
export const isUnit = (text: string): boolean => text.trim() !== '' && unitReadings(plainText(text)).length > 0;
