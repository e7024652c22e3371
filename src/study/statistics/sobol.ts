import { memo } from '../../base/memo.js';
import { total } from '../../linalg/vector.js';
import { upTo } from '../sampling/combinations.js';
import { pairsOf, type Moments, type VarianceParts } from './design.js';

/** A function of several inputs, as a polynomial in each of their equally likely cells. */
export interface PiecewiseChaos {
  /** For each term, its degree in each input. The constant comes first. */
  degrees: number[][];
  /** `pieces` holds the cell's place along each input. The terms are orthonormal within the cell. */
  cells: { pieces: number[]; coefficients: number[] }[];
}

const meanOf = ({ cells }: PiecewiseChaos): number => total(cells.map((cell) => cell.coefficients[0])) / cells.length;

/**
 * Var E[Y | the given inputs], after Kröker, Oladyshkin and Rybak (2023). That expectation keeps the terms in these
 * inputs alone, averaged over the cells that agree in them. So constants that differ between cells carry variance too.
 */
function closedVariance(chaos: PiecewiseChaos, given: number[]): number {
  const { degrees, cells } = chaos;
  const kept = upTo(degrees.length).filter((term) => degrees[term].every((d, input) => !d || given.includes(input)));
  const mean = meanOf(chaos);
  const sums = new Map<string, number[]>();
  for (const { pieces, coefficients } of cells) {
    const sum = memo(sums, given.map((input) => pieces[input]).join(), () => kept.map(() => 0));
    kept.forEach((term, k) => (sum[k] += coefficients[term] - (term === 0 ? mean : 0)));
  }
  const sharers = cells.length / sums.size;
  return total([...sums.values()].flat().map((sum) => (sum / sharers) ** 2)) / sums.size;
}

export function decomposeVariance(chaos: PiecewiseChaos): Moments & Omit<VarianceParts, 'error'> {
  const inputs = upTo(chaos.degrees[0].length);
  const variance = closedVariance(chaos, inputs);
  const first = inputs.map((input) => closedVariance(chaos, [input]));
  return {
    mean: meanOf(chaos),
    variance,
    first,
    total: inputs.map((input) => Math.max(0, variance - closedVariance(chaos, inputs.toSpliced(input, 1)))),
    pairs: pairsOf(inputs).map(([i, j]) => Math.max(0, closedVariance(chaos, [i, j]) - first[i] - first[j])),
  };
}
