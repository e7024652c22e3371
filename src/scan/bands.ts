// Sets of an image's values, as options write them: "0", "1,2" or "0..89".
import type { SampleKind } from '../io/images/samples.js';
import { parseDecimal } from '../io/text/characters.js';

/** The values from `low` to `high`. Both ends are included. */
export interface Band {
  low: number;
  high: number;
}

export function isInBands(value: number, bands: Band[]): boolean {
  for (let k = 0; k < bands.length; k++) if (value >= bands[k].low && value <= bands[k].high) return true;
  return false;
}

/** The shortest decimal that gives the same single-precision number, if the value is one. */
export function valueText(value: number): string {
  const digits = [6, 7, 8, 9].find((count) => Math.fround(Number(value.toPrecision(count))) === value);
  return String(digits && !Number.isInteger(value) ? Number(value.toPrecision(digits)) : value);
}

export function bandsText(bands: Band[]): string {
  return bands.map(({ low, high }) => (low === high ? valueText(low) : `${valueText(low)}..${valueText(high)}`)).join();
}

/** Undefined if the text is no list of values and ranges. Values are rounded as an image of this kind stores them. */
export function parseBands(text: string, kind: SampleKind): Band[] | undefined {
  const stored = (value: string): number =>
    kind === 'float32' ? Math.fround(parseDecimal(value)) : parseDecimal(value);
  const bands = text.split(',').map((part) => {
    const [low, high = low, ...rest] = part.split('..').map(stored);
    return { low, high: rest.length > 0 ? NaN : high };
  });
  return bands.every(({ low, high }) => low <= high) ? bands : undefined;
}

/** A value, or a narrow band of them, and the fraction of the sample that has it. */
export interface Level extends Band {
  fraction: number;
}
