import type { Distribution } from '../sampling/distributions.js';
import { ruleSequence, sparseGrid, type RuleName } from '../sampling/smolyak.js';
import { largestGap, weightedMoments, type Design } from './design.js';

/**
 * Stochastic collocation on a sparse grid (Yang, Li, He and Ming, 2021). The level below gives the error estimate; its
 * points are nearly always among those of this level. With more than `most` points, the design is not complete.
 */
export function collocationDesign(inputs: Distribution[], rule: RuleName, level: number, most = Infinity): Design {
  const sequences = inputs.map((input) => ruleSequence(input, rule, level));
  const grids = [level, level - 1].map((each) => sparseGrid(sequences, each, most));
  const all = [...new Map([...grids[0], ...grids[1]])];
  const weights = grids.map((grid) => all.map(([key]) => grid.get(key)?.weight ?? 0));
  return {
    points: all.map(([, { point }]) => point),
    takesGaps: false,
    summarise(values) {
      const [fine, coarse] = weights.map((each) => weightedMoments(values, each));
      const error = largestGap(fine, [coarse]);
      if (fine.variance >= 0) return { ...fine, error };
      // Some weights are negative, so a grid that is too coarse can give a negative variance. That tells nothing.
      return { mean: fine.mean, variance: NaN, error: { mean: error.mean, variance: NaN } };
    },
  };
}
