import jStat from 'jstat';
import { simplexRule } from '../../fem/quadrature.js';
import { total } from '../../linalg/vector.js';
import { upTo } from '../../base/combinations.js';

export type Interval = readonly [low: number, high: number];

/** Points with weights that sum to 1. */
export interface Measure {
  nodes: number[];
  weights: number[];
}

export interface Distribution {
  /** The inverse of the cumulative distribution function. */
  quantile(probability: number): number;
  /** Points that give the moments of the part between two quantiles. */
  between(from: number, to: number): Measure;
  /** The interval of a uniform distribution. Undefined for any other. */
  uniformOn?: Interval;
}

/** The cut-off of a normal variable, in standard deviations. A log-normal distribution's high moments reach so far. */
const FARTHEST = 24;

function normalised(nodes: number[], weights: number[]): Measure {
  const sum = total(weights);
  return { nodes, weights: weights.map((weight) => weight / sum) };
}

/** Gauss–Legendre rules of 32 points, on equal panels. */
export function evenMeasure([low, high]: Interval, panels = 1): Measure {
  const { points, weights } = simplexRule(1, 62);
  return normalised(
    upTo(panels).flatMap((panel) => points.map(([, t]) => low + ((panel + t) * (high - low)) / panels)),
    upTo(panels).flatMap(() => weights),
  );
}

export function uniformDistribution([low, high]: Interval): Distribution {
  const quantile = (probability: number): number => low + probability * (high - low);
  return { quantile, between: (from, to) => evenMeasure([quantile(from), quantile(to)]), uniformOn: [low, high] };
}

/** The distribution of `valueOf(z)`, where z is standard normal and truncated to `[low, high]`. */
function fromStandardNormal(valueOf: (z: number) => number, cut: number[]): Distribution {
  const [low, high] = [Math.max(cut[0], -FARTHEST), Math.min(cut[1], FARTHEST)];
  const [below, above] = [low, high].map((z) => jStat.normal.cdf(z, 0, 1));
  const zAt = (probability: number): number =>
    probability === 0 ? low : probability === 1 ? high : jStat.normal.inv(below + probability * (above - below), 0, 1);
  return {
    quantile: (probability) => valueOf(zAt(probability)),
    between(from, to) {
      const { nodes, weights } = evenMeasure([zAt(from), zAt(to)], 12);
      return normalised(
        nodes.map(valueOf),
        nodes.map((z, k) => weights[k] * Math.exp(-(z * z) / 2)),
      );
    },
  };
}

export function normalDistribution(mean: number, deviation: number, within?: Interval): Distribution {
  const cut = (within ?? [-Infinity, Infinity]).map((end) => (end - mean) / deviation);
  return fromStandardNormal((z) => mean + deviation * z, cut);
}

/** `sigma` is the standard deviation of the natural logarithm. */
export function logNormalDistribution(median: number, sigma: number, within?: Interval): Distribution {
  const cut = (within ?? [0, Infinity]).map((end) => Math.log(end / median) / sigma);
  return fromStandardNormal((z) => median * Math.exp(sigma * z), cut);
}

/** With the density tᵃ⁻¹ (1 − t)ᵇ⁻¹, where t runs from 0 at `low` to 1 at `high`. */
export function betaDistribution(a: number, b: number, [low, high]: Interval): Distribution {
  const tAt = (probability: number): number => jStat.beta.inv(probability, a, b);
  return {
    quantile: (probability) => low + (high - low) * tAt(probability),
    // The tanh-sinh rule (Takahasi and Mori, 1974) copes with a density that is infinite at an end.
    between(from, to) {
      const [start, end] = [tAt(from), tAt(to)];
      const points = upTo(1537).map((k) => {
        const s = k / 128 - 6;
        const [left, right] = [-1, 1].map((sign) => 1 / (1 + Math.exp(sign * Math.PI * Math.sinh(s))));
        const [t, rest] = [start + (end - start) * left, 1 - end + (end - start) * right];
        return { t, log: Math.log(left * right * Math.cosh(s)) + (a - 1) * Math.log(t) + (b - 1) * Math.log(rest) };
      });
      const peak = Math.max(...points.map(({ log }) => log));
      return normalised(
        points.map(({ t }) => low + (high - low) * t),
        points.map(({ log }) => Math.exp(log - peak)),
      );
    },
  };
}

/** Each sample is equally likely. One that straddles a quantile is shared between the two sides. */
export function sampledDistribution(samples: readonly number[]): Distribution {
  const sorted = samples.toSorted((a, b) => a - b);
  const count = sorted.length;
  return {
    quantile: (probability) => sorted[Math.min(count - 1, Math.floor(probability * count))],
    between(from, to) {
      const first = Math.floor(from * count);
      const nodes = sorted.slice(first, Math.ceil(to * count));
      const weights = nodes.map((_, k) => Math.min(first + k + 1, to * count) - Math.max(first + k, from * count));
      return normalised(nodes, weights);
    },
  };
}
