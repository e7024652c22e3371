import { InputError } from '../base/errors.js';
import type { Image } from '../io/images/read.js';

/** So many that every value of a 16-bit image has its own. */
const BINS = 1 << 16;

/** A value, or a narrow band of them, and the share of the image that has it. */
export interface Level {
  low: number;
  high: number;
  share: number;
}

/** Visits the voxels with x fastest. In 2D, y points up. */
export function forEachValue(image: Image, visit: (value: number, index: number) => void): void {
  const isFlat = image.dimension === 2;
  const [depth, height, width] = isFlat ? [1, ...image.shape] : image.shape;
  for (let z = 0, index = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const value = Number(isFlat ? image.get(height - 1 - y, x) : image.get(z, y, x));
        if (!Number.isFinite(value))
          throw new InputError(`it holds the value ${value}. Replace that with a pore or solid value.`);
        visit(value, index++);
      }
    }
  }
}

/** The values that occur, in rising order. */
export function levelsOf(image: Image): Level[] {
  const range = Float64Array.of(Infinity, -Infinity);
  forEachValue(image, (value) => {
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
  });
  const [least, most] = range;
  const scale = (BINS - 1) / (most - least || 1);
  const counts = new Float64Array(BINS);
  const lows = new Float64Array(BINS).fill(Infinity);
  const highs = new Float64Array(BINS).fill(-Infinity);
  forEachValue(image, (value) => {
    const bin = Math.round((value - least) * scale);
    counts[bin]++;
    lows[bin] = Math.min(lows[bin], value);
    highs[bin] = Math.max(highs[bin], value);
  });
  return [...counts.keys()]
    .filter((bin) => counts[bin] > 0)
    .map((bin) => ({ low: lows[bin], high: highs[bin], share: counts[bin] / image.size }));
}

export function shareOf(levels: Level[]): number {
  return levels.reduce((sum, { share }) => sum + share, 0);
}

/** Parts the levels where the two classes differ most in brightness (Otsu, 1979). Undefined if all look alike. */
export function darkAndBright(
  levels: Level[],
  brightness = (value: number): number => value,
): { dark: Level[]; bright: Level[] } | undefined {
  const sorted = levels.toSorted((a, b) => brightness(a.low) - brightness(b.low));
  const mean = sorted.reduce((sum, { low, share }) => sum + share * brightness(low), 0);
  let best = { count: 0, variance: 0 };
  let [weight, moment] = [0, 0];
  for (let count = 1; count < sorted.length; count++) {
    const { low, share } = sorted[count - 1];
    weight += share;
    moment += share * (brightness(low) - mean);
    const variance = moment ** 2 / (weight * (1 - weight));
    if (variance > best.variance && brightness(sorted[count].low) > brightness(low)) best = { count, variance };
  }
  return best.count > 0 ? { dark: sorted.slice(0, best.count), bright: sorted.slice(best.count) } : undefined;
}
