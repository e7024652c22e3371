// Numbers as a person reads them. The viewer shares this file, so it uses nothing of Node's.

const decadeOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** Whether a number is short without an exponent. */
const isPlain = (value: number): boolean => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);

/** A number that has no error, to so many digits at most. */
export function roundedText(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return isPlain(rounded) ? String(rounded) : rounded.toExponential();
}

/** An error, rounded up to two digits. A last digit of zero is shown, since the value is printed to that place. */
export function errorText(error: number): string {
  if (error === 0 || !Number.isFinite(error)) return String(error);
  const [digits, exponent] = error.toExponential(6).split('e');
  const place = Number(exponent) - 1;
  const rounded = Number(`${Math.ceil(Number(`${digits}e1`))}e${place}`);
  return isPlain(rounded) ? rounded.toFixed(Math.max(0, 1 - decadeOf(rounded))) : rounded.toExponential(1);
}

/** A fraction in per cent, to two digits. */
export const percentText = (fraction: number): string => `${roundedText(100 * fraction, 2)}%`;

/** A relative error in per cent, rounded up. */
export const errorPercentText = (fraction: number): string => `${Number(errorText(100 * fraction))}%`;

/** A value rounded to the place of its error's second digit. */
export function supportedDigits(value: number, error: number): string {
  if (error === 0) return roundedText(value, 15);
  if (!Number.isFinite(value + error)) return roundedText(value, 1);
  const place = Math.max(decadeOf(Number(errorText(error))) - 1, decadeOf(value) - 14);
  const rounded = Number(`${Math.round(value / 10 ** place)}e${place}`);
  if (rounded === 0) return '0';
  const hasNoExponent = isPlain(rounded) || (Math.abs(rounded) >= 1 && place <= 0);
  return hasNoExponent ? rounded.toFixed(Math.max(0, -place)) : rounded.toExponential(decadeOf(rounded) - place);
}

/** A number's text with room for a minus, so that the digits in a column line up. */
export const signed = (text: string): string => (text.startsWith('-') ? text : ` ${text}`);

/** A value for a column, with or without an estimate of its error. */
export function valueCell(value: number, error?: number | null): string {
  return signed(typeof error === 'number' ? supportedDigits(value, error) : roundedText(value));
}

export const errorCell = (error?: number | null): string => (error ? `± ${errorText(error)}` : '');

/** A time to wait, with no more digits than a guess deserves. */
export function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, seconds < 20 ? Math.round(seconds) : 5 * Math.round(seconds / 5))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Number((seconds / 3600).toPrecision(2))} h`;
}

/** An amount of memory, rounded up, so that a need just above a round limit does not look equal to it. */
export function bytesText(bytes: number): string {
  if (bytes < 2 ** 30) return `${Number(errorText(bytes / 2 ** 20))} MiB`;
  return `${Math.ceil((10 * bytes) / 2 ** 30) / 10} GiB`;
}
