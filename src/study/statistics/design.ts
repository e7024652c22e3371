import { dot } from '../../linalg/vector.js';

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
  /** That of the method, with each run taken as exact. */
  error: Moments;
  parts?: VarianceParts;
}

/** Where to run a model with random inputs, and what the values found there say. */
export interface Design {
  points: number[][];
  /** Whether any of the runs alone are still a sample. */
  takesGaps: boolean;
  /** From one output's value at each point. NaN stands for what the values cannot tell. */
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

/** How far the farthest of the `others` lies. */
export function largestGap(found: Moments, others: Moments[]): Moments {
  const gap = (key: keyof Moments): number => Math.max(...others.map((other) => Math.abs(other[key] - found[key])));
  return { mean: gap('mean'), variance: gap('variance') };
}
