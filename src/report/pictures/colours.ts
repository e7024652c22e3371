import type { NamedArray } from '../../geometry/grid-fields.js';

/** Both stay in order for every kind of colour blindness: viridis (Smith and van der Walt), and Brewer's blue to red. */
const RISING = {
  colours: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  ink: '#ffffff',
};
const DIVERGING = {
  colours: ['#2166ac', '#4393c3', '#92c5de', '#d1e5f0', '#f7f7f7', '#fddbc7', '#f4a582', '#d6604d', '#b2182b'],
  ink: '#333333',
};

/** For lines: Okabe and Ito's colours, with a dark red for their yellow, which is faint on white. */
export const LINE_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#999999', '#882255'];
export const SOLID_COLOUR = '#b9b4ab';

/** A logarithmic scale spans at most the first ratio; or the second, if a fifth of the values lie that low, as in a bed. */
const [LOG_RANGE, WIDEST_RANGE] = [1e6, 1e11];
/** This fraction of the values may lie beyond either end of a scale: pressure has no bound at a corner. */
const OUTLIERS = 0.002;
/** Values have both signs if the smaller side reaches this fraction of the larger. */
const BALANCE = 0.2;
/** A scale starts at zero if the least value is below this fraction of the largest, or if they differ only by rounding. */
const [NEAR_ZERO, EVEN] = [0.2, 1e-6];
const MOST_SORTED = 100_000;

export interface ColourScale {
  low: number;
  high: number;
  isLog: boolean;
  /** Evenly spaced from `low` to `high`. */
  colours: string[];
  /** The colour of lines that are drawn on top. */
  ink: string;
}

/** A scale for the values where `pore` is set. Values of both signs get one that is white at zero. */
export function scaleFor(values: NamedArray['values'], pore?: NamedArray['values'], isLog = false): ColourScale {
  const taken: number[] = [];
  // An irrational stride keeps clear of the grid's rows.
  const stride = values.length > MOST_SORTED ? (Math.SQRT2 * values.length) / MOST_SORTED : 1;
  for (let place = 0; place < values.length; place += stride) {
    const i = Math.floor(place);
    if ((!pore || pore[i]) && Number.isFinite(values[i])) taken.push(values[i]);
  }
  const sorted = Float64Array.from(taken).sort();
  const margin = Math.floor(OUTLIERS * sorted.length);
  const [least = 0, most = 0] = [sorted.at(margin), sorted.at(-1 - margin) || sorted.at(-1)];
  if (isLog && most > 0) {
    const slow = sorted[Math.floor(sorted.length / 5)] / 10;
    const floor = Math.min(most / LOG_RANGE, slow > most / WIDEST_RANGE ? slow : Infinity);
    return { low: Math.min(most / 10, Math.max(least, floor)), high: most, isLog, ...RISING };
  }
  const reach = Math.max(-least, most);
  if (Math.min(-least, most) > BALANCE * reach) return { low: -reach, high: reach, isLog: false, ...DIVERGING };
  const isEven = most - least <= EVEN * reach;
  const low = isEven ? Math.min(0, least) : least > 0 && least < NEAR_ZERO * most ? 0 : least;
  return { low, high: isEven ? Math.max(0, most) || Number(low === 0) : most, isLog: false, ...RISING };
}

export const channelsOf = (colour: string): number[] => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** Where a value lies on the scale, from 0 to 1. */
export function placeOn({ low, high, isLog }: ColourScale, value: number): number {
  const place = isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return Math.min(1, Math.max(0, place || 0));
}

/** The inverse of `placeOn`. */
export function valueAt({ low, high, isLog }: ColourScale, place: number): number {
  return isLog ? low * (high / low) ** place : low + place * (high - low);
}

/** Red, green, blue and opacity for each value. What is not pore has the solid's colour. */
export function paint(scale: ColourScale, values: ArrayLike<number>, pore?: ArrayLike<number>): Uint8Array {
  const stops = scale.colours.map(channelsOf);
  const solid = channelsOf(SOLID_COLOUR);
  const pixels = new Uint8Array(4 * values.length).fill(255);
  for (let i = 0; i < values.length; i++) {
    const place = placeOn(scale, values[i]) * (stops.length - 1);
    const stop = Math.min(Math.floor(place), stops.length - 2);
    for (let k = 0; k < 3; k++) {
      const blend = stops[stop][k] + (place - stop) * (stops[stop + 1][k] - stops[stop][k]);
      pixels[4 * i + k] = !pore || pore[i] ? Math.round(blend) : solid[k];
    }
  }
  return pixels;
}
