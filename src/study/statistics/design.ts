import { dot, total } from '../../linalg/vector.js';

export interface Moments {
  mean: number;
  variance: number;
}

/** Parts of an output's variance; each is a Sobol index times that variance. */
export interface VarianceParts {
  /** For each input, alone. */
  first: number[];
  /** For each input, with all its interactions. */
  total: number[];
  /** For each two inputs, in the order of `pairsOf`. */
  pairs: number[];
  /** For each input, the estimated error of `first` and `total`. */
  error: number[];
}

export interface Summary extends Moments {
  /** The method's own error, with each run taken as exact. */
  error: Moments;
  parts?: VarianceParts;
}

/** Where to run a model with random inputs, and what the values found there say. */
export interface Design {
  points: number[][];
  /** Whether the statistics stay valid when some runs are missing, as those of a random sample do. */
  allowsMissingRuns: boolean;
  /** The statistics of one output, from its value at each point. NaN stands for what the values cannot tell. */
  summarise(values: number[]): Summary;
}

export function pairsOf<Input>(inputs: readonly Input[]): [Input, Input][] {
  return inputs.flatMap((first, i) => inputs.slice(i + 1).map((second): [Input, Input] => [first, second]));
}

/** By a rule whose weights sum to 1. An output that never changes has a variance of exactly 0. */
export function weightedMoments(values: number[], weights: number[]): Moments {
  const changes = values.map((value) => value - values[0]);
  const shift = dot(changes, weights);
  const squares = changes.map((change) => (change - shift) ** 2);
  return { mean: values[0] + shift, variance: dot(squares, weights) };
}

/** The largest difference between the moments found and any of the `others`. */
export function largestDifference(found: Moments, others: Moments[]): Moments {
  const difference = (key: keyof Moments): number =>
    Math.max(...others.map((other) => Math.abs(other[key] - found[key])));
  return { mean: difference('mean'), variance: difference('variance') };
}

/** The mean and unbiased variance of a sample, with their standard errors. */
function sampleSummary(values: number[]): Summary {
  const count = values.length;
  const { mean, variance: biased } = weightedMoments(values, Array<number>(count).fill(1 / count));
  const variance = (biased * count) / (count - 1);
  const fourth = total(values.map((value) => (value - mean) ** 4)) / count;
  // Var s² = (μ₄ − σ⁴ (n − 3)/(n − 1)) / n
  const ofVariance = (fourth - (variance ** 2 * (count - 3)) / (count - 1)) / count;
  return { mean, variance, error: { mean: Math.sqrt(variance / count), variance: Math.sqrt(Math.max(0, ofVariance)) } };
}

/** Points that were drawn independently. */
export function sampleDesign(points: number[][]): Design {
  return { points, allowsMissingRuns: true, summarise: sampleSummary };
}
