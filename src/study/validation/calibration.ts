// The α and the interface's position at which a classical law fits best, overall and on each section.
import { total } from '../../linalg/vector.js';
import { grainSpacing, interfacesOf } from '../../pore/bed.js';
import type { Comparison, Samples } from './comparison.js';
import { combined, type Errors } from './ranking.js';

const ALPHA_RANGE = [0.05, 50];
/** The flow is analytic in log α up to a distance π. So 12 solves give it to about 1e-4 of its variation, and in 3D 7 give 1e-2. */
export const alphaNodes = (dimension: number): number => (dimension === 3 ? 7 : 12);
const ALPHA_STEPS = 300;
/** An α is not determined if values that differ by more than this factor fit alike. */
const ALPHA_SPREAD = 4;
/** Values fit alike if their errors exceed the least by no more than this fraction. */
const SHALLOW = 0.1;
const CURVE_STRIDE = 6;
/** Positions are tried this many steps up and down, up to half a row. */
const positionSteps = (dimension: number): number => (dimension === 3 ? 2 : 4);
export const offsetCount = (dimension: number): number => 2 * positionSteps(dimension) + 1;

/** The best value, its error, and the values whose errors cannot be told from that one. */
export interface Fit {
  /** The value with the least error. */
  value: number;
  /** The law's relative error at that value, which is not an error of the value. */
  error: number;
  /** The values that the reference cannot tell from the best. */
  range: [from: number, to: number];
  /** The error still falls at this end of the search, so no value in it is the best. */
  atLimit: boolean;
  /** Whether the data determine the value: its range is narrow, and clear of the ends of the search. If not, do not use it. */
  determined?: boolean;
}

export interface Calibration extends Fit {
  /** The law's errors at values across the search. */
  curve: ({ value: number } & Errors)[];
  /** For each component on each section; null where the reference is zero all along. */
  sections: {
    /** The place of the vertical cross-section. */
    x: number;
    /** The fit to the velocity along x. */
    u: Fit | null;
    /** The fit to the velocity along y. */
    v: Fit | null;
    /** In 3D, the fit to the velocity along z. */
    w?: Fit | null;
    /** The fit to the pressure. */
    pressure: Fit | null;
  }[];
}

/** A comparison with its noise: the errors of the reference and of the macroscale mesh together. */
export interface NoisyComparison {
  comparison: Comparison;
  noise: Samples;
}

/** The values that are tried, and the most steps that the range of a determined fit may span. */
interface Search {
  values: number[];
  widest: number;
}

/** Between the steps, the squared error is taken as a parabola. That places its least to a quarter of a step. */
export function bestOf({ values, widest }: Search, errors: number[], noise: number): Fit {
  const best = errors.indexOf(Math.min(...errors));
  const isClose = (error: number): boolean => error <= errors[best] + 2 * noise;
  const [from, to] = [values[errors.findIndex(isClose)], values[errors.findLastIndex(isClose)]];
  const atLimit = best === 0 || best === values.length - 1;
  if (atLimit) return { value: values[best], error: errors[best], range: [from, to], atLimit, determined: false };

  // A shallow dip determines nothing, however small the noise is.
  const fitsAlike = (error: number): boolean => isClose(error) || error <= (1 + SHALLOW) * errors[best];
  const [first, last] = [errors.findIndex(fitsAlike), errors.findLastIndex(fitsAlike)];
  const determined = first > 0 && last < values.length - 1 && last - first <= widest;

  const [before, here, after] = errors.slice(best - 1, best + 2).map((error) => error * error);
  const step = (values[best + 1] - values[best - 1]) / 2;
  const value = values[best] + step * ((before - after) / (2 * (before - 2 * here + after)) || 0);
  const range: Fit['range'] = [Math.min(from, value - step / 4), Math.max(to, value + step / 4)];
  return { value, error: errors[best], range, atLimit, determined };
}

function calibrate(
  { comparison, noise }: NoisyComparison,
  search: Search,
  sampleAt: (value: number) => Samples,
  measure: (errors: Errors) => number,
): Calibration {
  const { values } = search;
  const trials = values.map((value) => {
    const differences = comparison.differences(sampleAt(value));
    return { overall: comparison.overall(differences), sections: comparison.sections(differences) };
  });
  const sections = comparison.sections(noise).map((floor, s) => {
    const [u, v, w, pressure] = (['u', 'v', 'w', 'pressure'] as const).map((part) => {
      const errors = trials.map((trial) => trial.sections[s][part] ?? NaN);
      return typeof floor[part] === 'number' ? bestOf(search, errors, floor[part]) : null;
    });
    return { x: comparison.plan.sections[s].x, u, v, ...('w' in floor && { w }), pressure };
  });
  const errors = trials.map(({ overall }) => measure(overall));
  const curve = trials.map(({ overall }, k) => ({ value: values[k], ...overall }));
  return { ...bestOf(search, errors, measure(comparison.overall(noise))), curve, sections };
}

/** The polynomial through samples at the Chebyshev–Lobatto points of [−1, 1], in barycentric form. */
function interpolant(sampleAt: (place: number) => Samples, count: number): (place: number) => Samples {
  const nodes = Array.from({ length: count }, (_, k) => Math.cos((Math.PI * k) / (count - 1)));
  const known = nodes.map(sampleAt);
  return (place) => {
    if (nodes.includes(place)) return known[nodes.indexOf(place)];
    const weights = nodes.map((node, k) => ((-1) ** k * (k % (count - 1) === 0 ? 0.5 : 1)) / (place - node));
    const sum = total(weights);
    const entry = (i: number, part: number): number =>
      weights.reduce((value, weight, k) => value + weight * known[k][i][part], 0);
    return known[0].map((row, i) => row.map((_, part) => entry(i, part) / sum));
  };
}

/** Overall, α is fitted to the velocity, since it is a slip coefficient. */
export function calibrateAlpha(noisy: NoisyComparison, sampleAt: (alpha: number) => Samples): Calibration {
  const [least, most] = ALPHA_RANGE;
  const alphaAt = (place: number): number => least * (most / least) ** ((place + 1) / 2);
  const between = interpolant((place) => sampleAt(alphaAt(place)), alphaNodes(noisy.comparison.plan.flow.dimension));
  const alphas = Array.from({ length: ALPHA_STEPS + 1 }, (_, step) => alphaAt((2 * step) / ALPHA_STEPS - 1));
  const placeOf = (alpha: number): number => (2 * Math.log(alpha / least)) / Math.log(most / least) - 1;
  const interpolated = (alpha: number): Samples => between(placeOf(alpha));
  const widest = (ALPHA_STEPS * Math.log(ALPHA_SPREAD)) / Math.log(most / least);
  const fit = calibrate(noisy, { values: alphas, widest }, interpolated, ({ velocity }) => velocity);
  return { ...fit, curve: fit.curve.filter((_, step) => step % CURVE_STRIDE === 0) };
}

/**
 * The offset in cell units, fitted to the velocity and the pressure together. Only `top` places the grains apart from
 * the interface; on another bed a new offset would move them, so none is tried.
 */
export function calibrateOffset(noisy: NoisyComparison, sampleAt: (offset: number) => Samples): Calibration {
  const { beds, flow } = noisy.comparison.plan;
  const [bed] = beds;
  const up = flow.dimension - 1;
  if (beds.length > 1 || bed.top === undefined || interfacesOf(bed).length > 1)
    return { value: 0, error: 0, range: [0, 0], atLimit: true, determined: false, curve: [], sections: [] };
  const above = [...flow.beds, ...flow.porousBeds].map(({ range }) => range.low[up]).filter((low) => low > bed.crest);
  const room = Math.min(bed.crest - bed.range.low[up], Math.min(flow.domain.bounds.high[up], ...above) - bed.crest);
  const steps = positionSteps(flow.dimension);
  const step = Math.min(grainSpacing(bed), room) / (2 * steps * bed.scale);
  const offsets = Array.from({ length: offsetCount(flow.dimension) }, (_, k) => (k - steps) * step);
  return calibrate(noisy, { values: offsets, widest: steps - 1 }, sampleAt, combined);
}
