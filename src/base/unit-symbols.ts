// The units that can be read, and the dimensional analysis of a compound such as "kg/(m s)".

/** One millidarcy in m². */
export const MILLIDARCY = 9.86923266716013e-16;

/**
 * A unit measures factor × 10^exponent in SI. The power of ten is kept apart, so that "0.5 mm" is read as the decimal
 * 0.5e-3, with no second rounding.
 */
export interface Unit {
  factor: number;
  exponent: number;
  /** The powers of length, mass, time, temperature and angle. */
  dimension: readonly number[];
}

type Dimension = Unit['dimension'];

const LENGTH = [1, 0, 0, 0, 0];
const AREA = [2, 0, 0, 0, 0];
const VOLUME = [3, 0, 0, 0, 0];
const MASS = [0, 1, 0, 0, 0];
const TIME = [0, 0, 1, 0, 0];
const FORCE = [1, 1, -2, 0, 0];
const PRESSURE = [-1, 1, -2, 0, 0];
const ANGLE = [0, 0, 0, 0, 1];
const ONE: Unit = { factor: 1, exponent: 0, dimension: [0, 0, 0, 0, 0] };

const PREFIXES: Record<string, [name: string, exponent: number]> = {
  G: ['giga', 9],
  M: ['mega', 6],
  k: ['kilo', 3],
  h: ['hecto', 2],
  d: ['deci', -1],
  c: ['centi', -2],
  m: ['milli', -3],
  u: ['micro', -6],
  n: ['nano', -9],
};

/** The symbol with its other spellings, and the prefixes that are in use with it. */
type Definition = [spellings: string, dimension: Dimension, factor: number, exponent?: number, prefixes?: string];

const DEFINITIONS: Definition[] = [
  ['m meter metre', LENGTH, 1, 0, 'kdcmun'],
  ['micron', LENGTH, 1, -6],
  ['Å angstrom', LENGTH, 1, -10],
  ['in inch inches', LENGTH, 0.0254],
  ['ft foot feet', LENGTH, 0.3048],
  ['D darcy darcies', AREA, MILLIDARCY, 3, 'mun'],
  ['L l liter litre', VOLUME, 1, -3, 'Mdcmun'],
  ['cc', VOLUME, 1, -6],
  ['bbl barrel', VOLUME, 0.158987294928],
  ['USgal', VOLUME, 3.785411784, -3],
  ['UKgal', VOLUME, 4.54609, -3],
  ['g gram', MASS, 1, -3, 'Mkmun'],
  ['gm', MASS, 1, -3],
  ['lb lbm pound', MASS, 0.45359237],
  ['s sec second', TIME, 1, 0, 'mun'],
  ['min minute', TIME, 60],
  ['h hr hrs hour', TIME, 3600],
  ['d day', TIME, 86400],
  ['week', TIME, 7 * 86400],
  ['yr year', TIME, 365.25 * 86400],
  ['Hz hertz', [0, 0, -1, 0, 0], 1],
  ['N newton', FORCE, 1, 0, 'kmu'],
  ['dyn dyne', FORCE, 1, -5],
  ['lbf', FORCE, 4.4482216152605],
  ['Pa pascal', PRESSURE, 1, 0, 'GMkhmu'],
  ['bar bara', PRESSURE, 1, 5, 'km'],
  ['atm atmosphere', PRESSURE, 101325],
  ['psi psia', PRESSURE, 6894.757293168361],
  ['Torr', PRESSURE, 101325 / 760],
  ['mHg', PRESSURE, 133.322387415, 3, 'cm'],
  ['inHg', PRESSURE, 25.4 * 133.322387415],
  ['mH2O', PRESSURE, 9.80665, 3, 'cm'],
  ['inH2O', PRESSURE, 25.4 * 9.80665],
  ['ftH2O', PRESSURE, 304.8 * 9.80665],
  ['P poise', [-1, 1, -1, 0, 0], 1, -1, 'cmu'],
  ['cPs', [-1, 1, -1, 0, 0], 1, -3],
  ['St stoke', [2, 0, -1, 0, 0], 1, -4, 'c'],
  ['J joule', [2, 1, -2, 0, 0], 1, 0, 'k'],
  ['W watt', [2, 1, -3, 0, 0], 1, 0, 'km'],
  ['K kelvin', [0, 0, 0, 1, 0], 1],
  ['rad radian', ANGLE, 1, 0, 'm'],
  ['deg ° degree', ANGLE, Math.PI / 180],
  ['% percent', ONE.dimension, 1, -2],
];

/** Words that are in use for more than one unit. "ML" is a megalitre, or a millilitre typed in capitals. */
const AMBIGUOUS = new Map([
  ['ML', ['mL', 'megalitre']],
  ['gal', ['USgal', 'UKgal']],
  ['gallon', ['USgal', 'UKgal']],
]);

let symbolTable: Map<string, Unit> | undefined;

/** Every spelling with every prefix. The table is built on first use, since most cell files have no unit. */
function symbols(): Map<string, Unit> {
  if (symbolTable) return symbolTable;
  symbolTable = new Map();
  for (const [spellings, dimension, factor, exponent = 0, prefixes = ''] of DEFINITIONS) {
    for (const spelling of spellings.split(' ')) {
      symbolTable.set(spelling, { factor, exponent, dimension });
      for (const prefix of prefixes) {
        const [name, shift] = PREFIXES[prefix];
        const unit = { factor, exponent: exponent + shift, dimension };
        symbolTable.set(prefix + spelling, unit).set(name + spelling, unit);
      }
    }
  }
  return symbolTable;
}

function times(a: Unit, b: Unit, power: number): Unit {
  return {
    factor: power < 0 ? a.factor / b.factor ** -power : a.factor * b.factor ** power,
    exponent: a.exponent + power * b.exponent,
    dimension: a.dimension.map((own, base) => own + power * b.dimension[base]),
  };
}

export const haveSameDimension = (a: Unit, b: Unit): boolean =>
  a.dimension.every((power, base) => power === b.dimension[base]);

/** One way to read the text of a unit. */
export interface UnitReading extends Unit {
  /** The symbols that its words were taken for. */
  symbols: string[];
  /** Whether the letter case and the spacing are as typed. */
  isExact: boolean;
}

/** The symbols that differ from a word by letter case or a plural. The M of "Mpa" is deliberate, so it is no milli. */
function looseMatches(word: string): string[] {
  const lower = word.toLowerCase();
  const singular = /^.{3,}s$/.test(lower) && !/pas$/.test(lower) ? lower.slice(0, -1) : lower;
  const names = [...symbols().keys()].filter((name) => name !== word && [lower, singular].includes(name.toLowerCase()));
  return /^M[a-z]{1,2}$/.test(word) ? names.filter((name) => /^(M|min$)/.test(name)) : names;
}

/** The readings of one word with its power. In two symbols run together, as in "kgm-3", the second has the power. */
function wordReadings(word: string, power: number, sign: number): UnitReading[] {
  const table = symbols();
  const reading = (name: string, isExact: boolean, start = ONE): UnitReading[] => {
    const unit = table.get(name);
    return unit ? [{ ...times(start, unit, sign * power), symbols: [name], isExact }] : [];
  };
  const alternatives = AMBIGUOUS.get(word) ?? AMBIGUOUS.get(word.toLowerCase().replace(/s$/, ''));
  if (alternatives) return alternatives.flatMap((name) => reading(name, true));

  const readings = [...reading(word, true), ...looseMatches(word).flatMap((name) => reading(name, false))];
  // A word that is a symbol is not split, or "mm" would pass as m². The exceptions are for "ms-1" and "gm-3".
  if (table.has(word) && !['ms', 'gm'].includes(word)) return readings;
  for (let cut = 1; cut < word.length; cut++) {
    const [first, second] = [table.get(word.slice(0, cut)), table.get(word.slice(cut))];
    if (!first || !second || haveSameDimension(first, second)) continue;
    const pair = times(times(ONE, first, sign), second, sign * power);
    readings.push({ ...pair, symbols: [`${word.slice(0, cut)} ${word.slice(cut)}`], isExact: false });
  }
  return readings;
}

const MAX_WORDS = 6;
/** A word and its power, as in "m2", "s^-1" or "s**(-1)"; or any other sign. */
const TOKEN = /((?:\p{L}*H2O|\p{L})+|[°%])(?:(?:\^|\*\*)?(?:([+-]?\d)|\(([+-]?\d)\)))?(?!\d)|\S/giu;

interface Factor {
  word: string;
  power: number;
  /** −1 in a denominator. */
  sign: number;
}

/** All that follows a slash divides, to the end of its bracket: "W/m K" is W/(m K). Undefined if the text is no product. */
function factorsOf(text: string): Factor[] | undefined {
  const plain = text
    .replace(/\bper\b/gi, '/')
    .replace(/^1\s*(?=\/)/, '')
    .replace(/ (?=(Hg|H2O)\b)/i, '')
    .replace(/\b(?:(square|sq)|cubic|cu)\.? (\p{L}+)/giu, (_, square, word) => `${word}${square ? 2 : 3}`);
  const factors: Factor[] = [];
  const outerSigns = [1];
  let sign = 1;
  for (const [token, word, power, bracketedPower] of plain.matchAll(TOKEN)) {
    if (word) factors.push({ word, power: Number(power ?? bracketedPower ?? 1), sign });
    else if (token === '/') sign = -outerSigns[outerSigns.length - 1];
    else if (token === '(') outerSigns.push(sign);
    else if (token === ')' && outerSigns.length > 1) sign = outerSigns.pop() ?? 1;
    else if (!'*.·⋅∙•×-'.includes(token)) return undefined;
  }
  const isComplete = outerSigns.length === 1 && !/^[-*]|[-*/]$/.test(plain);
  return isComplete && factors.length > 0 && factors.length <= MAX_WORDS ? factors : undefined;
}

/** Every way to read a unit's text, which has u for µ and plain digits for powers. The empty text is the unit 1. */
export function unitReadings(text: string): UnitReading[] {
  const factors = text === '' ? [] : text.length > 60 ? undefined : factorsOf(text);
  if (!factors) return [];
  let readings: UnitReading[] = [{ ...ONE, symbols: [], isExact: true }];
  for (const { word, power, sign } of factors) {
    readings = wordReadings(word, power, sign).flatMap((next) =>
      readings.map((before) => ({
        ...times(before, next, 1),
        symbols: [...before.symbols, ...next.symbols],
        isExact: before.isExact && next.isExact,
      })),
    );
  }
  return readings;
}
