// The α and the interface's position at which a classical law fits best, overall and on each section.
import { total } from '../../linalg/vector.js';
import { grainSpacing } from '../../pore/bed.js';
import { combined, type Comparison, type Errors, type Samples } from './comparison.js';

const ALPHA_RANGE = [0.05, 50];
/** The flow is analytic in log α up to a distance π, so these many solves give it to about 1e-4 of its variation. */
const ALPHA_NODES = 12;
const ALPHA_STEPS = 300;
const CURVE_STRIDE = 6;
/** Positions are tried this many steps up and down, up to half a row. */
const POSITION_STEPS = 4;

/** The best value, its error, and the values whose errors cannot be told from that one. */
export interface Fit {
  value: number;
  error: number;
  range: [from: number, to: number];
  /** The error still falls at this end of the search, so no value in it is the best. */
  atLimit: boolean;
}

export interface Calibration extends Fit {
  curve: ({ value: number } & Errors)[];
  /** For each component on each section; null where the reference is zero all along. */
  sections: ({ x: number } & Record<'u' | 'v' | 'pressure', Fit | null>)[];
}

/** A comparison with its noise: the errors of the reference and of the macroscale mesh together. */
export interface NoisyComparison {
  comparison: Comparison;
  noise: Samples;
}

/** Between the steps, the squared error is taken as a parabola. That places its least to a quarter of a step. */
function bestOf(values: number[], errors: number[], noise: number): Fit {
  const best = errors.indexOf(Math.min(...errors));
  const close = values.filter((_, k) => errors[k] <= errors[best] + 2 * noise);
  const [from, to] = [close[0], close[close.length - 1]];
  const atLimit = best === 0 || best === values.length - 1;
  if (atLimit) return { value: values[best], error: errors[best], range: [from, to], atLimit };

  const [before, here, after] = errors.slice(best - 1, best + 2).map((error) => error * error);
  const step = (values[best + 1] - values[best - 1]) / 2;
  const value = values[best] + step * ((before - after) / (2 * (before - 2 * here + after)) || 0);
  const range: Fit['range'] = [Math.min(from, value - step / 4), Math.max(to, value + step / 4)];
  return { value, error: errors[best], range, atLimit };
}

function calibrate(
  { comparison, noise }: NoisyComparison,
  values: number[],
  sampleAt: (value: number) => Samples,
  measure: (errors: Errors) => number,
): Calibration {
  const trials = values.map((value) => {
    const differences = comparison.differences(sampleAt(value));
    return { overall: comparison.overall(differences), sections: comparison.sections(differences) };
  });
  const sections = comparison.sections(noise).map((floor, s) => {
    const [u, v, pressure] = (['u', 'v', 'pressure'] as const).map((part) => {
      const errors = trials.map((trial) => trial.sections[s][part] ?? NaN);
      return floor[part] === null ? null : bestOf(values, errors, floor[part]);
    });
    return { x: comparison.plan.sections[s].x, u, v, pressure };
  });
  const errors = trials.map(({ overall }) => measure(overall));
  const curve = trials.map(({ overall }, k) => ({ value: values[k], ...overall }));
  return { ...bestOf(values, errors, measure(comparison.overall(noise))), curve, sections };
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
  const between = interpolant((place) => sampleAt(alphaAt(place)), ALPHA_NODES);
  const alphas = Array.from({ length: ALPHA_STEPS + 1 }, (_, step) => alphaAt((2 * step) / ALPHA_STEPS - 1));
  const placeOf = (alpha: number): number => (2 * Math.log(alpha / least)) / Math.log(most / least) - 1;
  const interpolated = (alpha: number): Samples => between(placeOf(alpha));
  const fit = calibrate(noisy, alphas, interpolated, ({ velocity }) => velocity);
  return { ...fit, curve: fit.curve.filter((_, step) => step % CURVE_STRIDE === 0) };
}

/** The offset in cell units, fitted to the velocity and the pressure together. */
export function calibrateOffset(noisy: NoisyComparison, sampleAt: (offset: number) => Samples): Calibration {
  const { bed, flow } = noisy.comparison.plan;
  const { low, high } = flow.domain.bounds;
  const room = Math.min(bed.crest - low[low.length - 1], high[high.length - 1] - bed.crest);
  const step = Math.min(grainSpacing(bed), room) / (2 * POSITION_STEPS * bed.scale);
  const offsets = Array.from({ length: 2 * POSITION_STEPS + 1 }, (_, k) => (k - POSITION_STEPS) * step);
  return calibrate(noisy, offsets, sampleAt, combined);
}
