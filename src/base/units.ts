/** One millidarcy in m². */
export const MILLIDARCY = 9.86923266716013e-16;

/** Powers of ten, so that "0.5 mm" is read as the decimal 0.5e-3 with no second rounding. */
const LENGTH_EXPONENTS = new Map([
  ['km', 3],
  ['m', 0],
  ['dm', -1],
  ['cm', -2],
  ['mm', -3],
  ['um', -6],
  ['μm', -6],
  ['micron', -6],
  ['microns', -6],
  ['nm', -9],
]);

export const LENGTH_HINT = 'a positive length with a unit (m, cm, mm, um or nm), such as "0.5 mm"';

/** Metres in a length such as "5.3um". A bare number is in metres. Undefined if the text is no positive length. */
export function parseLength(text: string): number | undefined {
  // NFKC turns the micro sign into the Greek letter, and a no-break space into a space.
  const match = /^\+?(\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?\s*(\S*)$/.exec(text.normalize('NFKC').trim());
  if (!match) return undefined;
  const [, digits, exponent = '0', unit] = match;
  const unitExponent = LENGTH_EXPONENTS.get(unit || 'm');
  if (unitExponent === undefined) return undefined;
  const metres = Number(`${digits}e${Number(exponent) + unitExponent}`);
  return metres > 0 && Number.isFinite(metres) ? metres : undefined;
}
