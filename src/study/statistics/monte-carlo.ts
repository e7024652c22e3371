import { total } from '../../linalg/vector.js';
import { weightedMoments, type Design, type Summary } from './design.js';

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
