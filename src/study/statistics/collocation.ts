import { upTo } from '../sampling/combinations.js';
import type { Distribution, Measure } from '../sampling/distributions.js';
import { ruleSequence, sparseGrid, type RuleName } from '../sampling/smolyak.js';
import { largestDifference, weightedMoments, type Design } from './design.js';

/**
 * The level below; and if some input has the same rule there, as Patterson's serve for several levels, also the highest
 * at which none has. Otherwise the error along that input's axis would cancel.
 */
function coarserLevels(sequences: Measure[][], level: number): number[] {
  const isCoarser = (i: number): boolean =>
    sequences.every((rules) => rules[i].nodes.length < rules[level - 1].nodes.length);
  return [...new Set([level - 1, upTo(level - 1).findLastIndex(isCoarser) + 1])];
}

/**
 * Stochastic collocation on a sparse grid (Yang, Li, He and Ming, 2021). Lower levels give the error estimate; their
 * points are nearly always among those of this level. With more than `most` points, the design is not complete.
 */
export function collocationDesign(inputs: Distribution[], rule: RuleName, level: number, most = Infinity): Design {
  const sequences = inputs.map((input) => ruleSequence(input, rule, level));
  const grids = [level, ...coarserLevels(sequences, level)].map((each) => sparseGrid(sequences, each, most));
  const all = [...new Map(grids.flatMap((grid) => [...grid]))];
  const weights = grids.map((grid) => all.map(([key]) => grid.get(key)?.weight ?? 0));
  return {
    points: all.map(([, { point }]) => point),
    allowsMissingRuns: false,
    summarise(values) {
      const [fine, ...coarser] = weights.map((each) => weightedMoments(values, each));
      const error = largestDifference(fine, coarser);
      if (fine.variance >= 0) return { ...fine, error };
      // Some weights are negative, so a grid that is too coarse can give a negative variance. That tells nothing.
      return { mean: fine.mean, variance: NaN, error: { mean: error.mean, variance: NaN } };
    },
  };
}
