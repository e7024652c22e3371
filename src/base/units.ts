/** One millidarcy in m². */
export const MILLIDARCY = 9.86923266716013e-16;

/** A power of ten, so that "0.5 mm" is read as the decimal 0.5e-3 with no second rounding; and any other factor. */
type Unit = readonly [exponent: number, factor?: number];

const LENGTHS: Record<string, Unit> = { m: [0], cm: [-2], mm: [-3], um: [-6], nm: [-9], km: [3], dm: [-1] };
const lengthsWith = (suffix: string, change: (exponent: number) => Unit): Record<string, Unit> =>
  Object.fromEntries(Object.entries(LENGTHS).map(([name, [exponent]]) => [name + suffix, change(exponent)]));

/** The units of each kind of quantity, the SI one first. */
const UNITS = {
  length: { ...LENGTHS, micron: [-6], microns: [-6] },
  velocity: {
    ...lengthsWith('/s', (exponent) => [exponent]),
    ...lengthsWith('/min', (exponent) => [exponent, 1 / 60]),
    ...lengthsWith('/h', (exponent) => [exponent, 1 / 3600]),
    ...lengthsWith('/d', (exponent) => [exponent, 1 / 86400]),
  },
  permeability: {
    m2: [0],
    D: [3, MILLIDARCY],
    mD: [0, MILLIDARCY],
    ...lengthsWith('2', (exponent) => [2 * exponent]),
    uD: [-3, MILLIDARCY],
    nD: [-6, MILLIDARCY],
  },
  pressure: {
    Pa: [0],
    kPa: [3],
    MPa: [6],
    bar: [5],
    mbar: [2],
    atm: [0, 101325],
    psi: [0, 6894.757293168361],
    mPa: [-3],
    hPa: [2],
  },
  viscosity: { 'Pa s': [0], 'mPa s': [-3], cP: [-3], P: [-1], 'uPa s': [-6] },
  density: { 'kg/m3': [0], 'g/cm3': [3], 'g/ml': [3], 'g/mL': [3], 'g/L': [0] },
  acceleration: { 'm/s2': [0], 'cm/s2': [-2], 'mm/s2': [-3] },
  'force per volume': { 'N/m3': [0], 'Pa/m': [0], 'kPa/m': [3], 'bar/m': [5], 'Pa/mm': [3] },
  time: { s: [0], ms: [-3], min: [0, 60], h: [0, 3600], d: [0, 86400], us: [-6] },
  compressibility: {
    '1/Pa': [0],
    '1/kPa': [-3],
    '1/MPa': [-6],
    '1/bar': [-5],
    '1/psi': [0, 1 / 6894.757293168361],
    '1/GPa': [-9],
  },
  'inverse area': { '1/m2': [0], '1/cm2': [4], '1/mm2': [6] },
  diffusivity: lengthsWith('2/s', (exponent) => [2 * exponent]),
  concentration: { 'kg/m3': [0], 'g/L': [0], 'mg/L': [-3], 'ug/L': [-6] },
  'concentration per time': { 'kg/m3/s': [0], 'g/L/s': [0], 'mg/L/s': [-3], 'ug/L/s': [-6] },
  rate: { '1/s': [0], '1/min': [0, 1 / 60], '1/h': [0, 1 / 3600], '1/d': [0, 1 / 86400] },
} satisfies Record<string, Record<string, Unit>>;

export type Quantity = keyof typeof UNITS;
export const QUANTITIES = Object.keys(UNITS) as Quantity[];

export const LENGTH_HINT = 'a positive length with a unit (m, cm, mm, um or nm), such as "0.5 mm"';

/** The commonest units of a quantity, for a message. */
export function commonUnits(quantity: Quantity): string {
  return Object.keys(UNITS[quantity]).slice(0, 5).join(', ');
}

/** The SI value of a text such as "-2 mm/s" or "1 mPa·s". A bare number is SI. Undefined if it is no such quantity. */
export function parseQuantity(text: string, quantity: Quantity): number | undefined {
  // NFKC turns the micro sign into the Greek letter, a raised digit into a plain one, and a no-break space into a space.
  const plain = text.normalize('NFKC').replaceAll('−', '-').trim();
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eE]([+-]?\d+))?\s*(.*)$/s.exec(plain);
  if (!match) return undefined;
  const [, digits, exponent = '0', written] = match;
  const name = written
    .replace('μ', 'u')
    .replace('^', '')
    .replace(/(?<=Pa)[ *.·⋅]*s$/, ' s');
  const units: Record<string, Unit> = UNITS[quantity];
  if (name !== '' && !Object.hasOwn(units, name)) return undefined;
  const [unitExponent, factor = 1] = units[name] ?? [0];
  const value = Number(`${digits}e${Number(exponent) + unitExponent}`) * factor;
  return Number.isFinite(value) ? value : undefined;
}

/** Metres in a length such as "5.3um". Undefined if the text is no positive length. */
export function parseLength(text: string): number | undefined {
  const metres = parseQuantity(text, 'length');
  return metres !== undefined && metres > 0 ? metres : undefined;
}
