import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { Range } from '../geometry/pore-image.js';
import type { SampleKind, Samples } from '../io/images/samples.js';
import type { Band, Level } from './bands.js';
import { forEachStretchWithin, isMasked, type Mask } from './mask.js';
import type { HeldVolume, Volume } from './volume.js';

/** So many that every value of a 16-bit image has its own. */
const BINS = 1 << 16;
/** An image with no more values than this holds labels. Any other is grey. */
const MOST_LABELS = 12;

/** The kinds of value that are few enough for a table with an entry for each. */
export const SHORT_KINDS: Partial<Record<SampleKind, Band>> = {
  uint8: { low: 0, high: 255 },
  int8: { low: -128, high: 127 },
  uint16: { low: 0, high: 65535 },
  int16: { low: -32768, high: 32767 },
};

/** Counts are doubles, since they may pass 2³². Each bin also knows the least and the greatest value in it. */
export interface Histogram {
  counts: Float64Array;
  lows: Float64Array;
  highs: Float64Array;
}

export function notFinite(value: number): InputError {
  const mask = Number.isNaN(value) ? `, or give ${option('mask', 'nan')} if it marks what lies outside the sample` : '';
  return new InputError(`it holds the value ${value}. Replace that with a pore or solid value${mask}.`);
}

/** The span of values that the bins of a histogram divide. Values beyond it go to the end bins. */
export function spanOf({ kind, values }: Pick<HeldVolume, 'kind' | 'values'>, mask: Mask): Band {
  if (SHORT_KINDS[kind]) return SHORT_KINDS[kind];
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value >= low && value <= high) || !Number.isFinite(value) || isMasked(value, mask)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

/** Equal values in a row are counted at once, which is several times as fast on a segmented image. */
function countWholeNumbers(values: Samples, from: number, to: number, least: number, counts: Float64Array): void {
  for (let i = from; i < to;) {
    const start = i;
    const value = values[i++];
    while (i < to && values[i] === value) i++;
    counts[value - least] += i - start;
  }
}

function countInBins(values: Samples, span: Band, mask: Mask, { counts, lows, highs }: Histogram): void {
  const scale = (BINS - 1) / (span.high - span.low || 1);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isMasked(value, mask)) continue;
    if (!Number.isFinite(value)) throw notFinite(value);
    const bin = Math.max(0, Math.min(BINS - 1, Math.round((value - span.low) * scale)));
    counts[bin]++;
    if (value < lows[bin]) lows[bin] = value;
    if (value > highs[bin]) highs[bin] = value;
  }
}

/** The histogram of some slices, without what the mask covers. */
export async function countValues(volume: Volume, slices: Range, span: Band, mask: Mask): Promise<Histogram> {
  const isShort = volume.kind in SHORT_KINDS;
  const counts = new Float64Array(isShort ? span.high - span.low + 1 : BINS);
  const histogram = {
    counts,
    lows: counts.map((_, bin) => (isShort ? span.low + bin : Infinity)),
    highs: counts.map((_, bin) => (isShort ? span.low + bin : -Infinity)),
  };
  await volume.read([slices], (values, slice) =>
    forEachStretchWithin(mask.cylinder, volume, slice, (from, to) => {
      if (isShort) countWholeNumbers(values, from, to, span.low, counts);
      else countInBins(values.subarray(from, to), span, mask, histogram);
    }),
  );
  if (isShort) for (let bin = 0; bin < counts.length; bin++) if (isMasked(span.low + bin, mask)) counts[bin] = 0;
  return histogram;
}

export const countOf = ({ counts }: Histogram): number => counts.reduce((sum, count) => sum + count, 0);

/** The values that occur in the histograms of the parts of an image, in rising order. */
export function levelsOf(parts: Histogram[]): Level[] {
  const total = parts.reduce((sum, part) => sum + countOf(part), 0);
  const levels: Level[] = [];
  for (let bin = 0; bin < parts[0].counts.length; bin++) {
    let [count, low, high] = [0, Infinity, -Infinity];
    for (const { counts, lows, highs } of parts) {
      count += counts[bin];
      low = Math.min(low, lows[bin]);
      high = Math.max(high, highs[bin]);
    }
    if (count > 0) levels.push({ low, high, fraction: count / total });
  }
  return levels;
}

export const histogramOf = (volume: HeldVolume, mask: Mask): Promise<Histogram> =>
  countValues(volume, [0, volume.size[2]], spanOf(volume, mask), mask);

export const isGrey = (levels: Level[]): boolean => levels.length > MOST_LABELS;

export function fractionOf(levels: Level[]): number {
  return levels.reduce((sum, { fraction }) => sum + fraction, 0);
}

/** The levels of a grey image, joined into at most so many bars of equal width. Labels stay as they are. */
export function barsOf(levels: Level[], bars: number): Level[] {
  if (!isGrey(levels)) return levels;
  const [least, most] = [levels[0].low, levels[levels.length - 1].high];
  const isWhole = levels.every(({ low }) => Number.isInteger(low));
  const width = isWhole ? Math.ceil((most - least + 1) / bars) : (most - least) / bars;
  const count = isWhole ? Math.ceil((most - least + 1) / width) : bars;
  const barOf = ({ low }: Level): number => Math.min(count - 1, Math.floor((low - least) / width));
  return Array.from({ length: count }, (_, bar) => ({
    low: least + bar * width,
    high: Math.min(most, least + (bar + 1) * width - (isWhole ? 1 : 0)),
    fraction: fractionOf(levels.filter((level) => barOf(level) === bar)),
  }));
}

/** The fewest bands that hold the chosen levels and no others. */
export function bandsOf(chosen: Level[], levels: Level[]): Band[] {
  const isChosen = new Set(chosen);
  const bands: Band[] = [];
  levels.forEach((level, i) => {
    if (!isChosen.has(level)) return;
    if (isChosen.has(levels[i - 1])) bands[bands.length - 1].high = level.high;
    else bands.push({ low: level.low, high: level.high });
  });
  return bands;
}

export type Shade = 'dark' | 'bright';

/**
 * Parts the levels where two classes differ most in brightness (Otsu, 1979). The threshold is that of the `guide`,
 * which may be the levels of a filtered image. Undefined if all look alike.
 */
export function darkAndBright(
  levels: Level[],
  brightness = (value: number): number => value,
  guide = levels,
): Record<Shade, Level[]> | undefined {
  const sorted = guide.toSorted((a, b) => brightness(a.low) - brightness(b.low));
  const mean = sorted.reduce((sum, { low, fraction }) => sum + fraction * brightness(low), 0);
  let best = { threshold: NaN, variance: 0 };
  let [weight, moment] = [0, 0];
  for (let count = 1; count < sorted.length; count++) {
    const { low, fraction } = sorted[count - 1];
    const [below, above] = [brightness(low), brightness(sorted[count].low)];
    weight += fraction;
    moment += fraction * (below - mean);
    const variance = moment ** 2 / (weight * (1 - weight));
    if (variance > best.variance && above > below) best = { threshold: (below + above) / 2, variance };
  }
  if (best.variance === 0) return undefined;
  const isDark = ({ low }: Level): boolean => brightness(low) < best.threshold;
  return { dark: levels.filter(isDark), bright: levels.filter((level) => !isDark(level)) };
}
